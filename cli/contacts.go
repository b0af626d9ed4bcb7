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
	contacts := trace.Contacts
	switch {
	case len(trace.Requests) > 0:
		return errors.New("a request log says nothing of contacts; give a trace or a contact list")
	case len(contacts) > 0:
	case cmd.Range == nil:
		return usagef("--range is needed, as in --range 150")
	default:
		if contacts, err = geo.Contacts(c.ctx, trace.Tracks, geo.Metres(*cmd.Range)); err != nil {
			return err
		}
	}
	return writeContacts(c, trace.Tracks, contacts)
}

func writeContacts(c *console, tracks []geo.Track, contacts []geo.Contact) error {
	cells := make([]string, len(tracks))
	for i, t := range tracks {
		cells[i] = text.Cell(t.ID) + ","
	}
	const chunk = 60 << 10
	out := append(make([]byte, 0, 2*chunk), "a,b,up,down\n"...)
	for _, contact := range contacts {
		out = append(append(out, cells[contact.A]...), cells[contact.B]...)
		out = appendSeconds(appendSeconds(out, contact.Up, ','), contact.Down, '\n')
		if len(out) >= chunk {
			if _, err := c.out.Write(out); err != nil || c.ctx.Err() != nil {
				return cmp.Or(err, c.ctx.Err())
			}
			out = out[:0]
		}
	}
	_, err := c.out.Write(out)
	return err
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
