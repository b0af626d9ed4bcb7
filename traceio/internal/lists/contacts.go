package lists

import (
	"cmp"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// A pairing makes contacts of links, one pair of nodes after another.
type pairing struct {
	contacts  []geo.Contact
	endOfFile geo.Seconds
	ledger    *ledger.Ledger
}

// pairUp makes contacts of the links, and joins those of a pair that touch or overlap.
func pairUp(links []gather.Link, endOfFile geo.Seconds, l *ledger.Ledger) []geo.Contact {
	slices.SortStableFunc(links, func(x, y gather.Link) int {
		return cmp.Or(int(x.A-y.A), int(x.B-y.B), cmp.Compare(x.At, y.At), cmp.Compare(y.Until, x.Until))
	})
	p := pairing{endOfFile: endOfFile, ledger: l}
	for len(links) > 0 {
		count := 1
		for count < len(links) && links[count].A == links[0].A && links[count].B == links[0].B {
			count++
		}
		p.follow(links[:count])
		links = links[count:]
	}
	return p.contacts
}

// follow goes through the links of one pair. One still up at the end of the file lasts until then.
func (p *pairing) follow(links []gather.Link) {
	a, b := links[0].A, links[0].B
	var since geo.Seconds
	isUp := false
	for i := range links {
		orderInstant(links[i:], isUp)
		switch link := links[i]; {
		case link.Event == gather.WholeContact:
			p.add(geo.Contact{A: a, B: b, Up: link.At, Down: link.Until})
		case link.Event == gather.LinkUp && isUp:
			p.ledger.Drop(ledger.RepeatedUp)
		case link.Event == gather.LinkUp:
			since = link.At
			isUp = true
		case isUp:
			p.add(geo.Contact{A: a, B: b, Up: since, Down: link.At})
			isUp = false
		default:
			p.ledger.Drop(ledger.DownWithoutUp)
		}
	}
	if isUp {
		p.add(geo.Contact{A: a, B: b, Up: since, Down: p.endOfFile})
	}
}

// orderInstant looks at the first two links. An up and a down at one instant
// go in the order that the next event bears out.
func orderInstant(links []gather.Link, isUp bool) {
	if len(links) < 2 || links[0].At != links[1].At {
		return
	}
	upFirst := links[0].Event == gather.LinkUp && links[1].Event == gather.LinkDown
	downFirst := links[0].Event == gather.LinkDown && links[1].Event == gather.LinkUp
	if !upFirst && !downFirst {
		return
	}

	staysUp := downFirst // with no next event, the file's own order stands
	if len(links) > 2 {
		staysUp = links[2].Event == gather.LinkDown
	}
	upBelongsLast := isUp && staysUp
	if upBelongsLast == upFirst {
		links[0], links[1] = links[1], links[0]
	}
}

// add appends a contact, or joins it to the last if that is of the same pair and reaches it.
func (p *pairing) add(c geo.Contact) {
	if c.Up == c.Down {
		p.ledger.Drop(ledger.ZeroLength)
		return
	}
	if len(p.contacts) > 0 {
		last := &p.contacts[len(p.contacts)-1]
		if last.A == c.A && last.B == c.B && c.Up <= last.Down {
			p.join(last, c)
			return
		}
	}
	p.contacts = append(p.contacts, c)
}

func (p *pairing) join(last *geo.Contact, c geo.Contact) {
	if c.Up < last.Down {
		p.ledger.Drop(ledger.RepeatedUp)
	}
	last.Up = min(last.Up, c.Up)
	last.Down = max(last.Down, c.Down)
}
