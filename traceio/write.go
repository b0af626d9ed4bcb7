package traceio

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/suggest"
	"github.com/ndnroam/ndnroam/traceio/internal/output"
)

// Write writes a trace's tracks in one of [OutputFormats]. The notes say what
// the format could not hold; CSV holds everything.
func Write(w io.Writer, t *Trace, format string) (notes []string, err error) {
	writer := formats.Writer(format)
	if writer == nil {
		return nil, fmt.Errorf("no output format is called %.40q; %s", format, suggest.Remedy(format, OutputFormats()))
	}
	if !t.hasPositions() {
		return nil, errors.New("the trace has no positions to write; a contact list or a request log cannot be converted")
	}

	out := output.NewWriter(w, output.Trace{
		Tracks:     t.Tracks,
		Fixed:      t.Fixed,
		Projection: t.Projection,
		HasHeights: t.hasHeights && t.Projection != nil,
		Zone:       t.Zone,
		Start:      t.Start,
		End:        t.End,
	})
	if err := writer.Write(out); err != nil {
		return out.Notes, err
	}
	return out.Notes, out.Flush()
}

// hasPositions reports whether there are nodes, and each has a path.
func (t *Trace) hasPositions() bool {
	isOnlyNamed := func(track geo.Track) bool { return len(track.Paths) == 0 }
	return len(t.Tracks) > 0 && !slices.ContainsFunc(t.Tracks, isOnlyNamed)
}
