package sumo_test

import (
	"fmt"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

func TestAPersonIsANodeOnlyOnFoot(t *testing.T) {
	content := `<fcd-export>
<timestep time="23:59:59"><person id="p" x="400" y="0"/><vehicle id="bus" x="500" y="0"/></timestep>
<timestep time="24:00:00"><person id="p" x="510" y="0"/><vehicle id="bus" x="510" y="0"/></timestep>
<timestep time="1:00:00:01"><vehicle id="bus" x="520" y="0"/><person id="p" x="519" y="1" vehicle="bus"/></timestep>
<timestep time="1:00:00:02"><vehicle id="bus" x="530" y="0"/><person id="p" x="520" y="3" vehicle=""/></timestep>
</fcd-export>`
	trace := tracetest.Read(t, content, traceio.Options{Strict: true})
	fixture.Equal(t, "times", tracetest.Times(trace), "bus: 86399 86400 86401 86402; person/p: 86399 | 86402")
	fixture.Equal(t, "dropped", fmt.Sprint(trace.Dropped), "map[passenger:2]")
}

func TestHeightCounts(t *testing.T) {
	content := `<fcd-export><timestep time="0"><vehicle id="a" x="8" y="47" z="10"/><vehicle id="b" x="8" y="47" z="130"/></timestep></fcd-export>`
	for _, units := range []string{"metres", "degrees"} {
		tracks := tracetest.Read(t, content, traceio.Options{Units: units}).Tracks
		fixture.Near(t, units, tracks[0].Paths[0][0].Distance(tracks[1].Paths[0][0].Point), 120, 1e-6)
	}
}
