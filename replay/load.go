package replay

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/graph"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/suggest"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/link"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// A Replay is a scenario with its traces read and its contacts found. It may
// be run from several goroutines at once.
type Replay struct {
	world   engine.World
	summary Summary
	ranges  []geo.Metres // by radio
}

// A Summary says what a replay is made of.
type Summary struct {
	Name string `json:"name"`
	// Synthetic is set if any tracks were generated.
	Synthetic bool `json:"synthetic"`
	// Start is the time of day, or the reading of the traces' clock, at which the replay starts.
	Start    string         `json:"start"`
	Duration geo.Seconds    `json:"duration_s"`
	Warmup   geo.Seconds    `json:"warmup_s"`
	Groups   []GroupSummary `json:"groups"`
	Contacts int            `json:"contacts"`
	// Assumed lists what [Scenario.Assume] filled in.
	Assumed []string `json:"assumed"`
	// Dropped and Notes are those of the traces; see [traceio.Trace].
	Dropped map[string]int `json:"dropped"`
	Notes   []string       `json:"notes"`
}

// A GroupSummary gives the size of one group.
type GroupSummary struct {
	Name  string `json:"name"`
	Nodes int    `json:"nodes"`
}

// Summary describes the replay.
func (r *Replay) Summary() Summary { return r.summary }

// Window returns the same replay, measured only from one time to another. What comes before is its warm-up.
func (r *Replay) Window(from, until geo.Seconds) (*Replay, error) {
	if !(from >= 0 && from < until && until <= r.summary.Duration) {
		return nil, fmt.Errorf("the window from %v to %v s is not within the replay's %v s", from, until, r.summary.Duration)
	}
	window := *r
	window.world.Warmup, window.world.Duration, window.summary.Warmup, window.summary.Duration = link.At(from), link.At(until), from, until
	return &window, nil
}

// A loader builds a Replay.
type loader struct {
	Scenario
	*Replay
	ctx context.Context

	sources    []*source
	sourceOf   []*source // by group; nil for one without a trace
	logs       []*source // by requests
	projection *geo.Projection
	span       geo.Seconds
	members    [][]int32 // by group
	listed     map[listedNode]int32
	classes    []workload.Class
	topologies map[int]graph.Graph // by group
}

// Load checks a scenario, reads its traces and finds their contacts.
func Load(ctx context.Context, s Scenario) (*Replay, error) {
	l := &loader{Scenario: s, Replay: new(Replay), ctx: ctx, listed: map[listedNode]int32{}, topologies: map[int]graph.Graph{}}
	l.summary = Summary{Name: s.Name, Assumed: []string{}, Dropped: map[string]int{}, Notes: []string{}}
	if s.origin != nil && s.origin.guessed {
		l.summary.Notes = append(l.summary.Notes, s.origin.name+" is not in Unicode and was read as Windows-1252; if its names look wrong, save it as UTF-8")
	}
	for _, step := range []func() error{
		l.assumeCity, l.complete, l.readTraces, l.align, l.assumeRest, l.complete, l.checkNames,
		l.addNodes, l.addRadios, l.addWires, l.addContents, l.addRequests, l.addBeacons, l.addUplink, l.addForwarding, l.finish,
	} {
		if err := cmp.Or(ctx.Err(), step()); err != nil {
			return nil, s.locate(err)
		}
	}
	return l.Replay, nil
}

func (l *loader) complete() error {
	if s := l.Scenario; s.Assume != nil {
		l.Assume = new(*s.Assume)
		if err := settings.Complete(l.Assume); err != nil {
			return err
		}
	}
	return settings.Complete(&l.Scenario)
}

// path returns the path of a key of the i-th table in a list.
func path(list string, i int, key string) string {
	return strings.TrimSuffix(fmt.Sprintf("%s.%d.%s", list, i, key), ".")
}

// nameAll gives a name to each item that lacks one, and checks that the names differ.
func nameAll[T any](list string, items []T, nameOf func(*T) *string, usual func(i int) string) error {
	var names []string
	for i := range items {
		name := nameOf(&items[i])
		if *name = cmp.Or(*name, usual(i)); slices.Contains(names, *name) {
			return settings.Errorf(path(list, i, "name"), "two [[%s]] are called %.60q; give each its own name", list, *name)
		}
		names = append(names, *name)
	}
	return nil
}

func (l *loader) checkNames() error {
	if len(l.Groups) == 0 {
		return settings.Errorf("groups", `the scenario has no nodes; add a [[groups]] table ("ndnroam init" prints an example)`)
	}
	if len(l.Requests)+len(l.Beacons) == 0 && l.Uplink == nil {
		return settings.Errorf("requests", "nobody asks for anything; add a [[requests]] table, or an [assume] table to have one made")
	}
	return cmp.Or(
		nameAll("groups", l.Groups, func(g *Group) *string { return &g.Name }, func(i int) string { return fmt.Sprint("group", i+1) }),
		nameAll("radios", l.Radios, func(r *Radio) *string { return &r.Name }, func(i int) string { return l.Radios[i].Standard }),
		nameAll("contents", l.Contents, func(c *Contents) *string { return &c.Name }, strconv.Itoa),
	)
}

// lookUp finds a name among items. An empty name finds the only item, if there is only one.
func lookUp[T any](at, what, name string, items []T, nameOf func(T) string) (int, error) {
	var names []string
	for _, item := range items {
		names = append(names, nameOf(item))
	}
	switch i := slices.Index(names, name); {
	case i >= 0:
		return i, nil
	case len(items) == 0:
		return 0, settings.Errorf(at, "the scenario has no %s; add a [[%s]] table", what, strings.TrimSuffix(what, "s")+"s")
	case name == "" && len(items) == 1:
		return 0, nil
	case name == "":
		return 0, settings.Errorf(at, "is missing; %s", suggest.Remedy("\x00\x00\x00\x00", names))
	}
	return 0, settings.Errorf(at, "%.60q names no %s; %s", name, what, suggest.Remedy(name, names))
}

// nodesCalled returns the nodes of a group, or the one called "group/id".
func (l *loader) nodesCalled(at, name string) ([]int32, error) {
	if strings.Contains(name, "/") {
		if i := slices.IndexFunc(l.world.Nodes, func(n engine.Node) bool { return n.Name == name }); i >= 0 {
			return []int32{int32(i)}, nil
		}
	}
	group, err := lookUp(at, "group", name, l.Groups, func(g Group) string { return g.Name })
	if owner, _, found := strings.Cut(name, "/"); err != nil && found {
		if group, err = lookUp(at, "group", owner, l.Groups, func(g Group) string { return g.Name }); err == nil {
			_, err = lookUp(at, "node", name, l.members[group], func(i int32) string { return l.world.Nodes[i].Name })
		}
	}
	if err != nil {
		return nil, err
	}
	return l.members[group], nil
}

// nodesIn returns the nodes named, or if none are, those that have the role.
func (l *loader) nodesIn(at string, names []string, role string) ([]int32, error) {
	var nodes []int32
	for _, name := range names {
		named, err := l.nodesCalled(at, name)
		if err != nil {
			return nil, err
		}
		nodes = append(nodes, named...)
	}
	for i, g := range l.Groups {
		if len(names) == 0 && slices.Contains(g.Roles, role) {
			nodes = append(nodes, l.members[i]...)
		}
	}
	if len(nodes) == 0 {
		return nil, settings.Errorf(at, "there are none; name groups here, or give one the role %q", role)
	}
	slices.Sort(nodes)
	return slices.Compact(nodes), nil
}

func (l *loader) finish() error {
	w := &l.world
	w.Groups, w.Duration, w.Warmup = len(l.Groups), link.At(l.span), ndncache.Time(l.Warmup)
	if w.Warmup >= w.Duration {
		return settings.Errorf("warmup", "%v leaves nothing of a replay of %v; shorten it", l.Warmup, time.Duration(w.Duration))
	}
	projection, wired := l.projection, wiredGraph(w)
	w.Routing = engine.NewRouting(wired, w.Nodes)
	w.Survey = sync.OnceValue(func() *geo.Density { return survey(w, projection) })
	w.ContentOf = sync.OnceValue(w.Catalogue.Index)
	w.Centrality = sync.OnceValue(wired.Betweenness)
	l.summary.Duration, l.summary.Warmup = l.span, geo.Seconds(l.Warmup.Seconds())
	return nil
}

// survey makes the density profile of the ctxCAP paper: cells of 1,750 m and windows of 15 minutes.
func survey(w *engine.World, projection *geo.Projection) *geo.Density {
	const side, window = 1750, 15 * 60
	vehicles, cells := movingTracks(w), geo.GridCells(side)
	if b := geo.Bounds(vehicles); projection != nil && geo.Metres(max(b.Right()-b.Left(), b.Top()-b.Bottom())) > geo.FlatWithin {
		cells = geo.GlobeCells(projection, side)
	}
	density, _ := geo.NewDensity(vehicles, cells, window) // the window is above 0
	return density
}

func movingTracks(w *engine.World) []geo.Track {
	var tracks []geo.Track
	for _, n := range w.Nodes {
		if n.Mobile && len(n.Track.Paths) > 0 {
			tracks = append(tracks, n.Track)
		}
	}
	return tracks
}
