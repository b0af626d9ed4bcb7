package engine

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/ndncache"
)

// Sent sums up what one node transmitted by radio.
type Sent struct {
	Bytes   int64
	Airtime ndncache.Time
}

// A BusyPlace is where much was sent on one radio.
type BusyPlace struct {
	// Link is an index of the World's Links.
	Link  int
	Point geo.Point
	// Share is the airtime of the frames that were sent within the radio's range of there, over the time measured.
	Share float64
}

// An airMap sums up the airtime of one radio, by the square that it was sent from.
type airMap struct {
	run     *run
	radio   *Radio
	senders []airSender // by node
	squares []square
	indexOf map[squareID]int32
}

// squaresInRange is how many sides of a square make the radio's range.
const squaresInRange = 3

type squareID struct{ x, y int64 }

type square struct {
	squareID
	airtime ndncache.Time
	// first is the place that the first frame was sent from, so that a busy place is on a road.
	first geo.Point
}

// An airSender is a node's sums, and the square that it is taken to be in until it is located again.
type airSender struct {
	Sent
	square int32
	// It was located at locatedAt, and has sent for so long since.
	locatedAt, sentThere ndncache.Time
}

const noSquare = -1

// A sender is located again once both of these have passed, so that one who seldom sends costs little.
const (
	locatedFor        = ndncache.Time(time.Second)
	locatedForAirtime = ndncache.Time(5 * time.Millisecond)
)

func newAirMap(r *run, radio *Radio) *airMap {
	return &airMap{run: r, radio: radio, senders: make([]airSender, len(r.Nodes)), indexOf: map[squareID]int32{}}
}

func (m *airMap) add(now ndncache.Time, node, bytes int32, airtime ndncache.Time) {
	if now < m.run.Warmup {
		return
	}
	s := &m.senders[node]
	s.Bytes += int64(bytes)
	s.Airtime += airtime
	if now >= m.run.Duration || m.radio.IsCellular() || airtime == 0 {
		return
	}
	isDue := now-s.locatedAt >= locatedFor && s.sentThere+airtime >= locatedForAirtime
	if isFirst := s.sentThere == 0; isDue || isFirst {
		m.settle(s)
		s.square = m.squareOf(now, &m.run.nodes[node])
		s.locatedAt = now
	}
	s.sentThere += airtime
}

// settle gives a sender's square what it has sent there.
func (m *airMap) settle(s *airSender) {
	if s.sentThere > 0 && s.square != noSquare {
		m.squares[s.square].airtime += s.sentThere
	}
	s.sentThere = 0
}

func (m *airMap) squareOf(now ndncache.Time, n *node) int32 {
	if !n.spec.HasPosition() {
		return noSquare
	}
	place := n.place(now)
	side := float64(m.radio.Range) / squaresInRange
	id := squareID{x: int64(math.Floor(place.X / side)), y: int64(math.Floor(place.Y / side))}
	index, isKnown := m.indexOf[id]
	if !isKnown {
		index = int32(len(m.squares))
		m.indexOf[id] = index
		m.squares = append(m.squares, square{squareID: id, first: place})
	}
	return index
}

// mostBusyPlaces is how many the books keep.
const mostBusyPlaces = 5

// busiest returns the busiest places, two ranges apart at least.
func (m *airMap) busiest() (places []BusyPlace) {
	type spot struct {
		*square
		around ndncache.Time
	}
	for i := range m.senders {
		m.settle(&m.senders[i])
	}
	spots := make([]spot, len(m.squares))
	for i := range m.squares {
		spots[i] = spot{square: &m.squares[i], around: m.around(m.squares[i].squareID)}
	}
	slices.SortStableFunc(spots, func(a, b spot) int {
		return cmp.Or(cmp.Compare(b.around, a.around), cmp.Compare(b.airtime, a.airtime))
	})

	measured := float64(m.run.Duration - m.run.Warmup)
	for _, s := range spots {
		if len(places) == mostBusyPlaces || s.around == 0 {
			break
		}
		isNear := func(p BusyPlace) bool { return p.Point.Distance(s.first) < 2*m.radio.Range }
		if !slices.ContainsFunc(places, isNear) {
			places = append(places, BusyPlace{Link: m.radio.Link, Point: s.first, Share: float64(s.around) / measured})
		}
	}
	return places
}

// around sums the airtime of the squares whose middles are in range of one's.
func (m *airMap) around(middle squareID) (airtime ndncache.Time) {
	for dx := int64(-squaresInRange); dx <= squaresInRange; dx++ {
		for dy := int64(-squaresInRange); dy <= squaresInRange; dy++ {
			if dx*dx+dy*dy > squaresInRange*squaresInRange {
				continue
			}
			if index, isUsed := m.indexOf[squareID{x: middle.x + dx, y: middle.y + dy}]; isUsed {
				airtime += m.squares[index].airtime
			}
		}
	}
	return airtime
}

// closeAirBooks finds the busiest places on any radio, and what each node sent.
func (r *run) closeAirBooks() {
	for _, c := range r.carriers[:len(r.Radios)] {
		r.books.BusyPlaces = append(r.books.BusyPlaces, c.air.busiest()...)
		for node := range r.books.Nodes {
			sent := &r.books.Nodes[node].Sent
			sent.Bytes += c.air.senders[node].Bytes
			sent.Airtime += c.air.senders[node].Airtime
		}
	}
	places := r.books.BusyPlaces
	slices.SortStableFunc(places, func(a, b BusyPlace) int { return cmp.Compare(b.Share, a.Share) })
	r.books.BusyPlaces = places[:min(len(places), mostBusyPlaces)]
}
