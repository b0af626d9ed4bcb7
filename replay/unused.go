package replay

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/ndnroam/ndnroam/internal/settings"
)

// unused warns that a setting has no effect, if it was given at all.
func (l *loader) unused(path, why string) {
	if l.isGiven(path) {
		l.warnOnce("%s has no effect: %s", l.settingInWords(path), why)
	}
}

// isGiven reports whether the user set a setting, rather than a use or a default.
func (l *loader) isGiven(path string) bool {
	return settings.IsSet(&l.written, path) && !l.isPreset(path)
}

// unusedIn is unused for several keys of one table.
func (l *loader) unusedIn(table, why string, keys ...string) {
	for _, key := range keys {
		l.unused(settings.Join(table, key), why)
	}
}

// settingInWords names a setting by its line. One that has none came from a flag, a sweep's grid or a program.
func (l *loader) settingInWords(path string) string {
	steps := strings.Split(path, ".")
	key := steps[len(steps)-1]
	if line := l.lineOf(path); line > 0 {
		// Without its folder, so that results do not depend on where the file is.
		return fmt.Sprintf("%s:%d: %s", filepath.Base(l.origin.name), line, key)
	}
	if hasFlag := len(steps) == 1 || steps[0] == "assume"; hasFlag {
		return "--" + settings.FlagOf(key)
	}
	return countedFromOne(path)
}

// countedFromOne numbers the tables on a path as users do.
func countedFromOne(path string) string {
	steps := strings.Split(path, ".")
	for i, step := range steps {
		if index, err := strconv.Atoi(step); err == nil {
			steps[i] = strconv.Itoa(index + 1)
		}
	}
	return strings.Join(steps, ".")
}

// lineOf returns 0 for a setting that is not written in a file.
func (l *loader) lineOf(path string) int {
	if l.origin == nil {
		return 0
	}
	asOneTable := strings.Replace(path, ".0", "", 1) // which may stand for a list of one
	return max(l.origin.lines[path], l.origin.lines[asOneTable])
}

// review warns of what a replay that has been built leaves unused or unconnected, and refuses one without requests.
func (l *loader) review() error {
	l.reviewRadios()
	l.reviewAssumedChannel()
	l.reviewContents()
	l.reviewRequests()
	l.reviewRoles()
	l.reviewStores()
	l.reviewForwarding()
	l.reviewEncounters()
	l.reviewReach()
	return l.checkAnyRequest()
}
