package report

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

// These keep a map under 5 MB, whatever was replayed.
const (
	mostMoving    = 600
	mostFixed     = 1000
	mostWaypoints = 150_000
	mostContacts  = 60_000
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

// NewMap takes from a replay what fits in a page.
func NewMap(r *replay.Replay) *Map {
	summary := r.Summary()
	m := &Map{Duration: tenths(summary.Duration), Contacts: []int{}}
	for _, g := range summary.Groups {
		m.Groups = append(m.Groups, shortLabel(g.Name))
	}

	placed := m.addNodes(r)
	drawnContacts, contacts := thinStream(m.contactsAmongNodes(r), mostContacts)
	for _, contact := range drawnContacts {
		m.Contacts = append(m.Contacts, contact[:]...)
	}

	if len(m.Nodes) < placed || len(drawnContacts) < contacts {
		m.LeftOut = fmt.Sprintf("Drawn: %s of %s nodes, and %s of the %s contacts among those.",
			text.Count(len(m.Nodes)), text.Count(placed), text.Count(len(drawnContacts)), text.Count(contacts))
	}
	return m
}

// addNodes adds the nodes that fit, the fixed ones first. It returns the number of all that have a place.
func (m *Map) addNodes(r *replay.Replay) (placed int) {
	nodes := r.Nodes()
	var fixed, moving []int
	for id, node := range nodes {
		if len(node.Track.Paths) == 0 {
			continue
		}
		placed++
		if node.Mobile {
			moving = append(moving, id)
		} else {
			fixed = append(fixed, id)
		}
	}

	fixed = thin(fixed, mostFixed)
	moving = thin(moving, mostMoving)
	waypointsEach := mostWaypoints / max(1, len(moving))
	for _, id := range slices.Concat(fixed, moving) {
		node := nodes[id]
		m.Nodes = append(m.Nodes, MapNode{
			ID:     id,
			Group:  node.Group,
			Mobile: node.Mobile,
			Range:  int(node.Range),
			Paths:  outline(node.Track, waypointsEach),
		})
	}
	return placed
}

// outline cuts a track down to about so many waypoints.
func outline(track geo.Track, most int) [][]int {
	const (
		waypointsPerPath = 4 // the fewest that the paths kept may have on average
		bothEnds         = 2
	)
	kept := thin(track.Paths, most/waypointsPerPath)
	total := 0
	for _, path := range kept {
		total += len(path)
	}

	var paths [][]int
	for _, path := range kept {
		fairShare := len(path) * most / total
		var numbers []int
		for _, w := range thin(path, max(bothEnds, fairShare)) {
			numbers = append(numbers, tenths(w.T), int(math.Round(w.X)), int(math.Round(w.Y)))
		}
		paths = append(paths, numbers)
	}
	return paths
}

// indexByID returns where each node that is drawn stands in Nodes.
func (m *Map) indexByID() map[int]int {
	indexOf := map[int]int{}
	for i, node := range m.Nodes {
		indexOf[node.ID] = i
	}
	return indexOf
}

// contactsAmongNodes yields a, b, up and down for each contact of two nodes that are drawn.
func (m *Map) contactsAmongNodes(r *replay.Replay) iter.Seq[[4]int] {
	indexOf := m.indexByID()
	return func(yield func([4]int) bool) {
		for c := range r.Contacts() {
			a, aIsDrawn := indexOf[int(c.A)]
			b, bIsDrawn := indexOf[int(c.B)]
			if aIsDrawn && bIsDrawn && !yield([4]int{a, b, tenths(c.Up), tenths(c.Down)}) {
				return
			}
		}
	}
}

// withOutcomes returns a copy of the map with the sampled requests of each row's first run.
func (m *Map) withOutcomes(rows []row) *Map {
	indexOf := m.indexByID()
	filled := *m
	for _, r := range rows {
		o := outcomes{Policy: shortLabel(r.label())}
		for _, request := range r.runs[0].Sample {
			node, isDrawn := indexOf[request.Node]
			if !isDrawn {
				continue
			}
			satisfied := 0
			if request.Satisfied {
				satisfied = 1
			}
			o.Requests = append(o.Requests, tenths(request.At), node, satisfied)
		}
		if len(o.Requests) > 0 {
			filled.Outcomes = append(filled.Outcomes, o)
		}
	}
	return &filled
}
