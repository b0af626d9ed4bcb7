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
		period:  s.Period, sense: node.Sensors.Neighbours, rand: node.Rand("egobetw"),
		lists: ndncache.NewTable[ndncache.NodeID, neighbourList](2 * mostNeighbours),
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
	e.neighbours = e.sense(now, e.neighbours[:0])
	slices.Sort(e.neighbours)
	e.neighbours = e.neighbours[:min(len(e.neighbours), mostNeighbours)]
	e.centrality = egoCentrality(e.links(now))
	if len(e.neighbours) > 1 {
		w := control.NewWriter(e.message, control.Neighbours).Uint(uint64(len(e.neighbours)))
		for _, id := range e.neighbours {
			w = w.Uint(uint64(id))
		}
		e.message = w
		out.Send(ndncache.Everyone, w)
	}
	return now.Add(e.period*3/4 + time.Duration(e.rand.Int64N(int64(e.period/2))))
}

// links returns, for each neighbour, the set of neighbours it is linked to.
func (e *egoBetweenness) links(now ndncache.Time) []uint64 {
	linked := make([]uint64, len(e.neighbours))
	for i, id := range e.neighbours {
		list := e.lists.Get(id)
		if list == nil || now.Sub(list.heard) > 2*e.period {
			continue
		}
		for _, other := range list.ids[:list.count] {
			if j, found := slices.BinarySearch(e.neighbours, other); found && j != i {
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
			if linked[i]&(1<<j) == 0 {
				sum += 1 / float64(1+bits.OnesCount64(linked[i]&linked[j]))
			}
		}
	}
	return sum
}
