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

// follow goes through the links of one pair.
func (p *pairing) follow(links []gather.Link) {
	whole := p.match(links)
	slices.SortStableFunc(whole, func(x, y geo.Contact) int { return cmp.Compare(x.Up, y.Up) })
	areRows := !slices.ContainsFunc(links, func(link gather.Link) bool { return link.Event != gather.WholeContact })
	for _, c := range whole {
		if overlapped := p.add(c); overlapped && areRows {
			p.ledger.Drop(ledger.RepeatedUp)
		}
	}
}

// match gives each down to the latest up that is still open, as with brackets.
// So a contact that both nodes logged, or two interfaces, lasts until its last down.
func (p *pairing) match(links []gather.Link) (contacts []geo.Contact) {
	pair := geo.Contact{A: links[0].A, B: links[0].B}
	var open []geo.Seconds
	for i := range links {
		if len(open) == 0 {
			putUpFirst(links[i:])
		}
		c := pair
		switch link := links[i]; {
		case link.Event == gather.WholeContact:
			c.Up, c.Down = link.At, link.Until
		case link.Event == gather.LinkUp:
			open = append(open, link.At)
			continue
		case len(open) == 0:
			p.ledger.Drop(ledger.DownWithoutUp)
			continue
		default:
			c.Up, c.Down = open[len(open)-1], link.At
			open = open[:len(open)-1]
		}
		contacts = append(contacts, c)
	}
	return p.closeLeftovers(contacts, pair, open)
}

// closeLeftovers deals with the ups that have no down of their own. Each is a
// repeat, whose contact ends at the next down, or else lasts to the end of the file.
func (p *pairing) closeLeftovers(contacts []geo.Contact, pair geo.Contact, open []geo.Seconds) []geo.Contact {
	next := 0
	for _, up := range open {
		for next < len(contacts) && contacts[next].Down <= up {
			next++
		}
		if next == len(contacts) {
			contacts = append(contacts, geo.Contact{A: pair.A, B: pair.B, Up: up, Down: p.endOfFile})
			continue
		}
		contacts[next].Up = min(contacts[next].Up, up)
		p.ledger.Drop(ledger.RepeatedUp)
	}
	return contacts
}

// putUpFirst mends a down and an up at one instant, which sorting has turned round.
func putUpFirst(links []gather.Link) {
	isTurned := len(links) >= 2 && links[0].At == links[1].At &&
		links[0].Event == gather.LinkDown && links[1].Event == gather.LinkUp
	if isTurned {
		links[0], links[1] = links[1], links[0]
	}
}

// add appends a contact, or joins it to the last if that is of the same pair and
// reaches it. It reports whether the two shared more than an instant.
func (p *pairing) add(c geo.Contact) (overlapped bool) {
	if c.Up == c.Down {
		p.ledger.Drop(ledger.ZeroLength)
		return false
	}
	if len(p.contacts) > 0 {
		last := &p.contacts[len(p.contacts)-1]
		if last.A == c.A && last.B == c.B && c.Up <= last.Down {
			overlapped = c.Up < last.Down
			last.Down = max(last.Down, c.Down)
			return overlapped
		}
	}
	p.contacts = append(p.contacts, c)
	return false
}
