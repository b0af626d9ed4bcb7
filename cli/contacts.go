package cli

import (
	"context"
	"errors"
	"strconv"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio"
)

type contactsCommand struct {
	traceFiles
	Range     *float64 `placeholder:"METRES" help:"Distance up to which nodes are in contact. A contact list needs none."`
	Buildings string   `placeholder:"FILE" help:"Outlines from OpenStreetMap, GeoJSON or SUMO. A contact then also needs a clear line."`
}

func (cmd *contactsCommand) Run(c *console) error {
	if cmd.Range != nil && !isRange(*cmd.Range) {
		return usagef("--range must be a distance above 0, in metres")
	}
	trace, err := cmd.read(c)
	if err != nil {
		return err
	}
	c.sayDropped(trace.Dropped)

	w := newContactWriter(c, trace.Tracks)
	switch {
	case len(trace.Requests) > 0:
		return errors.New("a request log says nothing of contacts; give a trace or a contact list")
	case len(trace.Contacts) > 0:
		c.unused("a contact list says who meets, at any distance", "range", "buildings")
		err = w.write(trace.Contacts)
	case cmd.Range == nil:
		return usagef("--range is needed, as in --range 150")
	default:
		err = cmd.findContacts(c, trace, w.write)
	}
	if err != nil {
		return err
	}
	return w.flush()
}

func (cmd *contactsCommand) findContacts(c *console, trace *traceio.Trace, use func([]geo.Contact) error) error {
	stream := geo.StreamContacts
	if cmd.Buildings != "" {
		city, err := cmd.cityAround(c, cmd.Buildings, trace)
		if err != nil {
			return err
		}
		stream = city.StreamContacts
	}
	return c.guarded("use a smaller --range, or fewer nodes", func(ctx context.Context) error {
		return stream(ctx, trace.Tracks, geo.Metres(*cmd.Range), use)
	})
}

func isRange(metres float64) bool {
	const longest = 1e9
	return metres > 0 && metres <= longest
}

// A contactWriter prints contacts as CSV.
type contactWriter struct {
	*console
	cells   []string // each node's ID, and a comma
	pending []byte
}

// contactChunk is the number of bytes at which the pending rows are printed.
const contactChunk = 60 << 10

func newContactWriter(c *console, tracks []geo.Track) *contactWriter {
	cells := make([]string, len(tracks))
	for i, track := range tracks {
		cells[i] = text.Cell(track.ID) + ","
	}
	pending := make([]byte, 0, 2*contactChunk)
	pending = append(pending, "a,b,up,down\n"...)
	return &contactWriter{console: c, cells: cells, pending: pending}
}

func (w *contactWriter) write(contacts []geo.Contact) error {
	for _, contact := range contacts {
		rows := w.pending
		rows = append(rows, w.cells[contact.A]...)
		rows = append(rows, w.cells[contact.B]...)
		rows = appendSeconds(rows, contact.Up, ',')
		rows = appendSeconds(rows, contact.Down, '\n')
		w.pending = rows

		if len(w.pending) >= contactChunk {
			if err := w.flush(); err != nil {
				return err
			}
		}
	}
	return nil
}

// flush prints the pending rows. It is also where an interrupt is noticed.
func (w *contactWriter) flush() error {
	_, err := w.out.Write(w.pending)
	w.pending = w.pending[:0]
	if err != nil {
		return err
	}
	return w.ctx.Err()
}

// appendSeconds writes a time to the microsecond, several times faster than strconv's 'f' with a precision.
func appendSeconds(out []byte, t geo.Seconds, end byte) []byte {
	const microsPerSecond = 1e6
	if t < 0 {
		out = append(out, '-')
		t = -t
	}
	whole := uint64(int64(t))
	micros := uint32((t-geo.Seconds(whole))*microsPerSecond + 0.5)
	carry := uint64(micros / microsPerSecond) // 1 if the fraction rounds up to a second
	out = strconv.AppendUint(out, whole+carry, 10)

	// The six decimals go in pairs.
	high := byte(micros / 10_000 % 100)
	middle := byte(micros / 100 % 100)
	low := byte(micros % 100)
	return append(out, '.', '0'+high/10, '0'+high%10, '0'+middle/10, '0'+middle%10, '0'+low/10, '0'+low%10, end)
}
