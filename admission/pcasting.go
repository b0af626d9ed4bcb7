package admission

import (
	"errors"
	"math/rand/v2"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
)

// PCastingSettings are the weights of [PCasting].
type PCastingSettings struct {
	Battery   *float64 `key:"battery" default:"1" min:"0" max:"1000" try:"0,1" help:"weight of the charge left"`
	Room      *float64 `key:"room" default:"1" min:"0" max:"1000" try:"1,10" help:"weight of the store's free share"`
	Freshness *float64 `key:"freshness" default:"1" min:"0" max:"1000" help:"weight of the freshness left"`
}

// PCasting admits with a chance that is the mean of the battery's charge, the
// store's free share and the share of the Data's freshness that is left.
//
// This is our reading of an outline. A node without a Battery sensor counts as
// fully charged, and Data without a production time tag as new.
//
// Source: Hail et al., "Caching in named data networking for the wireless
// Internet of Things", RIoT 2015.
func PCasting(node ndncache.Node, s PCastingSettings) (ndncache.Admitter, error) {
	if err := settings.Complete(&s); err != nil {
		return nil, err
	}
	if *s.Battery+*s.Room+*s.Freshness == 0 {
		return nil, errNoWeight
	}
	return &pCasting{weights: s, node: node, rand: node.Rand("pcasting")}, nil
}

var errNoWeight = errors.New("the weights are all 0; raise at least one")

type pCasting struct {
	productionTimes
	weights PCastingSettings
	node    ndncache.Node
	used    int
	rand    *rand.Rand
}

// cost is how much of the node's capacity a packet takes.
func cost(node *ndncache.Node, size int) int {
	if node.InBytes {
		return max(1, size)
	}
	return 1
}

func (p *pCasting) Observe(e ndncache.Event) {
	p.noteProductionTime(e)
	switch {
	case e.Kind == ndncache.Inserted:
		p.used += cost(&p.node, e.Entry.Size())
	case e.Kind.Removes():
		p.used -= cost(&p.node, e.Entry.Size())
	}
}

func (p *pCasting) TagInterest(ndncache.Time, *ndncache.Interest) {}

func (p *pCasting) TagData(now ndncache.Time, data *ndncache.Data, _ *ndncache.Interest, entry *ndncache.Entry) {
	p.tagProductionTime(now, data, entry)
}

func (p *pCasting) Admit(now ndncache.Time, arrival *ndncache.Arrival, victim *ndncache.Entry) bool {
	battery := 1.0
	if read := p.node.Sensors.Battery; read != nil {
		battery = read(now)
	}

	room := 0.0
	if victim == nil {
		occupancy := float64(p.used) / float64(max(1, p.node.Capacity))
		room = max(0, 1-occupancy)
	}

	produced := productionTime(now, arrival.Data)
	fresh := max(0, freshness(now, produced, arrival.Data.Freshness))

	w := &p.weights
	weighted := *w.Battery*battery + *w.Room*room + *w.Freshness*fresh
	chance := weighted / (*w.Battery + *w.Room + *w.Freshness)
	return p.rand.Float64() < chance
}
