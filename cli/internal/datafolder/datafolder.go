// Package datafolder checks the folder of public traces that --data names.
package datafolder

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Check refuses what is not a folder, or lacks one of some traces.
func Check(folder string, traces ...string) error {
	const remedy = "docs/data.md says what goes in it"
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		return fmt.Errorf("--data: %s is not a folder; %s", folder, remedy)
	}
	for _, trace := range traces {
		if _, err := os.Stat(filepath.Join(folder, trace)); errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("--data: %s has no %s; %s", folder, trace, remedy)
		}
	}
	return nil
}
