package replay

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/text"
)

const (
	maxScenarioBytes = 16 << 20
	maxNesting       = 32
)

// An origin is the file that a scenario came from.
type origin struct {
	name  string
	lines map[string]int // by the path of a setting
	// guessed is set if it was not in Unicode.
	guessed bool
}

// ReadScenario reads a TOML scenario file. Paths in it are taken from its folder.
func ReadScenario(path string) (Scenario, error) {
	file, err := os.Open(path)
	if err != nil {
		return Scenario{}, fmt.Errorf("%s: %w; check the path", path, errors.Unwrap(err))
	}
	defer file.Close()
	s, err := ParseScenario(path, file)
	if err != nil {
		return Scenario{}, err
	}
	for _, named := range s.files() {
		*named = fromFolder(filepath.Dir(path), *named)
	}
	return s, nil
}

// fromFolder resolves a path that was written on any system.
func fromFolder(folder, path string) string {
	const standardInput = "-"
	if path == standardInput || filepath.IsAbs(path) {
		return path
	}
	slashed := strings.ReplaceAll(path, `\`, "/")
	return filepath.Join(folder, filepath.FromSlash(slashed))
}

// files returns the settings that name files.
func (s *Scenario) files() []*string {
	all := []*string{&s.Buildings}
	for i := range s.Groups {
		g := &s.Groups[i]
		for j := range g.Trace {
			all = append(all, &g.Trace[j])
		}
		all = append(all, &g.Topology)
	}
	for i := range s.Requests {
		all = append(all, &s.Requests[i].Log)
	}
	return slices.DeleteFunc(all, func(file *string) bool { return *file == "" })
}

// ParseScenario reads a scenario in TOML. Its errors, and those of [Load]
// later, give the name and the line, and suggest a remedy.
func ParseScenario(name string, r io.Reader) (Scenario, error) {
	content, guessed, err := readText(name, r)
	if err != nil {
		return Scenario{}, err
	}
	document, err := parseTOML(content)
	if err != nil {
		// Text copied from a page brings no-break spaces, which TOML does not take for blanks.
		content = bytes.ReplaceAll(content, []byte("\u00a0"), []byte(" "))
		document, err = parseTOML(content)
	}
	if err != nil && guessed {
		return Scenario{}, fmt.Errorf("%s: it is not valid TOML, and not in Unicode; save it as UTF-8", name)
	}
	if err != nil {
		return Scenario{}, syntaxError(name, err)
	}

	s := Scenario{origin: &origin{name: name, lines: keyLines(content), guessed: guessed}}
	if err := checkVersion(document); err != nil {
		return Scenario{}, s.locate(err)
	}
	if err := settings.Bind(&s, document); err != nil {
		return Scenario{}, s.locate(err)
	}
	return s, nil
}

func parseTOML(content []byte) (settings.Document, error) {
	var document settings.Document
	err := toml.Unmarshal(content, &document)
	return document, err
}

func syntaxError(name string, err error) error {
	const remedy = `write each setting once, as key = value, with text in straight quotes ` +
		`and a point in decimals ("ndnroam init" prints an example)`
	line := 1
	if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ = syntax.Position()
	}
	problem := strings.TrimPrefix(err.Error(), "toml: ")
	return fmt.Errorf("%s:%d: %.200s; %s", name, line, problem, remedy)
}

// checkVersion comes before the other checks, to which the keys of a newer format would be mistakes.
func checkVersion(document settings.Document) error {
	version, isGiven := document["format"].(int64)
	if isGiven && version > FormatVersion {
		return settings.Errorf("format",
			"%d is newer than this release, which reads up to %d; upgrade ndnroam", version, FormatVersion)
	}
	return nil
}

// readText brings a file to UTF-8 with plain line ends.
func readText(name string, r io.Reader) (content []byte, guessed bool, err error) {
	unpacked, err := text.Unpack(context.Background(), r)
	if err != nil {
		return nil, false, fmt.Errorf("%s: %w", name, err)
	}
	file, err := text.New(name, unpacked, "")
	if err != nil {
		return nil, false, err
	}

	var brackets nesting
	for line, more := file.Line(); more; line, more = file.Line() {
		content = append(content, line...)
		content = append(content, '\n')
		if len(content) > maxScenarioBytes {
			return nil, false, fmt.Errorf(
				"%s: a scenario is limited to %d MiB; if this is a trace, pass it with --trace", name, maxScenarioBytes>>20)
		}
		brackets.follow(line)
		if brackets.deepest > maxNesting {
			return nil, false, fmt.Errorf(
				"%s:%d: brackets are nested deeper than the limit of %d; close them", name, file.Number, maxNesting)
		}
	}
	return content, file.Guessed(), file.Err()
}

// nesting follows the depth of brackets, which the TOML parser pays for in stack.
type nesting struct{ depth, deepest int }

func (n *nesting) follow(line []byte) {
	code, _, _ := bytes.Cut(line, []byte("#"))
	for _, c := range code {
		switch c {
		case '[', '{':
			n.depth++
			n.deepest = max(n.deepest, n.depth)
		case ']', '}':
			n.depth--
		}
	}
}
