package replay_test

import (
	"fmt"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay"
)

// Two cars cross the middle of Rome.
const inRome = `id,time,lat,lon
a,0,41.900,12.500
a,60,41.901,12.500
b,0,41.901,12.500
b,60,41.900,12.500
`

func TestGroupsThatAreApartAreWarnedOf(t *testing.T) {
	traced := func(content string) replay.Group {
		return replay.Group{Name: "other", Trace: []string{fixture.Write(t, "other.csv", content)}}
	}
	fixed := func(places ...[]float64) replay.Group { return replay.Group{Name: "other", LatLon: places} }
	const inMetres = "id,time,x,y\na,0,1000,1000\na,60,1100,1000\n"

	for name, c := range map[string]struct {
		cars   string
		other  replay.Group
		want   []string
		spared string
	}{
		"units on the way": {cars: inRome, other: fixed([]float64{41.9, 12.5}, []float64{45.5, 9.2})},
		"swapped units": {
			cars:  inRome,
			other: fixed([]float64{12.5, 41.9}),
			want:  []string{`"other" meet nobody`, "look swapped", `"cars" can never reach a producer`},
		},
		"a swapped file": {
			cars:  inRome,
			other: traced("id,lat,lon\nu,12.5,41.9\nv,12.5,41.9\n"),
			want:  []string{"meet nobody but each other", "look swapped"},
		},
		"one swapped unit": {
			cars:   inRome,
			other:  fixed([]float64{41.9, 12.5}, []float64{12.5, 41.9}),
			want:   []string{`"other/1" is far`, "look swapped"},
			spared: "never reach",
		},
		"a lost sign":           {cars: inRome, other: fixed([]float64{41.9, -12.5}), want: []string{"wrong sign"}, spared: "swapped"},
		"units in another city": {cars: inRome, other: fixed([]float64{45.5, 9.2}), want: []string{"meet nobody"}, spared: "swapped"},
		"metres far away": {
			cars:  inMetres,
			other: replay.Group{Name: "other", At: [][]float64{{4100, 5000}}},
			want:  []string{"at least 5000 m"},
		},
		"a fleet elsewhere": {
			cars:  inMetres,
			other: traced("id,time,x,y\nc,0,90000,1000\nc,60,90100,1000\n"),
			want:  []string{`"other" never meet those of "cars"`, "88 km"},
		},
		"a fleet at another time": {
			cars:  inMetres,
			other: traced("id,time,x,y\nc,100,1000,1000\nc,160,1100,1000\n"),
			want:  []string{"never present at the same time"},
		},
		"a contact list": {cars: inMetres, other: traced("a,b,up,down\n1,2,0,50\n"), want: []string{"have no positions"}},
	} {
		cars := replay.Group{Name: "cars", Trace: []string{fixture.Write(t, "cars.csv", c.cars)}}
		s := replay.Scenario{Assume: &replay.Assumptions{Range: 100}, Groups: []replay.Group{cars, c.other}}
		warnings := load(t, s).Summary().Warnings

		fixture.Equal(t, fmt.Sprint(name, ": there are warnings: ", warnings), len(warnings) > 0, len(c.want) > 0)
		for _, want := range c.want {
			fixture.Equal(t, fmt.Sprint(name, ": ", want, " in ", warnings), says(warnings, want), true)
		}
		if c.spared != "" {
			fixture.Equal(t, name+": "+c.spared, says(warnings, c.spared), false)
		}
	}
}

func TestConsumersCutOffFromTheProducersAreWarnedOf(t *testing.T) {
	for place, isCutOff := range map[string]bool{"[[500, 0]]": false, "[[600, 0]]": true} {
		r := load(t, parse(t, line, "STANDARD", "ideal", "[[500, 0]]", place))
		fixture.Equal(t, "warned at "+place, says(r.Summary().Warnings, `"a" can never reach a producer`), isCutOff)
		fixture.Equal(t, "all fail at "+place, runLoaded(t, r, "lce+lru")[0].Satisfied == 0, isCutOff)
	}
}
