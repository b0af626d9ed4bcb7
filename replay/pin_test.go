package replay_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/replay"
)

// unitsOf lists where the stations stand, to a tenth of a metre.
func unitsOf(r *replay.Replay) string {
	var places []string
	for _, node := range r.Nodes() {
		if node.Station {
			place, _, _ := node.Track.At(0)
			places = append(places, fmt.Sprintf("%.1f,%.1f", place.X, place.Y))
		}
	}
	return strings.Join(places, " ")
}

func pin(t *testing.T, s replay.Scenario) replay.Scenario {
	return fixture.Must(replay.Pin(t.Context(), s, s))(t)
}

func TestAPinnedScenarioChangesOnlyInWhatIsSet(t *testing.T) {
	assumed := parse(t, partial, "range = 200", "", "nodes = 6, side = 400", "nodes = 30, side = 2000", "CARS", "", "MORE", "")
	written := readScenario(t, fixture.ReadyScenario("city"))
	written.Duration = time.Minute
	gridded := readScenario(t, fixture.ReadyScenario("exchange"))
	gridded.Duration = time.Minute

	for _, c := range []struct {
		base        replay.Scenario
		path, value string
	}{
		{base: assumed, path: "assume.range", value: "50"},
		{base: assumed, path: "groups.cars.generate.nodes", value: "90"},
		{base: assumed, path: "duration", value: "5s"},
		{base: written, path: "radios.wave.range", value: "700"},
		{base: written, path: "groups.taxis.pick", value: "9"},
		{base: gridded, path: "groups.vehicles.generate.nodes", value: "2"},
	} {
		base := load(t, c.base)
		loose := c.base
		pinned := pin(t, c.base)
		fixture.Check(t, settings.Set(&loose, c.path, c.value))
		fixture.Check(t, settings.Set(&pinned, c.path, c.value))

		varied := load(t, pinned)
		fixture.Equal(t, c.path+" moves the units by itself", unitsOf(load(t, loose)) != unitsOf(base), true)
		fixture.Equal(t, "the units with another "+c.path, unitsOf(varied), unitsOf(base))
		if c.path != "assume.range" {
			fixture.Equal(t, "assumed with another "+c.path, fmt.Sprint(varied.Summary().Assumed), fmt.Sprint(base.Summary().Assumed))
		}
	}

	base := load(t, assumed)
	unchanged := run(t, pin(t, assumed), "lce+lru")
	fixture.Equal(t, "pinning alone changes nothing", reflect.DeepEqual(unchanged, runLoaded(t, base, "lce+lru")), true)
}

func TestPinnedUnitsFollowTheVehiclesToOtherGround(t *testing.T) {
	s := parse(t, partial, "CARS", "", "MORE", "")
	pinned := pin(t, s)
	for _, scenario := range []*replay.Scenario{&s, &pinned} {
		fixture.Check(t, settings.Set(scenario, "groups.cars.generate.side", "9000"))
	}
	fixture.Equal(t, "units", unitsOf(load(t, pinned)), unitsOf(load(t, s)))
}

// The origin of a trace's metres moves with the window, and the units must not move with it.
func TestPinnedUnitsStayOnTheGlobe(t *testing.T) {
	// The van waits at the depot until 600 s. The bus passes there at 700 s, on its way south.
	trace := fixture.Write(t, "fleet.csv", `id,time,lat,lon
van,0,41.900,12.5
van,600,41.900,12.5
bus,610,41.904,12.5
bus,700,41.900,12.5
bus,790,41.896,12.5
`)
	s := replay.Scenario{Assume: &replay.Assumptions{Range: 10}, Groups: []replay.Group{{Trace: []string{trace}}}}
	pinned := pin(t, s)
	pinned.From = "620"

	var contacts int
	for contact := range load(t, pinned).Contacts() {
		contacts++
		fixture.Near(t, "the middle of the bus's contact", (contact.Up+contact.Down)/2, 700-620, 0.5)
	}
	fixture.Equal(t, "contacts", contacts, 1)
}

func TestACellularLinkDoesNotMoveTheAssumedUnits(t *testing.T) {
	withRadios := func(radios string) string {
		s := parse(t, partial, "nodes = 6, side = 400", "nodes = 30, side = 2000", "CARS", "radios = "+radios, "MORE", "")
		return unitsOf(load(t, s))
	}
	fixture.Equal(t, "units", withRadios(`["802.11p", "5g-cellular"]`), withRadios(`["802.11p"]`))
}
