package admission

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
)

// EgoBetweennessSettings are the settings of [EgoBetweenness].
type EgoBetweennessSettings struct {
	Period time.Duration `key:"period" default:"10s" min:"10ms" max:"24h" help:"time between broadcasts of the neighbour list"`
}

// EgoBetweenness places copies as [Betweenness] does, with the centrality of
// the node among its neighbours and the links between them.
//
// The result is also a [ndncache.Coordinator]: each node broadcasts its list
// of neighbours, of which 64 count. A neighbour whose list has not been heard
// is taken to have no other links.
//
// Source: Chai et al., "Cache 'less for more' in information-centric
// networks", IFIP Networking 2012.
func EgoBetweenness(node ndncache.Node, s EgoBetweennessSettings) (ndncache.Admitter, error) {
	if err := settings.Complete(&s); err != nil {
		return nil, err
	}
	return &egoBetweenness{
		central: central{hasStore: node.Capacity > 0},
		period:  s.Period,
		sense:   node.Sensors.Neighbours,
		rand:    node.Rand("egobetw"),
		lists:   ndncache.NewTable[ndncache.NodeID, neighbourList](2 * mostNeighbours),
	}, nil
}

const mostNeighbours = 64

type neighbourList struct {
	ids   [mostNeighbours]ndncache.NodeID
	count int
	heard ndncache.Time
}

type egoBetweenness struct {
	central
	period     time.Duration
	sense      func(ndncache.Time, []ndncache.NodeID) []ndncache.NodeID
	rand       *rand.Rand
	lists      *ndncache.Table[ndncache.NodeID, neighbourList]
	neighbours []ndncache.NodeID
	message    []byte
}

func (e *egoBetweenness) Receive(now ndncache.Time, from ndncache.NodeID, message []byte, _ ndncache.Sender) error {
	r := control.NewReader(message, control.Neighbours)
	list := neighbourList{heard: now, count: r.Count(mostNeighbours)}
	for i := range list.count {
		list.ids[i] = r.Node()
	}
	if err := r.End(); err != nil {
		return err
	}
	*e.lists.Put(from) = list
	return nil
}

func (e *egoBetweenness) Tick(now ndncache.Time, out ndncache.Sender) ndncache.Time {
	if e.sense == nil {
		return ndncache.Never
	}

	e.senseNeighbours(now)
	e.centrality = egoCentrality(e.links(now))
	if len(e.neighbours) > 1 {
		e.broadcastNeighbours(out)
	}

	jitter := time.Duration(e.rand.Int64N(int64(e.period / 2)))
	return now.Add(e.period*3/4 + jitter)
}

// senseNeighbours keeps the lowest IDs, in order.
func (e *egoBetweenness) senseNeighbours(now ndncache.Time) {
	all := e.sense(now, e.neighbours[:0])
	slices.Sort(all)
	e.neighbours = all[:min(len(all), mostNeighbours)]
}

func (e *egoBetweenness) broadcastNeighbours(out ndncache.Sender) {
	w := control.NewWriter(e.message, control.Neighbours)
	w = w.Uint(uint64(len(e.neighbours)))
	for _, id := range e.neighbours {
		w = w.Uint(uint64(id))
	}
	e.message = w
	out.Send(ndncache.Everyone, w)
}

// links returns, for each neighbour, the set of neighbours it is linked to, with a bit for each.
func (e *egoBetweenness) links(now ndncache.Time) []uint64 {
	listLifetime := 2 * e.period
	linked := make([]uint64, len(e.neighbours))
	for i, id := range e.neighbours {
		list := e.lists.Get(id)
		if list == nil || now.Sub(list.heard) > listLifetime {
			continue
		}
		for _, other := range list.ids[:list.count] {
			j, found := slices.BinarySearch(e.neighbours, other)
			if found && j != i {
				linked[i] |= 1 << j
				linked[j] |= 1 << i
			}
		}
	}
	return linked
}

// egoCentrality sums, over the pairs of neighbours with no direct link, the
// ego's share of the two-hop paths between them.
func egoCentrality(linked []uint64) float64 {
	sum := 0.0
	for i := range linked {
		for j := range i {
			direct := linked[i]&(1<<j) != 0
			if direct {
				continue
			}
			otherPaths := bits.OnesCount64(linked[i] & linked[j])
			sum += 1 / float64(1+otherPaths)
		}
	}
	return sum
}
