package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/internal/settings"
)

const (
	exitSuccess = 0
	exitFailure = 1
	exitUsage   = 2
)

// A usageError is a fault in the command line rather than in a file.
type usageError struct{ error }

func usagef(format string, args ...any) error {
	return usageError{error: fmt.Errorf(format, args...)}
}

// conclude says what went wrong, and returns the exit status.
func (c *console) conclude(err error) int {
	if err == nil {
		return exitSuccess
	}
	if c.ctx.Err() != nil {
		c.say("ndnroam", "interrupted")
		return exitFailure
	}

	err = c.blameFlag(unjoined(err))
	c.say("ndnroam", err.Error())
	if _, isUsage := errors.AsType[usageError](err); isUsage {
		fmt.Fprintln(c.errOut, `"ndnroam --help" and "ndnroam COMMAND --help" list what is taken.`)
		return exitUsage
	}
	return exitFailure
}

// unjoined returns the error inside a join of only one.
func unjoined(err error) error {
	joined, isJoin := err.(interface{ Unwrap() []error })
	if isJoin && len(joined.Unwrap()) == 1 {
		return joined.Unwrap()[0]
	}
	return err
}

// blameFlag turns a fault in a setting that came from a flag into bad usage of that flag.
// One that came from a file has had its line put to it, and one that was assumed is the fault of the traces.
func (c *console) blameFlag(err error) error {
	fault, inSetting := errors.AsType[*settings.Error](err)
	fromFlag := inSetting && fault.Error() == err.Error()
	if !fromFlag {
		return err
	}
	key, problem, _ := strings.Cut(fault.Error(), ": ")
	flag := settings.FlagOf(key)
	if !slices.Contains(c.flags, flag) {
		return errors.New(problem)
	}
	return usagef("--%s: %s", flag, problem)
}
