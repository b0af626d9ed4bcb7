package traceio

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A linkEvent is a row of a contact list.
type linkEvent struct {
	a, b      int32
	kind      linkKind
	at, until geo.Seconds
}

type linkKind uint8

const (
	linkUp linkKind = iota
	linkDown
	wholeContact
)

func (r *reader) addLink(a, b []byte, e linkEvent) error {
	if bytes.Equal(a, b) {
		return damaged("node %.40q is in contact with itself", a)
	}
	first, err := r.node(a, listed)
	if err != nil {
		return err
	}
	second, err := r.node(b, listed)
	if err != nil {
		return err
	}
	// All are kept: a contact that is up in the window may start long before it.
	r.window.touches(e.at, max(e.at, e.until))
	e.a, e.b = min(first.index, second.index), max(first.index, second.index)
	r.links = append(r.links, e)
	return r.count(1)
}

// readContacts reads a table of a, b, up and down.
func (t *table) readContacts() error {
	a, b, upColumn, downColumn := t.column("a"), t.column("b"), t.column("up"), t.column("down")
	return t.eachRow(func() (err error) {
		e := linkEvent{kind: wholeContact}
		if e.at, err = t.time(upColumn, -1); err != nil {
			return err
		}
		if e.until, err = t.time(downColumn, -1); err != nil {
			return err
		}
		if e.until < e.at {
			return damaged("the contact ends before it starts")
		}
		return t.addLink(t.cell(a), t.cell(b), e)
	})
}

// RequestLogVersion is the newest value that is understood in a request log's
// optional "format" column.
const RequestLogVersion = 1

// readRequests reads a table of time, node, name and perhaps size.
func (t *table) readRequests() error {
	timeColumn, dateColumn, idColumn := t.column("time"), t.column("date"), t.column("id")
	nameColumn, sizeColumn, versionColumn := t.column("name"), t.column("size"), t.column("format")
	names := map[string]ndncache.Name{}
	return t.eachRow(func() (err error) {
		if version, ok := parseNumber(t.cell(versionColumn), t.mark); ok && version > RequestLogVersion {
			return fmt.Errorf("the log has format %v, and this release reads up to %d; upgrade ndnroam", version, RequestLogVersion)
		}
		var request Request
		if request.T, err = t.time(timeColumn, dateColumn); err != nil {
			return err
		}
		if len(t.cell(sizeColumn)) > 0 {
			size, err := t.number(sizeColumn, "size")
			if request.Size = int32(size); err != nil || size < 0 || size > 1e9 || size != math.Trunc(size) {
				return damaged("the size %.40q is not a whole number of bytes up to 1 GB", t.cell(sizeColumn))
			}
		}
		var known bool
		uri := t.cell(nameColumn)
		if request.Name, known = names[string(uri)]; !known {
			if request.Name, err = ndncache.ParseName(string(uri)); err != nil {
				return damaged("%v", err)
			}
		}
		if request.Name == (ndncache.Name{}) {
			return damaged("the name is empty")
		}
		n, err := t.node(t.cell(idColumn), listed)
		if err != nil || !t.window.keeps(request.T) {
			return err
		}
		if request.Node = n.index; !known {
			names[string(uri)] = request.Name
		}
		t.trace.Requests = append(t.trace.Requests, request)
		return t.count(1)
	})
}

// finishLists numbers the nodes in their final order, and clips the lists to the window.
func (r *reader) finishLists() {
	t, w := r.trace, r.window
	renumbered := make([]int32, len(r.nodes))
	for i, n := range r.nodes {
		renumbered[n.index] = int32(i)
		t.Tracks = append(t.Tracks, geo.Track{ID: n.id})
	}
	for _, c := range r.pairUp() {
		a, b := renumbered[c.A], renumbered[c.B]
		if c = (geo.Contact{A: min(a, b), B: max(a, b), Up: max(c.Up, w.from), Down: min(c.Down, w.to)}); c.Up < c.Down {
			t.Contacts = append(t.Contacts, c)
			t.Start, t.End = min(t.Start, c.Up), max(t.End, c.Down)
		}
	}
	slices.SortFunc(t.Contacts, func(a, b geo.Contact) int { return cmp.Or(cmp.Compare(a.Up, b.Up), int(a.A-b.A), int(a.B-b.B)) })

	t.Requests = slices.DeleteFunc(t.Requests, func(q Request) bool { return !w.holds(q.T) })
	for i := range t.Requests {
		q := &t.Requests[i]
		q.Node = renumbered[q.Node]
		t.Start, t.End = min(t.Start, q.T), max(t.End, q.T)
	}
	slices.SortFunc(t.Requests, func(a, b Request) int {
		return cmp.Or(cmp.Compare(a.T, b.T), int(a.Node-b.Node), a.Name.Compare(b.Name), int(a.Size-b.Size))
	})
	t.Points = len(t.Contacts) + len(t.Requests)
}

// pairUp makes contacts of the events, and joins those of a pair that touch or overlap.
func (r *reader) pairUp() []geo.Contact {
	slices.SortStableFunc(r.links, func(x, y linkEvent) int {
		return cmp.Or(int(x.a-y.a), int(x.b-y.b), cmp.Compare(x.at, y.at), cmp.Compare(y.until, x.until))
	})
	var contacts []geo.Contact
	for rest := r.links; len(rest) > 0; {
		a, b := rest[0].a, rest[0].b
		count := 1
		for count < len(rest) && rest[count].a == a && rest[count].b == b {
			count++
		}
		first := len(contacts)
		r.eachContact(rest[:count], func(up, down geo.Seconds) {
			switch last := len(contacts) - 1; {
			case up == down:
				r.drop(zeroLength, 1)
			case last >= first && up <= contacts[last].Down:
				if up < contacts[last].Down {
					r.drop(repeatedUp, 1)
				}
				contacts[last].Up, contacts[last].Down = min(contacts[last].Up, up), max(contacts[last].Down, down)
			default:
				contacts = append(contacts, geo.Contact{A: a, B: b, Up: up, Down: down})
			}
		})
		rest = rest[count:]
	}
	return contacts
}

// eachContact follows the events of one pair. A link still up at the end of the file lasts until then.
func (r *reader) eachContact(events []linkEvent, found func(up, down geo.Seconds)) {
	var since geo.Seconds
	isUp := false
	for i, e := range events {
		if next := i + 1; next < len(events) && events[next].at == e.at && events[next].kind+e.kind == linkUp+linkDown {
			// An up and a down at one instant go in the order that the next event bears out.
			upLast := isUp && (next+1 < len(events) && events[next+1].kind == linkDown || next+1 == len(events) && e.kind == linkDown)
			if upLast == (e.kind == linkUp) {
				e, events[next] = events[next], e
			}
		}
		switch {
		case e.kind == wholeContact:
			found(e.at, e.until)
		case e.kind == linkUp && isUp:
			r.drop(repeatedUp, 1)
		case e.kind == linkUp:
			since, isUp = e.at, true
		case isUp:
			found(since, e.at)
			isUp = false
		default:
			r.drop(downWithoutUp, 1)
		}
	}
	if isUp {
		found(since, r.window.covered.to)
	}
}
