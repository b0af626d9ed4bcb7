package link

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
)

// TestEveryKindKeepsTheContract holds each row of the table to what the engine relies on.
func TestEveryKindKeepsTheContract(t *testing.T) {
	// Nodes 1 and 2 are in range of node 0, and node 3 is not.
	contacts := []geo.Contact{{A: 0, B: 1, Down: forGood}, {A: 0, B: 2, Down: forGood}}
	for _, kind := range KindNames() {
		t.Run(kind, func(t *testing.T) {
			c := newBench(t, kind, 4, contacts)
			for _, to := range []int32{Broadcast, 1, 3} {
				accepted := c.Send(0, Packet{From: 0, To: to, Size: 4000})
				fixture.Equal(t, "accepted", accepted, true)
			}
			fixture.Equal(t, "calls from within Send", len(c.received)+c.delivered+c.givenUp, 0)

			c.runToTheEnd()
			fixture.Equal(t, "received", fmt.Sprint(c.received), "map[1:2 2:1]")
			fixture.Equal(t, "done and delivered", c.delivered, 2)
			fixture.Equal(t, "done and given up", c.givenUp, 1)
			fixture.Equal(t, "counted as undelivered", c.counters.Undelivered, 1)
		})
	}
}

func TestTheManualListsEveryKind(t *testing.T) {
	manual := string(fixture.Must(os.ReadFile(filepath.Join(fixture.Root(), "docs", "scenarios.md")))(t))
	for _, kind := range KindNames() {
		if !strings.Contains(manual, "`"+kind+"`") {
			t.Errorf("docs/scenarios.md lacks the standard %s", kind)
		}
	}
}

func TestAKindRefusesTheOptionsThatItDoesNotList(t *testing.T) {
	plain := Kind{Name: "inert", takes: []*option{delayOption}, prepare: prepareIdeal}
	_, err := plain.Prepare(RadioSettings{Delay: new(time.Second)})
	fixture.Check(t, err)

	_, err = plain.Prepare(RadioSettings{Mbps: 6})
	fixture.Fails(t, err, "mbps: an inert radio has no rate")
	_, err = plain.Prepare(RadioSettings{PowerDBm: new(0.0)})
	fixture.Fails(t, err, "power_dbm:")
}
