package studies

import (
	"fmt"
	"math/rand/v2"
	"time"

	messages "github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

// waySpecs are the real policies. Those that bargain forget nothing, since the nodes stand still.
var waySpecs = [ways]string{
	alone:      "exchange:accept=never",
	bargaining: "exchange:memory=1",
	always:     "exchange:accept=always",
	myopic:     "exchange:accept=myopic",
	literal:    "exchange:memory=1,literal=true",
}

// learningSlots are left out of the results. In them the nodes learn the chances and gains that they bargain over.
const learningSlots = 500

// loadCell makes a replay of the paper's cell: an access point at the origin, and
// groups of nodes at some places. The uplink's defaults are the paper's. The
// paper does not count the messages of a deal, so they go by a radio that loses none.
func (e *exchangeLab) loadCell(slots int, groups ...[]complex128) *replay.Replay {
	const acrossTheCell = 3000 // metres
	s := replay.Scenario{
		Duration: time.Duration(learningSlots+slots) * time.Second,
		Warmup:   learningSlots * time.Second,
		Radios:   []replay.Radio{{Name: "control", Standard: "ideal", Range: acrossTheCell}},
		Uplink:   new(replay.Uplink),
	}
	for i, places := range groups {
		group := replay.Group{Name: fmt.Sprint("nodes ", i), Radios: []string{"control"}}
		for _, place := range places {
			group.At = append(group.At, []float64{real(place), imag(place)})
		}
		s.Groups = append(s.Groups, group)
		s.Uplink.Nodes = append(s.Uplink.Nodes, group.Name)
	}
	s.Groups = append(s.Groups, replay.Group{Name: "access point", At: [][]float64{{0, 0}}, Roles: []string{"station"}})
	return e.load(s)
}

func (e *exchangeLab) wrongPolicies() []*control {
	return []*control{{name: "chance", does: "strikes no bargain: a relay tosses a coin for whether to help", inPlaceOf: helpingByChance}}
}

func helpingByChance(spec string) ndncache.Builder {
	if spec != waySpecs[bargaining] {
		return nil
	}
	altruist := entrant{spec: waySpecs[always]}.builder()
	return func(node ndncache.Node) (ndncache.Policy, error) {
		policy, err := altruist(node)
		if trader, trades := policy.Coordinator.(tradingCoordinator); trades {
			policy.Coordinator = &fickleRelay{tradingCoordinator: trader, rand: node.Rand("control")}
		}
		return policy, err
	}
}

type tradingCoordinator interface {
	ndncache.Coordinator
	ndncache.Trader
}

// A fickleRelay withholds half of its offers.
type fickleRelay struct {
	tradingCoordinator
	rand *rand.Rand
	out  ndncache.Sender
}

func (f *fickleRelay) Tick(now ndncache.Time, out ndncache.Sender) ndncache.Time {
	f.out = out
	return f.tradingCoordinator.Tick(now, f)
}

func (f *fickleRelay) Send(to ndncache.NodeID, message []byte) {
	isWithheld := messages.KindOf(message) == messages.Offer && f.rand.IntN(2) == 0
	if !isWithheld {
		f.out.Send(to, message)
	}
}
