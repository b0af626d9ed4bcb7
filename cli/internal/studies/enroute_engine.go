package studies

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
	"github.com/ndnroam/ndnroam/replay"
	"github.com/ndnroam/ndnroam/traceio"
)

// The paper's set-up, as a scenario. Each router has an access point with no store,
// and a user beside that. In each trial a visitor asks for a file at one access
// point, and leaves before it comes. The user at another then asks at each request time.
//
// Lifetimes are real, as equation 2 has them: other contents come to each store
// at a rate in proportion to its traffic, and push the files out.
const (
	storeSlots = 20
	// otherContents is the number from which each router draws its other contents.
	otherContents = 500
	// trialSpacing keeps the files to about 2% of what comes to a store.
	trialSpacing = 20 // seconds
	// settlingTime is for the policy to measure its lifetimes, before the first trial.
	settlingTime = 4000 // seconds

	accessSpacing = 100 // metres
	radioDelay    = 100 * time.Millisecond
	// visitorStays is long enough for an Interest to cross the radio, and too short for its Data to cross back.
	visitorStays = 0.15 // seconds
	// accessHops are those between a user and its router, which the paper does not count.
	accessHops = 2
)

// A batch is some trials, loaded as one replay.
type batch struct {
	*replay.Replay
	// journeys lack their sources, which the replay deals out.
	journeys []journey
}

func fileName(trial int) ndncache.Name {
	return ndncache.MustParseName(fmt.Sprintf("/mail-%d/file", trial))
}

func (e *enrouteLab) loadBatch(kind lifetimeKind, seed uint64) batch {
	random := rand.New(rand.NewPCG(seed, journeyStream))
	routers := int32(len(e.backbone.nodes))
	journeys := make([]journey, e.batchSize)
	for i := range journeys {
		journeys[i] = journey{oldPlace: random.Int32N(routers), newPlace: random.Int32N(routers)}
	}

	folder := must(os.MkdirTemp("", "ndnroam-enroute"))
	defer os.RemoveAll(folder)
	visitors := filepath.Join(folder, "visitors.csv")
	requests := filepath.Join(folder, "requests.csv")
	check(os.WriteFile(visitors, visitorTrace(journeys), 0o600))
	check(os.WriteFile(requests, requestLog(journeys), 0o600))
	return batch{Replay: e.load(e.backboneScenario(kind, visitors, requests)), journeys: journeys}
}

func trialStart(trial int) float64 { return float64(settlingTime + trial*trialSpacing) }

func visitorTrace(journeys []journey) []byte {
	trace := []byte("id,time,x,y\n")
	for trial, j := range journeys {
		x := j.oldPlace * accessSpacing
		trace = fmt.Appendf(trace, "visitor-%d,%v,%d,1\n", trial, trialStart(trial)-1, x)
		trace = fmt.Appendf(trace, "visitor-%d,%v,%d,1\n", trial, trialStart(trial)+visitorStays, x)
	}
	// A replay starts with the first fix, so one node is there at 0, out of everyone's reach.
	return fmt.Appendf(trace, "clock,0,0,%d\nclock,1,0,%d\n", accessSpacing, accessSpacing)
}

func requestLog(journeys []journey) []byte {
	log := []byte("time,node,name\n")
	for trial, j := range journeys {
		log = fmt.Appendf(log, "%v,visitor-%d,%v\n", trialStart(trial), trial, fileName(trial))
		for _, after := range requestTimes {
			log = fmt.Appendf(log, "%v,%d,%v\n", trialStart(trial)+after, j.newPlace, fileName(trial))
		}
	}
	return log
}

func (e *enrouteLab) backboneScenario(kind lifetimeKind, visitors, requests string) replay.Scenario {
	var places [][]float64
	for router := range e.backbone.nodes {
		places = append(places, []float64{float64(router * accessSpacing), 0})
	}
	radio := []string{"radio"}
	leaf := []string{"leaf"}
	s := replay.Scenario{
		Radios: []replay.Radio{{Name: radio[0], Standard: "ideal", Range: accessSpacing / 10, Delay: new(radioDelay)}},
		// The routers come first, so that their IDs are their numbers in the graph.
		Groups: []replay.Group{
			{Name: "routers", TransitStub: new(publishedGraph), Store: storeSlots},
			{Name: "access", At: places, Radios: radio, Roles: []string{"station"}},
			{Name: "users", At: places, Radios: radio, Roles: leaf},
			{Name: "visitors", Trace: []string{visitors}, Options: traceio.Options{Units: "metres"}, Radios: radio, Roles: leaf},
		},
		Wires:    []replay.Wires{{From: "access", To: "routers", Pattern: "attach"}},
		Contents: []replay.Contents{{Name: "mail", Count: 1, Producers: []string{"routers"}}},
		Requests: []replay.Requests{{
			Contents:  "mail",
			Consumers: []string{"users", "visitors"},
			Log:       requests,
			Retry:     time.Second, // for the rare Interest that is sent to a copy just as it goes
		}},
		Forwarding: replay.Forwarding{Strategy: "shortest", HopLimit: 1},
	}
	for router, lifetime := range e.backbone.lifetimes {
		addOtherContents(&s, strconv.Itoa(router), lifetime, kind)
	}
	return s
}

// addOtherContents has a router fetch contents from its access point, at the rate that gives a copy some lifetime.
// Under FIFO and even arrivals that lifetime is fixed. Under random eviction and Poisson arrivals it is exponential.
func addOtherContents(s *replay.Scenario, router string, lifetime float64, kind lifetimeKind) {
	arrivals := "poisson"
	arrivalsToEvict := float64(storeSlots)
	if !kind.exponential {
		arrivals = "periodic"
		arrivalsToEvict -= 0.5 // since a file comes midway between two, on average
	}
	const missRatio = 1 - float64(storeSlots)/otherContents

	class := "other" + router
	s.Contents = append(s.Contents, replay.Contents{Name: class, Count: otherContents, Producers: []string{"access/" + router}})
	s.Requests = append(s.Requests, replay.Requests{
		Contents:  class,
		Consumers: []string{"routers/" + router},
		Rate:      arrivalsToEvict / lifetime / missRatio,
		Arrivals:  arrivals,
		Zipf:      new(0.0),
	})
}

// A batchOutcome is what the users of a batch saw, by trial.
type batchOutcome struct {
	journeys []journey
	hops     []hopsByTime
}

// playBatch runs a policy through the engine, and watches what comes to the users.
func (e *enrouteLab) playBatch(b batch, kind lifetimeKind, build ndncache.Builder, seed uint64) batchOutcome {
	sources := map[ndncache.Name]int32{}
	answers := map[ndncache.Name][]float64{}
	watcher := func(node ndncache.Node) ndncache.Observer {
		isRouter := node.Capacity > 0
		return observerFunc(func(event ndncache.Event) {
			switch {
			case isRouter && event.Kind == ndncache.Produced:
				sources[event.Name] = int32(node.ID)
			case !isRouter && !node.Station && event.Kind == ndncache.Arrived:
				answers[event.Name] = append(answers[event.Name], float64(event.Data.Hops)-accessHops)
			}
		})
	}
	e.runOne(b.Replay, replay.Policy{Build: watched(kind.withItsEvictor(build), watcher)}, seed)

	var o batchOutcome
	for trial, j := range b.journeys {
		name := fileName(trial)
		if len(answers[name]) != len(requestTimes) {
			check(fmt.Errorf("%v came %d times for %d requests", name, len(answers[name]), len(requestTimes)))
		}
		j.source = sources[name]
		o.journeys = append(o.journeys, j)
		o.hops = append(o.hops, hopsByTime(answers[name]))
	}
	return o
}

// withItsEvictor replaces LRU, under which each request of a trial would lengthen the copy's life for the next.
func (kind lifetimeKind) withItsEvictor(build ndncache.Builder) ndncache.Builder {
	return func(node ndncache.Node) (ndncache.Policy, error) {
		policy, err := build(node)
		policy.Evictor = replacement.FIFO()
		if kind.exponential {
			policy.Evictor = replacement.Random(node)
		}
		return policy, err
	}
}

// spec has a long memory, since the lifetimes never change.
func (p placement) spec() string {
	return fmt.Sprintf("enroute:personal=mail,memory=0.999,away=%v,choose=%s,budget=%d", meanAbsence, p.strategy, p.copies)
}

func (e *enrouteLab) wrongPolicies() []*control {
	return []*control{{name: "chance", does: "picks a file's keepers at random", inPlaceOf: choosingAtRandom}}
}

func choosingAtRandom(spec string) ndncache.Builder {
	for _, strategy := range proposedStrategies {
		if before, after, found := strings.Cut(spec, "choose="+strategy+","); found {
			return entrant{spec: before + "choose=" + randomStops + "," + after}.builder()
		}
	}
	return nil
}
