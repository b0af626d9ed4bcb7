package enroute

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/tags"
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
	const mostPassing, mostParked = 256, 4096
	p := &policy{
		Settings: s, node: node, lifetime: lifetime, rand: node.Rand("enroute"),
		passing: ndncache.NewTable[ndncache.Name, transfer](mostPassing), office: ndncache.NewTable[ndncache.Name, record](mostParked),
	}
	return ndncache.Policy{Admitter: p, Evictor: replacement.LRU(), Estimators: []ndncache.Estimator{lifetime}, Coordinator: p}, err
}

type policy struct {
	Settings
	node     ndncache.Node
	lifetime ndncache.Estimator
	rand     *rand.Rand
	outbox   control.Outbox
	passing  *ndncache.Table[ndncache.Name, transfer]
	// stranded are the files that could not be delivered, and claimed those to store here.
	stranded, claimed []ndncache.Name
	sources           ndncache.PerEntry[ndncache.NodeID]
	office            *ndncache.Table[ndncache.Name, record]
}

const (
	mostStops = 64
	// routeWait is how long the last hop waits for the route, which travels behind the file.
	routeWait = time.Second
	// paymentUnit is the part of the budget's unit in which a payment is sent.
	paymentUnit = 1e-3
)

// A transfer is a file that passes this node.
type transfer struct {
	source, downstream ndncache.NodeID
	route              []Stop
	budget             float64
	// arrived is set from the coming of the file until the route has followed it.
	arrived, routed, lastHop bool
	decideAt                 ndncache.Time
}

func (p *policy) personal(name ndncache.Name) bool {
	for c := range name.Components() {
		if strings.HasPrefix(c.Value, p.Personal) {
			return true
		}
	}
	return false
}

func (p *policy) Admit(_ ndncache.Time, arrival *ndncache.Arrival, _ *ndncache.Entry) bool {
	return !p.personal(arrival.Data.Name)
}

func (p *policy) Hold(now ndncache.Time, _ *ndncache.Arrival) ndncache.Time {
	return now.Add(p.HoldFor)
}

func (p *policy) Claim(ndncache.Time) (name ndncache.Name, claimed bool) {
	if len(p.claimed) > 0 {
		name, p.claimed, claimed = p.claimed[0], p.claimed[1:], true
	}
	return name, claimed
}

func (p *policy) stop(now ndncache.Time) Stop {
	seconds := p.lifetime.Estimate(now, ndncache.Name{})
	s := Stop{p.node.ID, time.Duration(min(seconds, 1e9) * 1e9), p.Price}
	if p.Pricing == "load" {
		s.Cost *= p.Initial.Seconds() / max(seconds, 1e-3)
	}
	s.Cost = float64(float32(s.Cost)) // what the others will read
	return s
}

func (p *policy) Observe(e ndncache.Event) {
	if !p.personal(e.Name) {
		return
	}
	switch e.Kind {
	case ndncache.Produced:
		p.pass(e, p.node.ID, true)
	case ndncache.Hit:
		p.pass(e, *p.sources.At(e.Entry), true)
	case ndncache.Arrived:
		if p.noteDelivery(e.Name); e.Interest != nil {
			p.pass(e, e.Data.From, false)
		}
	case ndncache.Undelivered:
		if t := p.passing.Get(e.Name); t != nil && t.decideAt == 0 && len(p.stranded) < mostStops {
			if t.decideAt = max(1, e.Now); !t.routed {
				t.decideAt = e.Now.Add(routeWait)
			}
			p.stranded = append(p.stranded, e.Name)
			p.node.Wake(t.decideAt)
		}
	case ndncache.Inserted:
		if *p.sources.At(e.Entry) = p.node.ID; !e.Entry.Own() {
			p.announce(e)
		}
	case ndncache.Evicted, ndncache.Erased:
		p.withdraw(e.Now, e.Name)
	default:
	}
}

// pass notes a file on its way. The node that answers starts the route.
func (p *policy) pass(e ndncache.Event, source ndncache.NodeID, answers bool) {
	t := p.passing.Put(e.Name)
	if answers || !t.routed || t.arrived || t.lastHop {
		*t = transfer{source: source, route: t.route[:0], routed: answers}
	}
	t.arrived, t.downstream, t.budget = true, e.Interest.From, *p.Budget
	if t.lastHop = e.Interest.Hops == 0; !t.lastHop && p.node.Sensors.Hops != nil {
		_, wired := p.node.Sensors.Hops(p.node.ID, t.downstream)
		t.lastHop = !wired
	}
	if payment, paid := e.Interest.Tags.Get(tags.Payment); paid {
		t.budget = float64(payment) * paymentUnit
	}
	p.sendRoute(e.Now, e.Name, t)
}

// sendRoute sends the route on, once both it and the file have come.
func (p *policy) sendRoute(now ndncache.Time, name ndncache.Name, t *transfer) {
	if !t.arrived || !t.routed || t.lastHop {
		return
	}
	p.outbox.Add(t.downstream, control.Route, func(w control.Writer) control.Writer {
		w = w.Name(name).Uint(uint64(t.source)).Uint(uint64(len(t.route)))
		for _, s := range t.route {
			w = w.Uint(uint64(s.Node)).Float(s.Lifetime.Seconds()).Float(s.Cost)
		}
		return w
	})
	t.arrived, t.routed = false, false
	p.node.Wake(now)
}

func (p *policy) receiveRoute(now ndncache.Time, r *control.Reader) error {
	name, source, route := r.Name(), r.Node(), make([]Stop, r.Count(mostStops))
	for i := range route {
		route[i] = Stop{r.Node(), time.Duration(min(r.Float(), 1e9) * 1e9), r.Float()}
		r.Require(route[i].Node < ndncache.AllStations)
	}
	if err := r.End(); err != nil {
		return err
	}
	t := p.passing.Put(name)
	t.source, t.route, t.routed = source, p.withSelf(now, route), true
	p.sendRoute(now, name, t)
	return nil
}

func (p *policy) withSelf(now ndncache.Time, route []Stop) []Stop {
	if p.node.Capacity == 0 {
		return route
	}
	return append(route[max(0, len(route)+1-mostStops):], p.stop(now))
}

func (p *policy) Receive(now ndncache.Time, from ndncache.NodeID, message []byte, _ ndncache.Sender) error {
	kind := control.KindOf(message)
	r := control.NewReader(message, kind)
	switch kind {
	case control.Route:
		return p.receiveRoute(now, &r)
	case control.Keep:
		name := r.Name()
		if r.End() == nil {
			p.claimed = append(p.claimed, name)
		}
		return r.End()
	default:
		return p.receiveNotice(from, kind, &r)
	}
}

func (p *policy) Tick(now ndncache.Time, out ndncache.Sender) ndncache.Time {
	next := ndncache.Never
	p.stranded = slices.DeleteFunc(p.stranded, func(name ndncache.Name) bool {
		t := p.passing.Get(name)
		if t != nil && t.decideAt > now {
			next = min(next, t.decideAt)
			return false
		}
		if t != nil && t.decideAt != 0 {
			p.park(now, name, t)
		}
		return true
	})
	p.outbox.Flush(out)
	return next
}

// park is the last hop's choice. Copies that the post office knows of count against the budget.
func (p *policy) park(now ndncache.Time, name ndncache.Name, t *transfer) {
	route, budget := slices.Clone(t.route), t.budget
	if !t.routed {
		route = p.withSelf(now, route)
	}
	if known := p.office.Get(name); known != nil {
		budget -= total(known.copies)
		route = slices.DeleteFunc(route, func(s Stop) bool { return known.index(s.Node) >= 0 })
	}
	for _, s := range p.choose(route, budget, t.source) {
		if s.Node == p.node.ID {
			p.claimed = append(p.claimed, name)
		} else {
			p.outbox.Add(s.Node, control.Keep, func(w control.Writer) control.Writer { return w.Name(name) })
		}
	}
}

func (p *policy) choose(route []Stop, budget float64, source ndncache.NodeID) []Stop {
	switch sensors := p.node.Sensors; {
	case p.Choose == "slt":
		return SLT(route, budget)
	case p.Choose == "plt":
		return PLT(route, budget, p.rand)
	case p.Choose == "random":
		return Random(route, budget, p.rand)
	case p.Choose == "every":
		return route
	case p.Choose == "optimal" && sensors.Hops != nil && sensors.Stations != nil:
		within := func(d time.Duration) float64 { return -math.Expm1(-float64(d) / float64(p.Away)) }
		if chosen, _, err := Optimal(route, budget, Return{source, sensors.Stations(), p.hops, within}); err == nil {
			return chosen
		}
	}
	return LT(route, budget)
}
