// Package league sets the policies against each other, on cases that were fixed before roam was designed.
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
	{"Porto", []string{"porto/taxi-2013-07-01.csv", "porto/stcp-gtfs.zip"}, "09:00", "11:00", 60, 90, 300, 0.07},
	{"Austin", []string{"gps/austin-buses.csv"}, "10:00", "14:00", 0, 110, 300, 0.025},
	{"SUMO Porto", []string{"sumo/porto-lonlat.fcd.xml.gz"}, "", "", 0, 50, 100, 0.66},
	{"SLAW", []string{"bonnmotion/slaw50-1.movements.gz"}, "", "", 0, 50, 30, 0.2},
	{"waypoint", []string{"bonnmotion/waypoint200.movements.gz"}, "", "", 0, 200, 100, 0.2},
}

// A Case is one city under one set of conditions.
type Case struct {
	City       string `json:"city"`
	Store      int    `json:"store"`
	Popularity string `json:"popularity"`
	Roadside   string `json:"roadside"`
	// Reserved cases were set aside while roam was designed.
	Reserved bool `json:"reserved"`

	city city
}

// Cases lists all sixty. The reserved ones are the black squares of the board, so each half has every condition.
func Cases() (cases []Case) {
	for a, city := range cities {
		for b, store := range []int{10, 50} {
			for c, popularity := range []string{"steady", "shifting", "local"} {
				for d, roadside := range []string{"sparse", "dense"} {
					cases = append(cases, Case{city.name, store, popularity, roadside, (a+b+c+d)%2 == 1, city})
				}
			}
		}
	}
	return cases
}

// Load reads the case's traces from a folder.
func (c Case) Load(ctx context.Context, data string) (*replay.Replay, error) {
	s := replay.Scenario{
		From: c.city.from, To: c.city.to,
		Radios:     []replay.Radio{{Name: "wave", Range: c.city.reach}},
		Wires:      []replay.Wires{{From: "roadside", To: "origin", Delay: new(10 * time.Millisecond)}},
		Contents:   []replay.Contents{{Count: 1000, Size: 1000, Freshness: time.Hour}},
		Requests:   []replay.Requests{{Rate: c.city.rate, Lifetime: 4 * time.Second}},
		Forwarding: replay.Forwarding{HopLimit: 3},
	}
	for _, trace := range c.city.traces {
		s.Groups = append(s.Groups, replay.Group{Trace: []string{filepath.Join(data, trace)}, Pick: c.city.pick, Radios: []string{"wave"}, Store: c.Store, Roles: []string{"consumer"}})
	}
	units := max(1, c.city.nodes/map[string]int{"sparse": 50, "dense": 10}[c.Roadside])
	s.Groups = append(s.Groups,
		replay.Group{Name: "roadside", Count: units, Radios: []string{"wave"}, Store: 3 * c.Store, Roles: []string{"station"}},
		replay.Group{Name: "origin", Count: 1, Roles: []string{"producer"}})
	switch c.Popularity {
	case "shifting":
		// About 8,000 requests pass between shifts.
		s.Requests[0].Drift = time.Duration(8000/(c.city.rate*float64(c.city.nodes))) * time.Second
	case "local":
		s.Requests[0].Personal = 0.7
	}
	return replay.Load(ctx, s)
}
