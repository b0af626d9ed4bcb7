package enroute

import (
	"math/rand/v2"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

// Settings are those of [New].
type Settings struct {
	// Choose "every" keeps a copy at each stop, whatever the budget. "optimal" needs
	// the Hops and Stations sensors, and is "lt" without them or on too long a route.
	Choose string `key:"choose" default:"lt" oneof:"lt,slt,plt,random,every,optimal" help:"how the last hop picks the nodes that keep a file"`
	// Budget is θ. A consumer sends its own with each Interest, as its payment;
	// the last hop's own applies to an Interest without one.
	Budget *float64 `key:"budget" default:"3" min:"0" max:"1e6" help:"what a user pays for the copies of one file"`
	Price  float64  `key:"price" default:"1" min:"0.001" max:"1e6" help:"this node's price for a copy"`
	// Pricing "load" multiplies Price by Initial over the node's lifetime, so that room costs most where it is scarce.
	Pricing string `key:"pricing" default:"flat" oneof:"flat,load" help:"whether a busy store charges more"`
	// Personal is text that a component of a personal file's name starts with.
	// Other Data is cached everywhere. By default all Data is personal.
	Personal string        `key:"personal" help:"start of a name component that marks a personal file (default all Data)"`
	HoldFor  time.Duration `key:"hold" default:"2m" min:"1ms" max:"24h" help:"time that a passing file stays in temporary space"`
	Away     time.Duration `key:"away" default:"2m" min:"1ms" help:"with choose=optimal, the mean time until the user asks again"`
	estimators.LifetimeSettings
}

// New returns the policy, over an LRU store.
//
// Each node holds a passing file in temporary space. A message follows the file
// and gathers the lifetimes and prices of up to 64 stops. If the last hop cannot
// deliver, which its forwarder says by [ndncache.Cache.OnUndelivered], it chooses
// who keeps the file. Each keeper tells the post office, of which every station
// has a copy, and tells it again when the file has gone. A station that is asked
// for the file hints its Interest [ndncache.Toward] the nearest keeper, and
// otherwise lets it go to the source.
func New(node ndncache.Node, s Settings) (ndncache.Policy, error) {
	if err := settings.Complete(&s); err != nil {
		return ndncache.Policy{}, err
	}
	lifetime, err := estimators.Lifetime(s.LifetimeSettings)
	if err != nil {
		return ndncache.Policy{}, err
	}

	const (
		mostPassing = 256
		mostParked  = 4096
	)
	p := &policy{
		Settings: s,
		node:     node,
		lifetime: lifetime,
		rand:     node.Rand("enroute"),
		passing:  ndncache.NewTable[ndncache.Name, transfer](mostPassing),
		office:   ndncache.NewTable[ndncache.Name, record](mostParked),
	}
	return ndncache.Policy{
		Admitter:    p,
		Evictor:     replacement.LRU(),
		Estimators:  []ndncache.Estimator{lifetime},
		Coordinator: p,
	}, nil
}

type policy struct {
	Settings
	node     ndncache.Node
	lifetime ndncache.Estimator
	rand     *rand.Rand
	outbox   control.Outbox

	passing  *ndncache.Table[ndncache.Name, transfer]
	stranded []ndncache.Name // the files that could not be delivered
	claimed  []ndncache.Name // the files to store here
	sources  ndncache.PerEntry[ndncache.NodeID]
	office   *ndncache.Table[ndncache.Name, record]
}

func (p *policy) personal(name ndncache.Name) bool {
	for c := range name.Components() {
		if strings.HasPrefix(c.Value, p.Personal) {
			return true
		}
	}
	return false
}

// Admit refuses a personal file, which so goes to temporary space.
func (p *policy) Admit(_ ndncache.Time, arrival *ndncache.Arrival, _ *ndncache.Entry) bool {
	return !p.personal(arrival.Data.Name)
}

func (p *policy) Hold(now ndncache.Time, _ *ndncache.Arrival) ndncache.Time {
	return now.Add(p.HoldFor)
}

// Claim moves a file from temporary space to the store.
func (p *policy) Claim(ndncache.Time) (ndncache.Name, bool) {
	if len(p.claimed) == 0 {
		return ndncache.Name{}, false
	}
	name := p.claimed[0]
	p.claimed = p.claimed[1:]
	return name, true
}

func (p *policy) Observe(e ndncache.Event) {
	if !p.personal(e.Name) {
		return
	}
	switch e.Kind {
	case ndncache.Produced:
		p.answer(e.Now, e.Name, e.Interest, p.node.ID)
	case ndncache.Hit:
		p.answer(e.Now, e.Name, e.Interest, *p.sources.At(e.Entry))
	case ndncache.Arrived:
		p.noteDelivery(e.Name)
		if e.Interest != nil {
			p.relay(e.Now, e.Name, e.Interest, e.Data.From)
		}
	case ndncache.Undelivered:
		p.strand(e.Now, e.Name)
	case ndncache.Inserted:
		*p.sources.At(e.Entry) = p.node.ID
		if !e.Entry.Own() {
			p.announce(e.Now, e.Name, e.Entry)
		}
	case ndncache.Evicted, ndncache.Erased:
		p.withdraw(e.Now, e.Name)
	default:
	}
}

func (p *policy) Receive(now ndncache.Time, from ndncache.NodeID, message []byte, _ ndncache.Sender) error {
	kind := control.KindOf(message)
	r := control.NewReader(message, kind)
	switch kind {
	case control.Route:
		return p.receiveRoute(now, &r)
	case control.Keep:
		return p.receiveKeep(&r)
	case control.Parked:
		return p.receiveParked(from, &r)
	case control.Gone:
		return p.receiveGone(from, &r)
	default:
		return control.ErrMalformed
	}
}

func (p *policy) Tick(now ndncache.Time, out ndncache.Sender) ndncache.Time {
	next := p.parkStranded(now)
	p.outbox.Flush(out)
	return next
}
