// Package ns2 reads and writes ns-2 movement scripts. Their lines may come in any order.
package ns2

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// Format is that of ns-2's setdest, which ns-3 also reads.
var Format = &format.Format{
	Name: "ns2",
	Text: &format.Text{
		Clues: []format.Clue{{Strength: format.Syntax, Found: hasCommands}},
		Read:  read,
	},
	Writer: &format.Writer{Name: "ns2", Write: write},
}

// nodePrefix opens a node's name, as in $node_(7).
const nodePrefix = "$node_("

func hasCommands(head *input.Head) bool {
	return head.Contains(nodePrefix) || head.Contains("$node(") || head.Contains("$god_ ")
}

// A plan is where a node starts, and what it is then told to do.
type plan struct {
	id     []byte
	start  geo.Point
	orders []order
	// isIntroduced is set if its first order comes straight after its start.
	isIntroduced bool
}

type reader struct {
	*input.Text
	// plans are in the order in which they were met.
	plans []*plan
	byID  map[string]*plan
	// last is the plan of the command before.
	last *plan
}

func read(file *input.Text) error {
	r := reader{Text: file, byID: map[string]*plan{}}
	if err := file.EachLine(r.readLine); err != nil {
		return err
	}
	for _, p := range r.plans {
		slices.SortStableFunc(p.orders, func(a, b order) int { return cmp.Compare(a.at, b.at) })
	}
	if r.isSUMOExport() {
		return r.addSamples()
	}
	return r.addScripts()
}

func (r *reader) readLine(words [][]byte) error {
	for command := range commandsOf(words) {
		if err := r.readCommand(command); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readCommand(words [][]byte) error {
	nodeAt := slices.IndexFunc(words, namesNode)
	if nodeAt < 0 {
		return checkOtherCommand(words)
	}
	o, err := parseOrder(words, nodeAt)
	if err != nil {
		return err
	}
	o.line = r.File.Number

	_, id, _ := bytes.Cut(words[nodeAt], []byte("("))
	id = bytes.TrimSuffix(id, []byte(")"))
	if len(id) == 0 {
		return ledger.Damaged("the node has no number")
	}
	p := r.planOf(id)
	if o.setsStart {
		o.setAxis(&p.start)
	} else {
		p.isIntroduced = p.isIntroduced || len(p.orders) == 0 && p == r.last
		p.orders = append(p.orders, o)
	}
	r.last = p
	return r.Store.Count(1)
}

func namesNode(word []byte) bool {
	word = bytes.ToLower(word)
	return bytes.Contains(word, []byte(nodePrefix)) || bytes.Contains(word, []byte("$node("))
}

func (r *reader) planOf(id []byte) *plan {
	p := r.byID[string(id)]
	if p == nil {
		p = &plan{id: bytes.Clone(id)}
		r.byID[string(id)] = p
		r.plans = append(r.plans, p)
	}
	return p
}

// addScripts reads the file as ns-2 does, in which every node exists from start to end.
func (r *reader) addScripts() error {
	if err := r.UseUnits(gather.Metres); err != nil {
		return err
	}
	var nodes []*gather.Node
	for _, p := range r.plans {
		n, err := r.LocalNode(p.id, gather.Scripted)
		if err != nil {
			return fmt.Errorf("%s: %w", r.Name, err)
		}
		nodes = append(nodes, n)
		if err := r.play(n, p); err != nil {
			return err
		}
	}
	duration, given := r.Sidecar(".ns_params", "set val(duration)")
	return r.Source.Settle(r.File.Number, r.Store.EndScripts(nodes, geo.Seconds(duration), given))
}

// play turns orders into waypoints.
func (r *reader) play(n *gather.Node, p *plan) error {
	if err := r.Store.Script(n, geo.Waypoint{Point: p.start}); err != nil {
		return r.Settle(1, err)
	}
	for _, o := range p.orders {
		if err := r.Settle(o.line, r.obey(n, o)); err != nil {
			return err
		}
	}
	return nil
}

// obey has an order take over from wherever the node then is.
func (r *reader) obey(n *gather.Node, o order) error {
	now := geo.Seconds(o.at)
	here := geo.Waypoint{T: now, Point: r.Store.CutScript(n, now)}
	if err := r.Store.Script(n, here); err != nil {
		return err
	}
	return r.Store.Script(n, o.leadsTo(here))
}
