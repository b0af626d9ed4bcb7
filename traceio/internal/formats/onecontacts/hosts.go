package onecontacts

import (
	"bytes"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/traceio/internal/input"
)

// A host is one way that the file writes a node.
type host struct {
	name string
	// address is the number at the end of the name, by which alone the ONE knows it. It is "" if there is none.
	address string
	// id is that of its node.
	id []byte
}

type hosts struct {
	byName map[string]*host
	all    []*host
}

func (h *hosts) named(name []byte) *host {
	if known := h.byName[string(name)]; known != nil {
		return known
	}
	added := &host{name: string(name), address: addressOf(string(name)), id: bytes.Clone(name)}
	h.byName[added.name] = added
	h.all = append(h.all, added)
	return added
}

const digits = "0123456789"

// addressOf returns 7 for 7, 007 and p7.
func addressOf(name string) string {
	prefix := strings.TrimRight(name, digits)
	if prefix == name || strings.ContainsAny(prefix, digits) {
		return ""
	}
	number := name[len(prefix):]
	return strings.TrimLeft(number[:len(number)-1], "0") + number[len(number)-1:]
}

// joinByAddress makes one node of the names with one address, and calls it by
// that. A file in which two such names meet does not follow the ONE's rule.
func (h *hosts) joinByAddress(file *input.Text, events []event) {
	meetsItself := func(e event) bool { return e.a != e.b && e.a.address != "" && e.a.address == e.b.address }
	if i := slices.IndexFunc(events, meetsItself); i >= 0 {
		file.Ledger.Warn("%s:%d: %.40q meets %.40q, though the ONE would take them for one host; every name was kept apart",
			file.Name, events[i].line, events[i].a.name, events[i].b.name)
		return
	}

	firstAt := map[string]*host{}
	said := false
	for _, next := range h.all {
		first := firstAt[next.address]
		if first == nil || next.address == "" {
			firstAt[next.address] = next
			continue
		}
		first.id = []byte(next.address)
		next.id = first.id
		if !said {
			said = true
			file.Ledger.Note("%s: %.40q and %.40q are one node, since the ONE knows a host only by its number",
				file.Name, first.name, next.name)
		}
	}
}
