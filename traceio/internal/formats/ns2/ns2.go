// Package ns2 reads and writes ns-2 movement scripts. Their lines may come in any order.
package ns2

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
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

func hasCommands(head *input.Head) bool { return head.Contains(nodePrefix) || head.Contains("$god_ ") }

// A plan is where a node starts, and what it is then told to do.
type plan struct {
	start  geo.Point
	orders []order
}

type reader struct {
	*input.Text
	// nodes are in the order in which they were met.
	nodes []*gather.Node
	plans map[*gather.Node]*plan
}

func read(file *input.Text) error {
	if err := file.UseUnits(gather.Metres); err != nil {
		return err
	}
	r := reader{Text: file, plans: map[*gather.Node]*plan{}}
	if err := file.EachLine(r.readLine); err != nil {
		return err
	}
	for _, n := range r.nodes {
		if err := r.play(n, r.plans[n]); err != nil {
			return err
		}
	}
	duration, given := file.Sidecar(".ns_params", "set val(duration)")
	return file.Settle(file.File.Number, file.Store.EndScripts(r.nodes, geo.Seconds(duration), given))
}

func (r *reader) readLine(words [][]byte) error {
	nodeAt := slices.IndexFunc(words, namesNode)
	if nodeAt < 0 {
		return checkOtherLine(words)
	}
	o, err := parseOrder(words, nodeAt)
	if err != nil {
		return err
	}
	o.line = r.File.Number

	_, id, _ := bytes.Cut(words[nodeAt], []byte("("))
	p, err := r.planOf(bytes.TrimSuffix(id, []byte(")")))
	if err != nil {
		return err
	}
	if o.setsStart {
		o.setAxis(&p.start)
		return nil
	}
	p.orders = append(p.orders, o)
	return r.Store.Count(1)
}

func namesNode(word []byte) bool { return bytes.Contains(bytes.ToLower(word), []byte(nodePrefix)) }

func (r *reader) planOf(id []byte) (*plan, error) {
	n, err := r.LocalNode(id, gather.Scripted)
	if err != nil {
		return nil, err
	}
	if r.plans[n] == nil {
		r.plans[n] = new(plan)
		r.nodes = append(r.nodes, n)
	}
	return r.plans[n], nil
}

// play turns orders into waypoints.
func (r *reader) play(n *gather.Node, p *plan) error {
	slices.SortStableFunc(p.orders, func(a, b order) int { return cmp.Compare(a.at, b.at) })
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
