package replay_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay"
)

// beaconGaps runs the fading beacon job, and returns by how much its receptions and its worst bin differ from ns-3's.
func beaconGaps(t *testing.T, profile string, s replay.Scenario) (inAll, inBin float64) {
	results := fixture.Must(load(t, s).Run(t.Context(), policies(t, "none+lru"), replay.RunOptions{Seeds: []uint64{1, 2, 3}}))(t)
	var ours, theirs float64
	chances, received := map[geo.Metres]float64{}, map[geo.Metres]float64{}
	for _, r := range results {
		fixture.Equal(t, "frames", r.Links[0].Frames, 40_000)
		ours += float64(r.Links[0].Receptions)
		var binned int64
		for _, bin := range *r.Links[0].ByDistance {
			chances[bin.From] += float64(bin.Chances)
			received[bin.From] += float64(bin.Received)
			binned += bin.Received
		}
		fixture.Equal(t, "receptions in the bins", binned, r.Links[0].Receptions)
	}
	for _, row := range fixture.Rows(t, "reference/channel/beacons.csv") {
		if row["profile"] == profile {
			theirs += row.Number("received")
		}
	}
	for _, row := range fixture.Rows(t, "reference/channel/beacons-by-distance.csv") {
		if from := geo.Metres(row.Number("from_m")); row["profile"] == profile {
			fixture.Near(t, "chances from "+row["from_m"], chances[from], row.Number("chances"), 200+row.Number("chances")/100)
			inBin = max(inBin, math.Abs(received[from]/chances[from]-row.Number("share")))
		}
	}
	t.Logf("%s: %.0f receptions a run, and %.0f in ns-3; the worst bin is out by %.3f", profile, ours/3, theirs/3, inBin)
	return ours/theirs - 1, inBin
}

func TestTheFadingBeaconJobMatchesNS3(t *testing.T) {
	fixture.Long(t)
	inAll, inBin := beaconGaps(t, "stock", fadingBeacons(t))
	fixture.Near(t, "receptions", inAll, 0, 0.04)
	fixture.Near(t, "the worst bin", inBin, 0, 0.03)
}

func TestTheSensitiveProfileIsNearNS3(t *testing.T) {
	fixture.Long(t)
	s := fadingBeacons(t)
	s.Radios[0].DetectionDBm = -101
	s.Radios[0].Decoder = "hard"
	inAll, inBin := beaconGaps(t, "sensitive", s)
	// The senders' phases move a run by 4% in either simulator, so two means of three differ by about 3%.
	fixture.Near(t, "receptions", inAll, 0, 0.08)
	fixture.Near(t, "the worst bin", inBin, 0, 0.05)
}

// street has a consumer, and a producer 100 m east of it.
const street = `
duration = "200s"
radios = [{ name = "r", channel = { model = "urban", shadowing_db = 0, fading = "none" } }]
groups = [
  { name = "a", at = [[0, 0]], radios = ["r"], roles = ["consumer"], store = 0 },
  #relay
  { name = "c", at = [[100, 0]], radios = ["r"], roles = ["producer"] },
]
contents = [{ count = 1000 }]
requests = [{ arrivals = "periodic", lifetime = "500ms" }]
`

func house(t *testing.T, shape string) string {
	return fixture.Write(t, "house.poly.xml", `<additional><poly id="h" type="building" shape="`+shape+`"/></additional>`)
}

func TestABuildingCutsALinkAndARelayMendsIt(t *testing.T) {
	const between = "40,-10 60,-10 60,10 40,10"
	relay := `{ name = "b", at = [[50, 30]], radios = ["r"] },`
	for _, c := range []struct {
		name, shape, relay string
		satisfied, hops    float64
	}{
		{name: "beside the street", shape: "40,5 60,5 60,25 40,25", satisfied: 1, hops: 1},
		{name: "around the consumer", shape: "-10,-10 60,-10 60,10 -10,10", satisfied: 1, hops: 1},
		{name: "in the way", shape: between},
		{name: "with a relay", shape: between, relay: relay, satisfied: 1, hops: 2},
	} {
		s := parse(t, street, "#relay", c.relay)
		s.Buildings = house(t, c.shape)
		r := run(t, s, "none+lru")[0]
		fixture.Equal(t, c.name+": satisfied", r.Satisfaction(), c.satisfied)
		fixture.Equal(t, c.name+": hops", r.MeanHops, c.hops)
		fixture.Equal(t, c.name+": with no neighbour", r.Failures["no_neighbour"], r.Expired)
	}
}

// fadingStreet is the street under fading, with the producer and some relays at other distances.
func fadingStreet(t *testing.T, producer int, relays ...int) replay.Scenario {
	var places []string
	for _, x := range relays {
		places = append(places, fmt.Sprintf("[%d, 0]", x))
	}
	return parse(t, street,
		`model = "urban", shadowing_db = 0, fading = "none"`, `model = "log-distance", fading = "nakagami"`,
		"[100, 0]", fmt.Sprintf("[%d, 0]", producer),
		"#relay", `{ name = "b", at = [`+strings.Join(places, ", ")+`], radios = ["r"] },`,
		"200s", "1000s")
}

func TestALuckyLinkDoesNotDisplaceASteadyRelay(t *testing.T) {
	// One frame in seven crosses the 400 m. Seven tries each way would satisfy under half.
	r := run(t, fadingStreet(t, 400, 200), "none+lru")[0]
	fixture.Near(t, "satisfied", r.Satisfaction(), 1, 0.05)
	fixture.Near(t, "hops", r.MeanHops, 2, 0.05)
}

func TestABystanderCostsAWeakLinkNothing(t *testing.T) {
	// Under half of the frames cross the 235 m, so a flood would satisfy under half, and seven tries each way 98%.
	r := run(t, fadingStreet(t, 235, -200), "none+lru")[0]
	fixture.Near(t, "satisfied", r.Satisfaction(), 0.98, 0.03)
}

func TestDataDoesNotGoBackByALuckyLink(t *testing.T) {
	// Seven fragments cross 150 m all but surely, and 450 m one time in a hundred. The more relays, the more luck.
	for _, spacing := range []int{150, 50} {
		var relays []int
		for x := spacing; x < 600; x += spacing {
			relays = append(relays, x)
		}
		s := fadingStreet(t, 600, relays...)
		s.Contents[0].Size = 10_000
		r := run(t, s, "none+lru")[0]
		fixture.Near(t, fmt.Sprint("satisfied with a relay every ", spacing, " m"), r.Satisfaction(), 1, 0.1)
	}
}

func onChannel(s replay.Scenario, model string) replay.Scenario {
	s.Assume = &replay.Assumptions{Channel: &replay.Channel{Model: model}}
	return s
}

func TestAChannelCalledDiscIsNone(t *testing.T) {
	s := city()
	s.Duration = 30 * time.Second
	plain := run(t, s, "lce+lru")
	fixture.Equal(t, "the same", reflect.DeepEqual(run(t, onChannel(s, "disc"), "lce+lru"), plain), true)
	fixture.Equal(t, "bins on a disc", plain[0].Links[0].ByDistance, nil)
}

func placesOfUnits(r *replay.Replay) (places []geo.Point) {
	for _, n := range r.Nodes() {
		if n.Station {
			places = append(places, n.Track.Paths[0][0].Point)
		}
	}
	return places
}

func TestAmongBlocksUnitsStandAtCrossings(t *testing.T) {
	onDisc := placesOfUnits(load(t, city()))
	amongBlocks := placesOfUnits(load(t, onChannel(city(), "urban")))
	fixture.Equal(t, "units", len(amongBlocks), 13)
	for i, p := range amongBlocks {
		fixture.Equal(t, fmt.Sprint(p, " is a crossing"), math.Mod(p.X, 250)+math.Mod(p.Y, 250), 0)
		fixture.Equal(t, "it is the nearest", p.Distance(onDisc[i]) < 125*math.Sqrt2, true)
	}

	pinned := fixture.Must(replay.Pin(t.Context(), onChannel(city(), "urban"), city()))(t)
	fixture.Equal(t, "pinned as on the disc", slices.Equal(placesOfUnits(load(t, pinned)), onDisc), true)
}

func TestAmongBuildingsAUnitStandsWhereAVehicleWas(t *testing.T) {
	// The car drives round the house, so the mean of its places is indoors.
	drive := fixture.Write(t, "drive.csv", "id,time,x,y\nc,0,10,10\nc,10,90,10\nc,20,80,80\nc,30,10,90\nc,40,10,10\n")
	s := replay.Scenario{
		Assume:    &replay.Assumptions{Range: 300},
		Groups:    []replay.Group{{Trace: []string{drive}}},
		Buildings: house(t, "20,20 70,20 70,70 20,70"),
	}
	fixture.Equal(t, "places", fmt.Sprint(placesOfUnits(load(t, s))), "[{80 80 0}]")
}

const smallTown = `
duration = "40s"
warmup = "5s"
radios = [{ name = "r", standard = "STANDARD", channel = "MODEL" }]
groups = [
  { name = "cars", generate = { model = "streets", nodes = 14, side = 1500 }, radios = ["r"], store = 10, roles = ["consumer"] },
  { name = "unit", at = [[750, 750]], radios = ["r"], store = 10, roles = ["producer", "station"] },
]
contents = [{ count = 40, size = 3000 }]
requests = [{ rate = 0.3 }]
beacons = [{ size = 200, period = "500ms" }]
`

func TestEveryPolicyKeepsItsBooksOnEveryChannel(t *testing.T) {
	fixture.Long(t)
	for standard, model := range map[string]string{"802.11p": "urban", "802.11n": "walls", "5g-sidelink": "open"} {
		r := load(t, parse(t, smallTown, "STANDARD", standard, "MODEL", model))
		ceiling := fixture.Must(r.Bounds(t.Context(), replay.RunOptions{}))(t)[0].Ceiling
		all := runLoaded(t, r, everySpec()...)
		for _, result := range all {
			what := standard + " " + result.Policy
			fixture.Equal(t, what+": requests", result.Requests, all[0].Requests)
			fixture.Equal(t, what+": ended", result.Satisfied+result.Expired, result.Requests)
			fixture.Equal(t, what+": some, within the ceiling", result.Satisfied > 0 && result.Satisfied <= ceiling, true)
			for _, bin := range *result.Links[0].ByDistance {
				fixture.Equal(t, what+": received within the chances", bin.Received <= bin.Chances, true)
			}
		}
		alone := fixture.Must(r.Run(t.Context(), policies(t, everySpec()...), replay.RunOptions{Workers: 1}))(t)
		fixture.Equal(t, standard+": the same on one core", reflect.DeepEqual(alone, all), true)
	}
}

func TestTheCeilingAllowsForLuckyFrames(t *testing.T) {
	s := parse(t, street, `model = "urban", shadowing_db = 0, fading = "none"`, `fading = "nakagami"`, "[100, 0]", "[450, 0]")
	r := load(t, s)
	fixture.Equal(t, "contacts", r.Summary().Contacts, 0)
	satisfied := runLoaded(t, r, "none+lru")[0].Satisfied
	ceiling := fixture.Must(r.Bounds(t.Context(), replay.RunOptions{}))(t)[0].Ceiling
	fixture.Equal(t, fmt.Sprint(satisfied, " of a ceiling of ", ceiling), satisfied > 0 && satisfied <= ceiling, true)
}

func TestWhatCannotHaveAChannelIsRefused(t *testing.T) {
	list := fixture.Write(t, "list.csv", "a,b,up,down\n1,2,0,100\n")
	for want, changes := range map[string][]string{
		"test.toml:3: channel: ideal is always a disc": {`name = "r",`, `name = "r", standard = "ideal",`},
		`did you mean "urban"`:                         {`"urban"`, `"urbane"`},
		"test.toml:3: ampdu_bytes: only 802.11n":       {`name = "r",`, `name = "r", ampdu_bytes = 100,`},
		"test.toml:3: channel: a channel needs positions": {
			"at = [[0, 0]]", "trace = '" + list + "'", `at = [[100, 0]], radios = ["r"]`, "count = 1",
		},
	} {
		s, err := replay.ParseScenario("test.toml", strings.NewReader(strings.NewReplacer(changes...).Replace(street)))
		if err == nil {
			_, err = replay.Load(t.Context(), s)
		}
		fixture.Fails(t, err, want)
	}
}
