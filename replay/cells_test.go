package replay_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay"
)

// timesOfAsking samples a track every 2 ms, and returns the times 10 s before it enters each square of 500 m.
func timesOfAsking(track geo.Track) (times []geo.Seconds) {
	const step = 0.002
	last := geo.Point{X: math.NaN()}
	for at, place := range track.Samples(step) {
		square := geo.Point{X: math.Floor(place.X / 500), Y: math.Floor(place.Y / 500)}
		if square != last {
			times = append(times, max(0, at-step/2-10))
		}
		last = square
	}
	return times
}

func TestTilesMetAreThoseThatTheTracksAndContactsGive(t *testing.T) {
	r := load(t, parse(t, `
duration = "10m"
radios = [{ standard = "ideal", range = 250, delay = "0s" }]
groups = [
  { name = "cars", generate = { nodes = 15, side = 2000 }, radios = ["ideal"], store = 0, roles = ["consumer", "leaf"] },
  { name = "units", count = 5, radios = ["ideal"], roles = ["producer"] },
]
contents = [{ cells = "tiles", size = 100_000, segment = 8000, copies = 5 }]
requests = [{ lifetime = "10s" }]`))

	nodes := r.Nodes()
	contacts := slices.Collect(r.Contacts())
	meetsUnit := func(car int32, at geo.Seconds) bool {
		return slices.ContainsFunc(contacts, func(c geo.Contact) bool {
			return c.A == car && !nodes[c.B].Mobile && c.Up <= at && at <= c.Down
		})
	}
	var requests, met int64
	for car := range int32(15) {
		for _, asked := range timesOfAsking(nodes[car].Track) {
			requests++
			// It asks each second, and the links take no time.
			for second := range 10 {
				if meetsUnit(car, asked+geo.Seconds(second)) {
					met++
					break
				}
			}
		}
	}

	got := runLoaded(t, r, "none+lru")[0]
	fixture.Equal(t, "requests", got.Requests, requests)
	fixture.Equal(t, "met", got.Satisfied, met)
	fixture.Near(t, "the share met, which tells little at either end", got.Satisfaction(), 0.5, 0.3)
}

func TestAVehicleOnABorderDoesNotKeepAsking(t *testing.T) {
	trace := fixture.Write(t, "car.csv", "id,time,x,y\n1,0,495,0\n1,10,505,0\n1,20,495,0\n1,30,505,0\n1,100,505,0\n1,110,495,0\n")
	scenario := fmt.Sprintf(`
radios = [{ standard = "ideal" }]
groups = [{ trace = %q, radios = ["ideal"], store = 0, roles = ["consumer", "producer"] }]
contents = [{ cells = "tiles" }]
requests = [{ remember = "1m" }]`, trace)
	fixture.Equal(t, "remembering", run(t, parse(t, scenario), "none+lru")[0].Requests, 3)
	fixture.Equal(t, "forgetting", run(t, parse(t, scenario, `"1m"`, `"0s"`), "none+lru")[0].Requests, 5)
}

// convoy has a reporter in the square from 1,000 to 1,500 m for the first 5 s. Four cars are parked in range of
// it and of each other. They drive off one by one, 45 s apart, and each asks 200 s before it gets there.
func convoy(t *testing.T, changes ...string) *replay.Replay {
	cars := "id,time,x,y\n"
	for car := range 4 {
		enters := 201 + 45*car
		cars += fmt.Sprintf("%[1]d,0,990,0\n%[1]d,%[2]d,990,0\n%[1]d,%[3]d,1010,0\n", car, enters-1, enters+1)
	}
	return load(t, parse(t, fmt.Sprintf(`
radios = [{ standard = "ideal" }]
groups = [
  { name = "cars", trace = %q, max_gap = "1h", radios = ["ideal"], store = 5, roles = ["consumer"] },
  { name = "reporter", trace = %q, radios = ["ideal"] },
]
contents = [{ cells = "reports", freshness = "60s", producers = "reporter" }]
requests = [{ ahead = "200s" }]`,
		fixture.Write(t, "cars.csv", cars),
		fixture.Write(t, "reporter.csv", "id,time,x,y\n9,0,1100,0\n9,5,1101,0\n"),
	), changes...))
}

// By NDN's FreshnessPeriod alone, each car's copy would be fresh for the next.
func TestNoReportIsUsedOnceStale(t *testing.T) {
	r := convoy(t)
	for _, got := range runLoaded(t, r, "lce+lru", "roam", "ctxcap+pfifo") {
		fixture.Equal(t, "requests", got.Requests, 4)
		fixture.Equal(t, "whether the oldest is fresh", got.Classes[0].MaxAge < 60, true)
	}
	got := runLoaded(t, r, "none+lru", "lce+lru")
	fixture.Equal(t, "with no caching", got[0].Satisfied, 1)
	fixture.Equal(t, "with caching", got[1].Satisfied, 2)
	fixture.Equal(t, "those that fail with nobody in the cell", got[1].Failures["no_producer"], 2)
	fixture.Near(t, "the older one's age", got[1].Classes[0].MaxAge, 45, 0.1)
	fixture.Near(t, "the mean age", got[1].Classes[0].MeanAge, 22.5, 0.1)

	bounds := boundsOf(t, r)
	fixture.Equal(t, "ceiling", bounds.Ceiling, 2)
	fixture.Equal(t, "oracle", bounds.Oracle.Satisfied, 2)
}

func TestAReportThatGoesStaleOnTheWayIsNotUsed(t *testing.T) {
	r := convoy(t, `standard = "ideal"`, `standard = "ideal", delay = "1s"`, `"60s"`, `"900ms"`)
	fixture.Equal(t, "satisfied", runLoaded(t, r, "lce+lru")[0].Satisfied, 0)
}
