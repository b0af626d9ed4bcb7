package cli

import (
	"os"
	"path/filepath"

	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/cli/internal/sweep"
	"github.com/ndnroam/ndnroam/replay"
)

// spare refuses an output that would replace one of the inputs, which are files, folders or patterns.
func spare(flag, output string, inputs []string) error {
	replaced, err := os.Stat(output)
	replacesAFile := err == nil && replaced.Mode().IsRegular()
	if sweep.IsRecord(output) {
		return errPartOfSweep(flag, output)
	}
	if replacesAFile && anyCovers(inputs, replaced) {
		return usagef("%s: %s is read by this command, and would be replaced; write to another place", flag, output)
	}
	return nil
}

func errPartOfSweep(flag, output string) error {
	return usagef("%s: %s is part of a sweep, and would be replaced; write to another place", flag, output)
}

func anyCovers(inputs []string, file os.FileInfo) bool {
	for _, input := range inputs {
		for _, path := range pathsCoveredBy(input) {
			info, err := os.Stat(path)
			if err == nil && os.SameFile(info, file) {
				return true
			}
		}
	}
	return false
}

// pathsCoveredBy reads an input in each way: as a pattern, as a folder and as a file.
func pathsCoveredBy(input string) []string {
	paths, _ := filepath.Glob(input)
	entries, _ := os.ReadDir(input)
	for _, entry := range entries {
		paths = append(paths, filepath.Join(input, entry.Name()))
	}
	return append(paths, input)
}

// spareInputs refuses a log of events, or a folder of results, that would replace a file of the scenario.
func (f *scenarioFlags) spareInputs(s replay.Scenario, events, folder string) error {
	inputs := []string{f.Scenario}
	for _, file := range sweep.FilesOf(&s) {
		inputs = append(inputs, *file)
	}

	if err := spare("--events", events, inputs); err != nil {
		return err
	}
	if folder == "" {
		return nil
	}
	for _, name := range []string{report.CSVFile, report.JSONFile, report.PageFile} {
		path := filepath.Join(folder, name)
		if err := spare("--out", path, inputs); err != nil {
			return err
		}
		if events != "" && filepath.Clean(events) == path {
			return usagef("--events: the results would replace %s; write to another place", events)
		}
	}
	return nil
}
