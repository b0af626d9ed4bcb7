package channel

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/paulmach/orb"
	"gonum.org/v1/gonum/mathext"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/buildings"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

const span = 1000

func settingsOf(kind string) Settings {
	budget := Budget{Power: DBm(20).Milliwatts(), GHz: 5.9, Needed: DBm(-82).Milliwatts(), Floor: DBm(-101).Milliwatts()}
	return Settings{Kind: KindCalled(kind), Budget: budget, Exponent: 2.2, Height: 1.5}
}

func unshadowed(kind string) Settings {
	s := settingsOf(kind)
	s.Shadowing = new(DB(0))
	return s
}

func standingAt(places ...geo.Point) (tracks []geo.Track) {
	for _, p := range places {
		tracks = append(tracks, geo.Fixed("", p, 0, span))
	}
	return tracks
}

func lossOf(l Link) DB { return 20 - decibels(float64(l.Mean)) }

func seconds(s float64) ndncache.Time { return ndncache.Time(s * 1e9) }

// oneWall is a building 20 m thick across the x axis, in a city that knows of no other.
func oneWall() *buildings.City {
	wall := orb.Bound{Min: orb.Point{40, -50}, Max: orb.Point{60, 50}}
	return buildings.New([]orb.Polygon{wall.ToPolygon()}, wall.Pad(2000))
}

func TestMeanLosses(t *testing.T) {
	for _, c := range []struct {
		kind string
		to   geo.Point
		want DB
	}{
		{kind: "log-distance", to: geo.Point{X: 0.2}, want: 47.86},
		{kind: "log-distance", to: geo.Point{X: 100}, want: 47.86 + 44},
		{kind: "open", to: geo.Point{X: 100}, want: 47.86 + 40},
		{kind: "open", to: geo.Point{X: 1500}, want: 120},
		{kind: "urban", to: geo.Point{X: -100}, want: 38.77 + 33.4 + 14.03},
		{kind: "urban", to: geo.Point{X: 100}, want: 36.85 + 60 + 14.57},
		{kind: "walls", to: geo.Point{X: -100}, want: 47.86 + 40},
		{kind: "walls", to: geo.Point{X: 100}, want: 47.86 + 40 + 18 + 8},
		{kind: "winner-b1", to: geo.Point{X: 50}, want: 47.86 + 33.98},
		{kind: "winner-b1", to: geo.Point{X: 1000}, want: 120 + 7.56 - 6.09 + 2.08},
	} {
		s := unshadowed(c.kind)
		s.Horizon = 2000
		field := NewScene(NewModel(s), standingAt(geo.Point{}, c.to), span, oneWall()).Open(1, 1)
		fixture.Near(t, fmt.Sprint(c.kind, " to ", c.to), lossOf(field.Link(0, 0, 1)), c.want, 0.01)
	}
}

func TestNoiseIsThatOfTheReference(t *testing.T) {
	fixture.Near(t, "dBm", decibels(float64(Noise(10, 7))), -96.98, 0.01)
}

func TestFadingIsGamma(t *testing.T) {
	for _, m := range []float64{0.5, 0.75, 1, 1.5, 3, 100} {
		fade := nakagami(m)
		for _, factor := range []float64{0.01, 0.3, 0.9, 1.1, 4} {
			fixture.Near(t, fmt.Sprint("m = ", m), fade.chanceOf(factor), mathext.GammaIncRegComp(m, m*factor), 3e-4)
		}
	}
}

// pairsApart returns many pairs of nodes, each far from the others.
func pairsApart(count int, d float64) []geo.Track {
	var places []geo.Point
	for i := range count {
		y := 100 * float64(i)
		places = append(places, geo.Point{Y: y}, geo.Point{X: d, Y: y})
	}
	return standingAt(places...)
}

func TestWithoutBuildingsLinesAreClearAsInPorto(t *testing.T) {
	const pairs = 4000
	s := unshadowed("urban")
	model := NewModel(s)
	for _, row := range fixture.Rows(t, "reference/channel/porto-line-of-sight.csv") {
		d := row.Number("from_m") + 25
		field := NewScene(model, pairsApart(pairs, d), span, nil).Open(1, 1)
		var clear float64
		for i := range int32(pairs) {
			if lossOf(field.Link(0, 2*i, 2*i+1)) < urbanClear(&s, d)+1 {
				clear++
			}
		}
		fixture.Near(t, "share clear from "+row["from_m"], clear/pairs, row.Number("share_clear"), 0.025)
	}
}

func TestShadowingHasItsDeviation(t *testing.T) {
	const pairs = 4000
	s := settingsOf("urban")
	field := NewScene(NewModel(s), pairsApart(pairs, 150), span, nil).Open(1, 1)
	var count, squares [2]float64
	for i := range int32(pairs) {
		loss := lossOf(field.Link(0, 2*i, 2*i+1))
		fromClear, fromBlocked := loss-urbanClear(&s, 150), loss-urbanBlocked(&s, 150)
		if fromClear < -fromBlocked {
			count[0]++
			squares[0] += float64(fromClear * fromClear)
		} else {
			count[1]++
			squares[1] += float64(fromBlocked * fromBlocked)
		}
	}
	fixture.Near(t, "on a clear line", math.Sqrt(squares[0]/count[0]), 3, 0.15)
	fixture.Near(t, "on a blocked line", math.Sqrt(squares[1]/count[1]), 4, 0.2)
}

func TestTheMeanDependsOnThePlacesAndTheSeedAlone(t *testing.T) {
	a, b := geo.Point{X: 3, Y: 4}, geo.Point{X: 120, Y: 70}
	scene := NewScene(NewModel(settingsOf("urban")), standingAt(a, b, b, a), span, nil)
	field := scene.Open(1, 1)
	want := field.Link(0, 0, 1).Mean
	fixture.Equal(t, "the other way", field.Link(0, 1, 0).Mean, want)
	fixture.Equal(t, "later", field.Link(seconds(777), 0, 1).Mean, want)
	fixture.Equal(t, "after the end", field.Link(seconds(2*span), 0, 1).Mean, want)
	fixture.Equal(t, "other nodes", field.Link(0, 2, 3).Mean, want)
	fixture.Equal(t, "under other fading", scene.Open(1, 2).Link(0, 0, 1).Mean, want)
	fixture.Equal(t, "the same under another seed", scene.Open(2, 1).Link(0, 0, 1).Mean == want, false)
}

func TestShadowingChangesEveryTenMetres(t *testing.T) {
	// A node goes round another at 1 m/s, and so keeps its distance.
	const radius = 150
	var circle geo.Path
	for second := range span + 1 {
		sin, cos := math.Sincos(float64(second) / radius)
		circle = append(circle, geo.Waypoint{T: geo.Seconds(second), Point: geo.Point{X: radius * cos, Y: radius * sin}})
	}
	tracks := append(standingAt(geo.Point{}), geo.Track{Paths: []geo.Path{circle}})
	field := NewScene(NewModel(settingsOf("open")), tracks, span, nil).Open(1, 1)
	var changes float64
	for at := 0.1; at < span; at += 0.1 {
		if math.Abs(float64(lossOf(field.Link(seconds(at), 0, 1))-lossOf(field.Link(seconds(at-0.1), 0, 1)))) > 0.001 {
			changes++
		}
	}
	fixture.Near(t, "metres between changes", span/changes, 10, 1.5)
}

// cityScene has nodes that come and go, and jump, among blocks that cover only a part of their square.
func cityScene(t *testing.T, kind string) *Scene {
	tracks := fixture.Must(geo.Generate(geo.Mobility{Nodes: 60, Side: 3000, MaxSpeed: 60, Duration: span * time.Second}))(t)
	for i := 0; i < len(tracks); i += 3 {
		tracks[i].Paths = slices.Concat(tracks[i].Clip(0, 12.34).Paths, tracks[i+1].Clip(geo.Seconds(13+i), span).Paths)
	}
	s := settingsOf(kind)
	s.NearM = 1.5
	s.FarM = 0.75
	s.Horizon = 700
	return NewScene(NewModel(s), tracks, span, buildings.Blocks(8, 250))
}

func TestTheIndexMissesNobody(t *testing.T) {
	scene := cityScene(t, "urban")
	field, other := scene.Open(1, 1), scene.Open(1, 1)
	found := 0
	for at := 0.025; at < 90; at += 0.85 { // the middles of ticks
		for node := range int32(len(scene.Tracks)) {
			here, _, isHere := scene.Tracks[node].At(geo.Seconds(at))
			var inReach int64
			var neighbours []int32
			for peer, track := range scene.Tracks {
				there, _, isThere := track.At(geo.Seconds(at))
				if isHere && isThere && int32(peer) != node && here.Distance(there) <= scene.Horizon {
					inReach++
				}
				if other.Link(seconds(at), node, int32(peer)).IsNeighbour {
					neighbours = append(neighbours, int32(peer))
				}
			}

			tally := scene.NewTally()
			field.Transmit(seconds(at), node, tally)
			for _, bin := range tally {
				inReach -= bin.Chances
			}
			fixture.Equal(t, "nodes within the horizon that had no chance", inReach, 0)
			got := slices.Sorted(field.Neighbours(seconds(at), node, 0))
			fixture.Equal(t, "neighbours", fmt.Sprint(got), fmt.Sprint(neighbours))
			found += len(got)
		}
	}
	fixture.Equal(t, "many were found", found > 1000, true)
}

func TestAFramesSignalsAreTheSameWheneverAskedFor(t *testing.T) {
	for _, kind := range []string{"urban", "walls"} {
		scene := cityScene(t, kind)
		early, late := scene.Open(1, 1), scene.Open(1, 1)
		for i := range 600 {
			now, sender := seconds(0.13*float64(i)), int32(i%60)
			all := early.Signals(early.Transmit(now, sender, nil), 0, nil)

			frame := late.Transmit(now, sender, nil)
			strong := late.Signals(frame, scene.Needed, nil)
			late.Link(now+seconds(9), 1, 2)
			fixture.Equal(t, "all", slices.Equal(late.Signals(frame, 0, nil), all), true)
			all = slices.DeleteFunc(all, func(s Signal) bool { return s.Power < scene.Needed })
			fixture.Equal(t, "the strong", slices.Equal(strong, all), true)
		}
	}
}

func TestRangeAndHorizonFollowTheirClosedForms(t *testing.T) {
	s := settingsOf("log-distance")
	s.NearM = 1
	s.FarM = 1
	scene := NewScene(NewModel(s), nil, span, nil)
	// Under Rayleigh fading, a frame is above x times its mean with the chance exp(−x).
	reach := func(level DB, chance float64) geo.Metres {
		return geo.Metres(math.Pow(10, float64(20-47.865-level+decibels(-math.Log(chance)))/22))
	}
	fixture.Near(t, "range", scene.Range(), reach(-82, 0.5), 1.5)
	fixture.Near(t, "horizon", scene.Horizon, reach(-101, negligible), 50)
}

func TestAShortBreakDoesNotEndAMeeting(t *testing.T) {
	beside := geo.Fixed("", geo.Point{X: 10}, 0, span)
	visitor := geo.Track{Paths: slices.Concat(beside.Clip(1.5, 10.5).Paths, beside.Clip(13.5, 20.5).Paths, beside.Clip(30.5, span).Paths)}
	scene := NewScene(NewModel(settingsOf("open")), append(standingAt(geo.Point{}), visitor), span, nil)
	fixture.Equal(t, "meetings", fmt.Sprint(slices.Collect(scene.Meetings(1))), "[{0 1 2 21} {0 1 31 1000}]")

	watch := scene.Watch(1)
	for _, c := range []struct {
		at  float64
		met int
	}{{at: 1, met: 0}, {at: 25, met: 1}, {at: 5000, met: 2}} {
		fixture.Equal(t, "met", watch.Met(seconds(c.at), 1), c.met)
	}
}
