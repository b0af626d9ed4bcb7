package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

// These keep a map under 5 MB, whatever was replayed.
const (
	mostMoving, mostFixed = 600, 1000
	mostWaypoints         = 150_000
	mostContacts          = 60_000
)

// A Map is what the page's script draws. Places are in whole metres, and times in tenths of a second.
type Map struct {
	Duration int       `json:"duration"`
	Groups   []string  `json:"groups"`
	Nodes    []MapNode `json:"nodes"`
	// Contacts holds a, b, up and down for each, where a and b are indexes of Nodes.
	Contacts []int `json:"contacts"`
	// LeftOut says what did not fit.
	LeftOut  string     `json:"left_out"`
	Outcomes []outcomes `json:"outcomes,omitempty"`
}

// A MapNode is a node that has a place.
type MapNode struct {
	ID     int  `json:"id"`
	Group  int  `json:"group"`
	Mobile bool `json:"mobile"`
	Range  int  `json:"range"`
	// Paths holds t, x and y for each waypoint of each stretch of presence.
	Paths [][]int `json:"paths"`
}

// outcomes holds t, the index of the node and 1 or 0 for each of a sample of one policy's requests.
type outcomes struct {
	Policy   string `json:"policy"`
	Requests []int  `json:"requests"`
}

func tenths(t geo.Seconds) int { return int(math.Round(10 * float64(t))) }

// thin keeps at most so many items, at even steps.
func thin[T any](items []T, most int) []T {
	if len(items) <= most {
		return items
	}
	kept := make([]T, most)
	for i := range kept {
		kept[i] = items[i*(len(items)-1)/max(1, most-1)]
	}
	return kept
}

// NewMap takes from a replay what fits in a page.
func NewMap(r *replay.Replay) *Map {
	m, nodes := &Map{Duration: tenths(r.Summary().Duration), Contacts: []int{}}, r.Nodes()
	for _, g := range r.Summary().Groups {
		m.Groups = append(m.Groups, short(g.Name))
	}
	placed := map[bool][]int{}
	for id, n := range nodes {
		if len(n.Track.Paths) > 0 {
			placed[n.Mobile] = append(placed[n.Mobile], id)
		}
	}
	moving, indexOf := thin(placed[true], mostMoving), map[int32]int{}
	for _, id := range slices.Concat(thin(placed[false], mostFixed), moving) {
		n := nodes[id]
		indexOf[int32(id)] = len(m.Nodes)
		m.Nodes = append(m.Nodes, MapNode{id, n.Group, n.Mobile, int(n.Range), outline(n.Track, mostWaypoints/max(1, len(moving)))})
	}
	var contacts [][]int
	for c := range r.Contacts() {
		a, hasA := indexOf[c.A]
		if b, hasB := indexOf[c.B]; hasA && hasB {
			contacts = append(contacts, []int{a, b, tenths(c.Up), tenths(c.Down)})
		}
	}
	m.Contacts = append(m.Contacts, slices.Concat(thin(contacts, mostContacts)...)...)
	if all := len(placed[true]) + len(placed[false]); all > len(m.Nodes) || len(contacts) > mostContacts {
		m.LeftOut = fmt.Sprintf("Drawn: %s of %s nodes, and %s of the %s contacts among those.",
			text.Count(len(m.Nodes)), text.Count(all), text.Count(len(m.Contacts)/4), text.Count(len(contacts)))
	}
	return m
}

// outline cuts a track down to about so many waypoints.
func outline(track geo.Track, most int) (paths [][]int) {
	kept, total := thin(track.Paths, most/4), 0
	for _, path := range kept {
		total += len(path)
	}
	for _, path := range kept {
		var numbers []int
		for _, w := range thin(path, max(2, len(path)*most/total)) {
			numbers = append(numbers, tenths(w.T), int(math.Round(w.X)), int(math.Round(w.Y)))
		}
		paths = append(paths, numbers)
	}
	return paths
}

// with returns the map with the sampled requests of each row's first run.
func (m Map) with(rows []row) *Map {
	indexOf := map[int]int{}
	for i, n := range m.Nodes {
		indexOf[n.ID] = i
	}
	for _, r := range rows {
		o := outcomes{Policy: short(r.label())}
		for _, q := range r.runs[0].Sample {
			if i, drawn := indexOf[q.Node]; drawn {
				o.Requests = append(o.Requests, tenths(q.At), i, map[bool]int{true: 1}[q.Satisfied])
			}
		}
		if len(o.Requests) > 0 {
			m.Outcomes = append(m.Outcomes, o)
		}
	}
	return &m
}
