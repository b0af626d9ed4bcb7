package replay

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/buildings"
	"github.com/ndnroam/ndnroam/internal/graph"
	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/internal/progress"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/event"
	"github.com/ndnroam/ndnroam/traceio"
)

// maxPackets limits the requests, beacons, hellos or uplink slots that one setting may call for.
const maxPackets = 1e10

// A loader builds a Replay from its own copy of a Scenario.
type loader struct {
	Scenario
	*Replay
	ctx context.Context
	// written is the scenario as it was given, with no defaults or assumptions.
	written Scenario

	// What the traces gave.
	sources  []*source
	sourceOf []*source // by group; nil for one without a trace
	logs     []*source // by requests; nil for those that are drawn
	// dealtOptions has those of each group that has become a log to deal, by its file.
	dealtOptions map[string]traceio.Options
	span         geo.Seconds

	// What later steps look up.
	members    [][]int32 // by group
	listed     map[listedNode]int32
	topologies map[int]graph.Graph // by group
	models     []*channel.Model    // by radio; nil for a disc
	// mastGroup is nil unless a cellular link was assumed.
	mastGroup *int
	// city is nil if no buildings are known.
	city *buildings.City

	// What the estimate of the memory goes by.
	contactCosts footprint // by radio
	volumes      []volume  // by requests
	// release gives up the memory that the present step has claimed.
	release func()
}

// Load checks a scenario, reads its traces and finds their contacts. It refuses
// one that would not fit in the memory that the process may have, before the work is done.
func Load(ctx context.Context, s Scenario) (*Replay, error) {
	l, err := loadBy(ctx, s, (*loader).load)
	if err != nil {
		return nil, err
	}
	return l.Replay, nil
}

// loadBy does some work with a new loader, within the memory that the process may have.
func loadBy(ctx context.Context, s Scenario, work func(*loader) error) (*loader, error) {
	var l *loader
	err := memory.Guard(ctx, func(ctx context.Context) error {
		l = newLoader(ctx, s)
		return work(l)
	})
	if err != nil {
		const remedy = "narrow the window with from and to, or use fewer nodes or a smaller range"
		return nil, withRemedy(s.locate(err), "loading the scenario", remedy)
	}
	return l, nil
}

func (l *loader) load() error {
	if err := l.makeWhole(); err != nil {
		return err
	}
	// The estimate of the memory gets better as the world is built.
	return l.take(
		l.modelRadios,
		l.forecastGenerated,
		l.addNodes,
		l.addBuildings,
		l.measureTraffic,
		l.checkMemory,
		l.addRadios,
		l.addWires,
		l.addContents,
		l.addRequests,
		l.describeDemands,
		l.addBeacons,
		l.addUplink,
		l.addForwarding,
		l.checkGoal,
		l.checkMemory,
		l.finish,
		l.review,
	)
}

// makeWhole fills in what the scenario lacks. Each round of assumptions leaves defaults to fill in.
func (l *loader) makeWhole() error {
	return l.take(
		l.takeLogsToDeal,
		l.assumeCity,
		l.complete,
		l.readTraces,
		l.align,
		l.readDealtLogs,
		l.reviewSources,
		l.assumeRest,
		l.complete,
		l.completeTerms,
		l.checkParts,
		l.giveNames,
		l.checkMemory,
	)
}

// take takes steps in order, until one fails.
func (l *loader) take(steps ...func() error) error {
	for _, step := range steps {
		if err := l.ctx.Err(); err != nil {
			return err
		}
		err := step()
		l.dropClaim()
		if err != nil {
			return err
		}
	}
	return nil
}

func newLoader(ctx context.Context, s Scenario) *loader {
	// Empty lists are not nil, so that JSON has them as lists.
	summary := Summary{Name: s.Name, Goal: s.Goal, Assumed: []string{}, Dropped: map[string]int{}, Notes: []string{}}
	if s.origin != nil && s.origin.guessed {
		const note = " is not in Unicode and was read as Windows-1252; if its names look wrong, save it as UTF-8"
		summary.Notes = append(summary.Notes, s.origin.name+note)
	}
	return &loader{
		Scenario:     s,
		Replay:       &Replay{summary: summary},
		ctx:          ctx,
		written:      s,
		listed:       map[listedNode]int32{},
		dealtOptions: map[string]traceio.Options{},
		topologies:   map[int]graph.Graph{},
	}
}

// warn notes for the summary that the results may not mean what they seem to.
func (l *loader) warn(format string, args ...any) {
	warning := fmt.Sprintf(format, args...)
	l.summary.Notes = append(l.summary.Notes, warning)
	l.summary.Warnings = append(l.summary.Warnings, warning)
}

// warnOnce is warn for what several tables may each give cause to say.
func (l *loader) warnOnce(format string, args ...any) {
	if !slices.Contains(l.summary.Warnings, fmt.Sprintf(format, args...)) {
		l.warn(format, args...)
	}
}

// complete checks the settings, and fills in their defaults.
func (l *loader) complete() error {
	if l.Assume != nil {
		l.Assume = new(*l.Assume) // the caller's stays as it was
		if err := settings.Complete(l.Assume); err != nil {
			return err
		}
	}
	if err := settings.Complete(&l.Scenario); err != nil {
		return err
	}
	return l.completeChannels()
}

// checkParts refuses a scenario with no nodes or no traffic.
func (l *loader) checkParts() error {
	if len(l.Groups) == 0 {
		return settings.Errorf("groups", `the scenario has no nodes; add a [[groups]] table ("ndnroam init" prints an example)`)
	}
	hasTraffic := len(l.Requests) > 0 || len(l.Beacons) > 0 || l.Uplink != nil
	if !hasTraffic {
		return settings.Errorf("requests",
			"nobody asks for anything; add a [[requests]] table, or an [assume] table to have one made")
	}
	return nil
}

// checkLoad refuses a setting that would have some nodes send more than any run could finish.
func (l *loader) checkLoad(at string, nodes int, perSecond float64) error {
	total := float64(nodes) * perSecond * float64(l.span)
	if total > maxPackets {
		return settings.Errorf(at,
			"this makes %.2g in all, and the limit is %g; make fewer, or shorten the replay", total, float64(maxPackets))
	}
	return nil
}

func (l *loader) finish() error {
	w := &l.world
	w.Groups = len(l.Groups)
	w.ByNode = l.ByNode
	w.Duration = event.TimeAt(l.span)
	w.Warmup = ndncache.Time(l.Warmup)
	if w.Warmup >= w.Duration {
		return settings.Errorf("warmup", "%v leaves nothing of a replay of %v; shorten it", l.Warmup, time.Duration(w.Duration))
	}
	l.summary.Duration = l.span
	l.summary.Warmup = geo.Seconds(l.Warmup.Seconds())

	wired := wiredGraph(w)
	projection := l.projection // so that the world does not keep the loader alive
	w.Routing = engine.NewRouting(wired, w.Nodes)
	w.Survey = sync.OnceValue(func() *geo.Density { return survey(w, projection) })
	w.ContentOf = sync.OnceValue(w.Catalogue.Index)
	w.Centrality = centralityOf(l.ctx, wired)
	return nil
}

// centralityOf needs the context only for its listener, since on a large network the work takes minutes.
func centralityOf(ctx context.Context, wired graph.Graph) func() []float64 {
	return sync.OnceValue(func() []float64 {
		show, end := progress.Begin(ctx, "finding the betweenness")
		defer end()
		return wired.BetweennessShown(show)
	})
}
