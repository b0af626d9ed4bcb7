package cli

import (
	"bufio"
	"cmp"
	"encoding/json"
	"io"

	"github.com/ndnroam/ndnroam/cli/internal/atomicfile"
	"github.com/ndnroam/ndnroam/replay"
)

// An eventLine is one line of the file of --events.
type eventLine struct {
	Format int `json:"format"`
	replay.Event
}

// withEvents calls work with a function that logs events to a file, or with nil if there is none.
// If the work is done and only the file fails, that is postponed, so that the results are still given.
func (c *console) withEvents(path string, work func(logEvent func(replay.Event)) error) error {
	if path == "" {
		return work(nil)
	}
	var errWork error
	hasBegun := false
	errFile := atomicfile.Stream(path, func(w io.Writer) error {
		const bufferSize = 64 << 10
		buffered := bufio.NewWriterSize(w, bufferSize)
		encoder := json.NewEncoder(buffered)
		encoder.SetEscapeHTML(false)
		logEvent := func(e replay.Event) {
			// A failure to write stays with the buffer, and Flush returns it.
			_ = encoder.Encode(eventLine{Format: replay.FormatVersion, Event: e})
		}

		hasBegun = true
		errWork = work(logEvent)
		errFlush := buffered.Flush()
		return cmp.Or(errWork, errFlush)
	})

	if !hasBegun {
		return errFile
	}
	c.postponed = errFile
	return errWork
}
