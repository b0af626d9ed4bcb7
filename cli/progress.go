package cli

import (
	"bytes"
	"context"
	"io"

	"github.com/ndnroam/ndnroam/cli/internal/meter"
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/progress"
	"github.com/ndnroam/ndnroam/traceio"
)

// withMeter returns a context whose work says how long it will take.
func withMeter(ctx context.Context, out io.Writer) context.Context {
	return progress.WithListener(ctx, meter.New(out))
}

// progress returns a function that shows the share done, and one that ends the showing.
func (c *console) progress(doing string) (show func(share float64), end func()) {
	return progress.Begin(c.ctx, doing)
}

// writeTracks is [traceio.Write], and shows its progress.
func (c *console) writeTracks(w io.Writer, trace *traceio.Trace, format string) (notes []string, err error) {
	show, end := c.progress("writing")
	defer end()
	return traceio.Write(&meteredWriter{out: w, expected: expectedBytes(trace, format), show: show}, trace, format)
}

// A meteredWriter shows what share it has had of the bytes expected.
type meteredWriter struct {
	out               io.Writer
	written, expected float64
	show              func(share float64)
}

func (w *meteredWriter) Write(p []byte) (int, error) {
	w.written += float64(len(p))
	w.show(min(1, w.written/w.expected))
	return w.out.Write(p)
}

// expectedBytes goes by what the starts of some tracks take in the format.
func expectedBytes(trace *traceio.Trace, format string) float64 {
	const sampledTracks, sampledWaypoints = 20, 100
	sample := *trace
	sample.Tracks = nil
	var all, sampled int
	step := max(1, len(trace.Tracks)/sampledTracks)
	for node, track := range trace.Tracks {
		for i, path := range track.Paths {
			all += len(path)
			if i == 0 && node%step == 0 {
				start := path[:min(len(path), sampledWaypoints)]
				sample.Tracks = append(sample.Tracks, geo.Track{ID: track.ID, Paths: []geo.Path{start}})
				sampled += len(start)
			}
		}
	}
	var written bytes.Buffer
	_, _ = traceio.Write(&written, &sample, format) // the real writing meets any error again
	return float64(max(1, written.Len())) * float64(all) / float64(max(1, sampled))
}
