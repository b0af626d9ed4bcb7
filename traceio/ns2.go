package traceio

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/geo"
)

// An ns2Order is a timed command: a setdest, or the setting of one coordinate.
type ns2Order struct {
	line     int
	at       float64
	axis     int // 0 to 2, or −1 for a setdest
	x, y     float64
	velocity float64
}

type ns2Node struct {
	start  [3]float64
	orders []ns2Order
}

// readNS2 reads an ns-2 movement script. Its lines may come in any order.
func (r *reader) readNS2() error {
	if err := r.use(metres); err != nil {
		return err
	}
	scripts := map[*node]*ns2Node{}
	var nodes []*node
	err := r.eachLine(func(words [][]byte) error {
		first := slices.IndexFunc(words, func(w []byte) bool { return bytes.Contains(bytes.ToLower(w), []byte("$node_(")) })
		if first < 0 {
			return checkOtherNS2Line(words)
		}
		_, id, _ := bytes.Cut(words[first], []byte("("))
		order, timed, err := parseNS2Order(words, first)
		if err != nil {
			return err
		}
		n, err := r.localNode(bytes.TrimSuffix(id, []byte(")")), scripted)
		if err != nil {
			return err
		}
		if scripts[n] == nil {
			scripts[n], nodes = new(ns2Node), append(nodes, n)
		}
		if order.line = r.file.Number; timed {
			scripts[n].orders = append(scripts[n].orders, order)
			return r.count(1)
		}
		scripts[n].start[order.axis] = order.x
		return nil
	})
	for _, n := range nodes {
		err = cmp.Or(err, r.playNS2(n, scripts[n]))
	}
	end, found := r.sidecar(".ns_params", "set val(duration)")
	return cmp.Or(err, r.endScripts(nodes, end, found))
}

// checkOtherNS2Line passes over Tcl that moves no node, but not a command cut short.
func checkOtherNS2Line(words [][]byte) error {
	last := words[len(words)-1]
	if bytes.HasPrefix(words[0], []byte("$ns")) && !bytes.ContainsAny(last[len(last)-1:], `"}`) && len(words) <= 4 {
		return damaged("the command is cut off")
	}
	return nil
}

func parseNS2Order(words [][]byte, first int) (order ns2Order, timed bool, err error) {
	command := words[first+1:]
	if timed = first > 0; timed {
		if first != 3 || len(command) == 0 || !bytes.HasSuffix(command[len(command)-1], []byte(`"`)) {
			return order, timed, damaged(`the line is not $ns_ at TIME "COMMAND"`)
		}
		command[len(command)-1] = bytes.TrimSuffix(command[len(command)-1], []byte(`"`))
		command = slices.DeleteFunc(command, func(w []byte) bool { return len(w) == 0 })
		if err := parseNumbers(words[2:], &order.at); err != nil {
			return order, timed, err
		}
	}
	switch {
	case len(command) == 4 && bytes.EqualFold(command[0], []byte("setdest")):
		order.axis = -1
		err = parseNumbers(command[1:], &order.x, &order.y, &order.velocity)
		if err == nil && order.velocity < 0 {
			err = damaged("the speed %v is negative", order.velocity)
		}
		timed = true
	case len(command) == 3 && bytes.EqualFold(command[0], []byte("set")):
		if order.axis = slices.Index([]string{"X_", "Y_", "Z_"}, strings.ToUpper(string(command[1]))); order.axis >= 0 {
			err = parseNumbers(command[2:], &order.x)
			break
		}
		fallthrough
	default:
		err = damaged("the command is neither setdest X Y SPEED nor set X_, Y_ or Z_")
	}
	if err == nil && order.at < 0 {
		err = damaged("the time %v is negative", order.at)
	}
	return order, timed, err
}

// playNS2 turns orders into waypoints. Each takes over from wherever the node then is.
func (r *reader) playNS2(n *node, s *ns2Node) error {
	slices.SortStableFunc(s.orders, func(a, b ns2Order) int { return cmp.Compare(a.at, b.at) })
	if err := r.script(n, geo.Waypoint{Point: geo.Point{X: s.start[0], Y: s.start[1], Z: s.start[2]}}); err != nil {
		return r.settle(1, err)
	}
	for _, order := range s.orders {
		now := geo.Seconds(order.at)
		here := r.cutScript(n, now)
		next := geo.Waypoint{T: now, Point: here}
		if order.axis >= 0 {
			*[]*float64{&next.X, &next.Y, &next.Z}[order.axis] = order.x
		} else if order.velocity > 0 {
			next.X, next.Y = order.x, order.y
			next.T += geo.Seconds(float64(here.Distance(next.Point)) / order.velocity)
		}
		err := r.script(n, geo.Waypoint{T: now, Point: here})
		if err == nil {
			err = r.script(n, next)
		}
		if err := r.settle(order.line, err); err != nil {
			return err
		}
	}
	return nil
}
