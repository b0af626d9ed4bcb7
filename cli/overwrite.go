package cli

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/ndnroam/ndnroam/cli/internal/sweep"
	"github.com/ndnroam/ndnroam/replay"
)

// spare refuses an output that would replace one of the inputs, which are files, folders or patterns.
func spare(flag, output string, inputs []string) error {
	replaced, err := os.Stat(output)
	if err == nil && replaced.Mode().IsRegular() && slices.ContainsFunc(inputs, func(input string) bool { return covers(input, replaced) }) {
		return usagef("%s: %s is read by this command, and would be replaced; write to another place", flag, output)
	}
	return nil
}

func covers(input string, file os.FileInfo) bool {
	paths, _ := filepath.Glob(input)
	entries, _ := os.ReadDir(input)
	for _, entry := range entries {
		paths = append(paths, filepath.Join(input, entry.Name()))
	}
	return slices.ContainsFunc(append(paths, input), func(path string) bool {
		info, err := os.Stat(path)
		return err == nil && os.SameFile(info, file)
	})
}

// spareInputs refuses a log of events, or a folder of results, that would replace a file of the scenario.
func (f *scenarioFlags) spareInputs(s replay.Scenario, events, folder string) error {
	inputs := []string{f.Scenario}
	for _, file := range sweep.FilesOf(&s) {
		inputs = append(inputs, *file)
	}
	err := spare("--events", events, inputs)
	for _, name := range []string{"results.csv", "results.json"} {
		if err == nil && folder != "" {
			err = spare("--out", filepath.Join(folder, name), inputs)
		}
	}
	return err
}
