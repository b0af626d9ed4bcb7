package league

import (
	"context"
	"path/filepath"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/replay"
)

// A city is the vehicles of a case.
type city struct {
	name     string
	traces   []string
	from, to string
	// pick is the vehicles taken from each trace, and nodes about how many are there at once.
	pick, nodes int
	reach       geo.Metres
	// rate gives about 40,000 requests.
	rate float64
}

var cities = []city{
	{
		name:   "Porto",
		traces: []string{"porto/taxi-2013-07-01.csv", "porto/stcp-gtfs.zip"},
		from:   "09:00",
		to:     "11:00",
		pick:   60,
		nodes:  90,
		reach:  300,
		rate:   0.07,
	},
	{
		name:   "Austin",
		traces: []string{"gps/austin-buses.csv"},
		from:   "10:00",
		to:     "14:00",
		nodes:  110,
		reach:  300,
		rate:   0.025,
	},
	{
		name:   "SUMO Porto",
		traces: []string{"sumo/porto-lonlat.fcd.xml.gz"},
		nodes:  50,
		reach:  100,
		rate:   0.66,
	},
	{
		name:   "SLAW",
		traces: []string{"bonnmotion/slaw50-1.movements.gz"},
		nodes:  50,
		reach:  30,
		rate:   0.2,
	},
	{
		name:   "waypoint",
		traces: []string{"bonnmotion/waypoint200.movements.gz"},
		nodes:  200,
		reach:  100,
		rate:   0.2,
	},
}

var storeSizes = []int{10, 50}

// A popularity is how the contents' ranks differ over time, or from node to node.
type popularity struct {
	name string
	// requestsPerShift is about how many requests pass between shifts of the ranks, or 0 if they stay.
	requestsPerShift float64
	personal         float64
}

var popularities = []popularity{
	{name: "steady"},
	{name: "shifting", requestsPerShift: 8000},
	{name: "local", personal: 0.7},
}

// A roadside is a density of roadside units.
type roadside struct {
	name            string
	vehiclesPerUnit int
}

var roadsides = []roadside{
	{name: "sparse", vehiclesPerUnit: 50},
	{name: "dense", vehiclesPerUnit: 10},
}

// A Case is one city under one set of conditions.
type Case struct {
	City       string `json:"city"`
	Store      int    `json:"store"`
	Popularity string `json:"popularity"`
	Roadside   string `json:"roadside"`
	// Reserved cases were set aside while roam was designed.
	Reserved bool `json:"reserved"`

	city       city
	popularity popularity
	roadside   roadside
}

// Cases lists all sixty. The reserved ones are the black squares of the board, so each half has every condition.
func Cases() []Case {
	var cases []Case
	for c, city := range cities {
		for s, store := range storeSizes {
			for p, popularity := range popularities {
				for r, roadside := range roadsides {
					blackSquare := (c+s+p+r)%2 == 1
					cases = append(cases, Case{
						City:       city.name,
						Store:      store,
						Popularity: popularity.name,
						Roadside:   roadside.name,
						Reserved:   blackSquare,
						city:       city,
						popularity: popularity,
						roadside:   roadside,
					})
				}
			}
		}
	}
	return cases
}

// Half is "reserved" or "design".
func (c Case) Half() string {
	if c.Reserved {
		return "reserved"
	}
	return "design"
}

const radio = "wave"

// Load reads the case's traces from a folder.
func (c Case) Load(ctx context.Context, data string) (*replay.Replay, error) {
	return replay.Load(ctx, replay.Scenario{
		From:       c.city.from,
		To:         c.city.to,
		Radios:     []replay.Radio{{Name: radio, Range: c.city.reach}},
		Groups:     c.groups(data),
		Wires:      []replay.Wires{{From: "roadside", To: "origin", Delay: new(10 * time.Millisecond)}},
		Contents:   []replay.Contents{{Count: 1000, Size: 1000, Freshness: time.Hour}},
		Requests:   []replay.Requests{c.requests()},
		Forwarding: replay.Forwarding{HopLimit: 3},
	})
}

func (c Case) groups(data string) []replay.Group {
	var fleets []replay.Group
	for _, trace := range c.city.traces {
		fleets = append(fleets, replay.Group{
			Trace:  []string{filepath.Join(data, trace)},
			Pick:   c.city.pick,
			Radios: []string{radio},
			Store:  c.Store,
			Roles:  []string{"consumer"},
		})
	}
	units := replay.Group{
		Name:   "roadside",
		Count:  max(1, c.city.nodes/c.roadside.vehiclesPerUnit),
		Radios: []string{radio},
		Store:  3 * c.Store,
		Roles:  []string{"station"},
	}
	origin := replay.Group{Name: "origin", Count: 1, Roles: []string{"producer"}}
	return append(fleets, units, origin)
}

func (c Case) requests() replay.Requests {
	requestsPerSecond := c.city.rate * float64(c.city.nodes)
	secondsPerShift := int64(c.popularity.requestsPerShift / requestsPerSecond)
	return replay.Requests{
		Rate:     c.city.rate,
		Lifetime: 4 * time.Second,
		Drift:    time.Duration(secondsPerShift) * time.Second,
		Personal: c.popularity.personal,
	}
}
