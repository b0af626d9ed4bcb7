package cli

import (
	"cmp"
	"compress/gzip"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/cli/internal/atomicfile"
	"github.com/ndnroam/ndnroam/cli/internal/sweep"
	"github.com/ndnroam/ndnroam/internal/suggest"
	"github.com/ndnroam/ndnroam/traceio"
)

// outputFlags say where and how tracks are written.
type outputFlags struct {
	As  string `placeholder:"${output_formats}" help:"Format to write. The default goes by the name of the output, or else is csv."`
	Out string `short:"o" placeholder:"FILE" help:"File to write, gzipped if it ends in .gz, in place of standard output."`
}

const gzipEnding = ".gz"

// formatByEnding holds the endings that stand for a format other than CSV.
var formatByEnding = map[string]string{
	".movements":    "bonnmotion",
	".ns_movements": "ns2",
	".ns2":          "ns2",
	".tcl":          "ns2",
	".geojson":      "geojson",
	".json":         "geojson",
}

// format returns that of --as, or else goes by the name of the output.
func (f outputFlags) format() (string, error) {
	if f.As == "" {
		ending := filepath.Ext(strings.TrimSuffix(f.Out, gzipEnding))
		if format, known := formatByEnding[ending]; known {
			return format, nil
		}
		return "csv", nil
	}

	format := strings.ToLower(f.As)
	if !slices.Contains(traceio.OutputFormats(), format) {
		return "", usagef("--as: %q is not known; %s", f.As, suggest.Remedy(f.As, traceio.OutputFormats()))
	}
	return format, nil
}

func (f outputFlags) write(c *console, trace *traceio.Trace, format string) error {
	c.sayDropped(trace.Dropped)
	writePlain := func(w io.Writer) error {
		notes, err := c.writeTracks(w, trace, format)
		c.say("note", notes...)
		return err
	}
	writePacked := func(w io.Writer) error {
		packed := gzip.NewWriter(w)
		errWrite := writePlain(packed)
		errClose := packed.Close()
		return cmp.Or(errWrite, errClose)
	}

	switch {
	case f.Out == "" || f.Out == "-":
		return writePlain(c.out)
	case sweep.IsRecord(f.Out):
		return errPartOfSweep("--out", f.Out)
	case strings.HasSuffix(f.Out, gzipEnding):
		return atomicfile.Stream(f.Out, writePacked)
	}
	return atomicfile.Stream(f.Out, writePlain)
}
