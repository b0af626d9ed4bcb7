package traceio

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/text"
)

// A fix is one point of a node, with X and Y in the file's own units: for
// degrees, the longitude and the latitude.
type fix struct {
	geo.Waypoint
	// part is the trip or stretch that the fix belongs to.
	part int64
}

// A nodeKind says how far a node's fixes are trusted.
type nodeKind uint8

const (
	// measured fixes come from a receiver. Wild ones are dropped, and a long gap is an absence.
	measured nodeKind = iota
	// tripped fixes are measured, and come in trips that may overlap.
	tripped
	// sampled fixes come from a simulator, at steps that the whole file shares.
	sampled
	// scripted fixes are exact waypoints in order, with a path for each part.
	scripted
	// placed nodes have one fix, without a time.
	placed
	// listed nodes are only named, by a contact list or a request log.
	listed
)

type node struct {
	id    string
	kind  nodeKind
	fixes []fix
	// journeys stand for the fixes of a tripped node until its turn to be finished.
	journeys []journey
	steps    *[]geo.Seconds // of a sampled node's file
	// index is the node's place in reader.nodes, and later in the trace.
	index int32
}

// units are those of X and Y.
type units uint8

const (
	unknownUnits units = iota
	// unlabelled units are settled from the values, once all are read.
	unlabelled
	degrees
	metres
)

// use notes the units of the file being read.
func (r *reader) use(u units) error {
	if u == unlabelled && r.Units != "" {
		u = map[string]units{"degrees": degrees, "metres": metres}[r.Units]
	}
	if r.units > unlabelled && u > unlabelled && u != r.units {
		return fmt.Errorf("%s: files in degrees and files in metres have no common origin; read them apart", r.path)
	}
	r.units = max(r.units, u)
	return nil
}

const maxID = 1024

// node returns the node with an ID, and makes it if it is new.
func (r *reader) node(id []byte, kind nodeKind) (*node, error) {
	if r.last != nil && r.last.id == string(id) && r.last.kind == kind {
		return r.last, nil
	}
	n := r.byID[string(id)]
	switch {
	case len(id) == 0:
		return nil, damaged("the node's ID is empty")
	case len(id) > maxID:
		return nil, damaged("the node's ID is longer than the limit of %d bytes", maxID)
	case n == nil && len(r.nodes) == MaxNodes:
		return nil, fmt.Errorf("there are more than %d nodes, the limit; check with --columns that the ID is the vehicle's", MaxNodes)
	case n == nil:
		n = &node{id: text.FromCell(string(id)), kind: kind, index: int32(len(r.nodes))}
		r.byID[string(id)] = n
		r.nodes = append(r.nodes, n)
	case n.kind != kind:
		return nil, fmt.Errorf("node %.60q is also in a file of another kind; read the two apart", id)
	}
	r.last = n
	return n, nil
}

// localNode is node for a format whose IDs mean nothing outside their file.
func (r *reader) localNode(id []byte, kind nodeKind) (*node, error) {
	if r.several && len(id) > 0 {
		id = fmt.Appendf(nil, "%s/%s", r.stem(), id)
	}
	return r.node(id, kind)
}

func (r *reader) checkPosition(p geo.Point) error {
	if r.units == degrees && !(geo.LatLon{Lat: p.Y, Lon: p.X}).Valid() {
		return &fault{badPosition, fmt.Sprintf("latitude %v, longitude %v is not on the globe", p.Y, p.X)}
	}
	switch {
	case math.Abs(p.X) >= 1 || math.Abs(p.Y) >= 1:
		r.somewhere = geo.LatLon{Lat: p.Y, Lon: p.X}
	case p.X != 0 || p.Y != 0:
		r.nearZero = true
	default:
		r.sawZero = true
	}
	if math.Abs(p.X)+math.Abs(p.Y)+math.Abs(p.Z) > 1e9 {
		return &fault{badPosition, fmt.Sprintf("the place %v, %v is over a million kilometres away", p.X, p.Y)}
	}
	return nil
}

// add keeps a fix if the window may need it.
func (r *reader) add(n *node, f fix) error {
	if err := r.checkPosition(f.Point); err != nil {
		return err
	}
	if math.Abs(float64(f.T)) > 1e11 {
		return damaged("the time %v is over 3,000 years away", f.T)
	}
	if n.kind != placed && !r.window.keeps(f.T) && n.kind != scripted {
		return nil
	}
	if len(n.fixes) == cap(n.fixes) {
		n.fixes = slices.Grow(n.fixes, len(n.fixes)) // append's gentler growth would copy each fix four times
	}
	n.fixes = append(n.fixes, f)
	return r.count(1)
}

// count adds to the number of points held, and holds it to the limit.
func (r *reader) count(points int) error {
	r.kept += points
	if w := r.window; w.searching && w.date.hasDate && r.kept > 2*r.pruned+100_000 {
		// The window may have moved to an earlier day since these were kept.
		for _, n := range r.nodes {
			if before := len(n.fixes); n.kind <= sampled && before > 0 {
				n.fixes = slices.Clone(slices.DeleteFunc(n.fixes, func(f fix) bool { return f.T > w.to+w.margin }))
				r.kept -= before - len(n.fixes)
			}
			n.journeys = slices.DeleteFunc(n.journeys, func(j journey) bool {
				late := j.start > w.to+w.margin
				if late {
					r.kept -= len(j.points)
				}
				return late
			})
		}
		r.pruned = r.kept
	}
	if r.kept > MaxPoints {
		return fmt.Errorf("there are more than %d points, the limit; keep fewer with --from, --to or --date", MaxPoints)
	}
	return nil
}

// compareIDs orders text with each run of digits taken as a number.
func compareIDs(a, b string) int {
	digits := func(s string) int { return len(s) - len(strings.TrimLeft(s, "0123456789")) }
	for x, y := a, b; x != "" && y != ""; {
		m, n := digits(x), digits(y)
		order := cmp.Compare(x[0], y[0])
		if m > 0 && n > 0 {
			p, q := strings.TrimLeft(x[:m], "0"), strings.TrimLeft(y[:n], "0")
			order = cmp.Or(len(p)-len(q), strings.Compare(p, q))
		} else {
			m, n = 1, 1
		}
		if x, y = x[m:], y[n:]; order != 0 || (x == "") != (y == "") {
			return cmp.Or(order, len(x)-len(y))
		}
	}
	return strings.Compare(a, b)
}
