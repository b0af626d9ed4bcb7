package cli

import (
	"cmp"
	"errors"
	"strconv"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/text"
)

type contactsCommand struct {
	traceFiles
	Range *float64 `placeholder:"METRES" help:"Distance up to which nodes are in contact. A contact list needs none."`
}

func (cmd *contactsCommand) Run(c *console) error {
	if cmd.Range != nil && !(*cmd.Range > 0 && *cmd.Range <= 1e9) {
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
		err = w.write(trace.Contacts)
	case cmd.Range == nil:
		return usagef("--range is needed, as in --range 150")
	default:
		err = geo.StreamContacts(c.ctx, trace.Tracks, geo.Metres(*cmd.Range), w.write)
	}
	if err != nil {
		return err
	}
	return w.flush()
}

type contactWriter struct {
	*console
	cells   []string // each node's ID, and a comma
	pending []byte
}

const contactChunk = 60 << 10

func newContactWriter(c *console, tracks []geo.Track) *contactWriter {
	w := &contactWriter{c, make([]string, len(tracks)), append(make([]byte, 0, 2*contactChunk), "a,b,up,down\n"...)}
	for i, t := range tracks {
		w.cells[i] = text.Cell(t.ID) + ","
	}
	return w
}

func (w *contactWriter) write(contacts []geo.Contact) error {
	for _, contact := range contacts {
		row := append(append(w.pending, w.cells[contact.A]...), w.cells[contact.B]...)
		if w.pending = appendSeconds(appendSeconds(row, contact.Up, ','), contact.Down, '\n'); len(w.pending) >= contactChunk {
			if err := w.flush(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *contactWriter) flush() error {
	_, err := w.out.Write(w.pending)
	w.pending = w.pending[:0]
	return cmp.Or(err, w.ctx.Err())
}

// appendSeconds writes a time to the microsecond, several times faster than strconv's 'f' with a precision.
func appendSeconds(out []byte, t geo.Seconds, end byte) []byte {
	if t < 0 {
		out, t = append(out, '-'), -t
	}
	whole := uint64(int64(t))
	micro := uint32((t-geo.Seconds(whole))*1e6 + 0.5)
	out = strconv.AppendUint(out, whole+uint64(micro/1e6), 10)
	a, b, c := byte(micro/1e4%100), byte(micro/100%100), byte(micro%100)
	return append(out, '.', '0'+a/10, '0'+a%10, '0'+b/10, '0'+b%10, '0'+c/10, '0'+c%10, end)
}
