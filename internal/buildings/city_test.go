package buildings

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
)

func rectangle(left, bottom, right, top float64) orb.Ring {
	return orb.Bound{Min: orb.Point{left, bottom}, Max: orb.Point{right, top}}.ToRing()
}

func cityOf(outlines ...orb.Polygon) *City {
	return New(outlines, orb.Bound{Min: orb.Point{-1000, -1000}, Max: orb.Point{1000, 1000}})
}

func at(x, y float64) geo.Point { return geo.Point{X: x, Y: y} }

func isClear(c *City, a, b geo.Point) bool { return c.IsClear(a, b, new(Suspect)) }

func sumOf(c *City, a, b geo.Point) (sum Obstacle) {
	for o := range c.Obstacles(a, b) {
		sum.Walls += o.Walls
		sum.Indoors += o.Indoors
	}
	return sum
}

func TestWhatIsInTheWay(t *testing.T) {
	courtyard := orb.Polygon{rectangle(0, 0, 100, 100), rectangle(30, 30, 70, 70)}
	c := cityOf(courtyard, orb.Polygon{rectangle(200, 0, 220, 100)})
	for _, want := range []struct {
		name string
		a, b geo.Point
		Obstacle
	}{
		{name: "along the street", a: at(-50, -10), b: at(300, -10)},
		{name: "short of the wall", a: at(-50, 50), b: at(-1, 50)},
		{name: "through one wing", a: at(-50, 10), b: at(150, 10), Obstacle: Obstacle{Walls: 2, Indoors: 100}},
		{name: "through all", a: at(-50, 50), b: at(300, 50), Obstacle: Obstacle{Walls: 6, Indoors: 80}},
		{name: "northwards", a: at(210, -500), b: at(210, 500), Obstacle: Obstacle{Walls: 2, Indoors: 100}},
		{name: "within the courtyard", a: at(35, 35), b: at(65, 60)},
		{name: "out of the courtyard", a: at(50, 50), b: at(150, 50), Obstacle: Obstacle{Walls: 2, Indoors: 30}},
		{name: "from indoors", a: at(10, 50), b: at(150, 50)},
		{name: "from indoors, past another", a: at(10, 50), b: at(300, 50), Obstacle: Obstacle{Walls: 2, Indoors: 20}},
		{name: "no distance", a: at(10, 50), b: at(10, 50)},
	} {
		for _, ends := range [][2]geo.Point{{want.a, want.b}, {want.b, want.a}} {
			got := sumOf(c, ends[0], ends[1])
			fixture.Equal(t, want.name+": walls", got.Walls, want.Walls)
			fixture.Near(t, want.name+": indoors", got.Indoors, want.Indoors, 1e-9)
			fixture.Equal(t, want.name+": clear", isClear(c, ends[0], ends[1]), want.Walls == 0)
		}
	}
	fixture.Equal(t, "a wing is indoors", c.Holds(at(10, 50)), true)
	fixture.Equal(t, "the courtyard is indoors", c.Holds(at(50, 50)), false)
}

// wallsByBruteForce tries every wall of every building.
func wallsByBruteForce(outlines []orb.Polygon, a, b orb.Point) (walls int) {
	turn := func(p, q, r orb.Point) float64 { return (q[0]-p[0])*(r[1]-p[1]) - (q[1]-p[1])*(r[0]-p[0]) }
	for _, outline := range outlines {
		crossed := 0
		for _, ring := range outline {
			for i := 1; i < len(ring); i++ {
				p, q := ring[i-1], ring[i]
				if turn(a, b, p)*turn(a, b, q) < 0 && turn(p, q, a)*turn(p, q, b) < 0 {
					crossed++
				}
			}
		}
		if crossed > 0 && !planar.PolygonContains(outline, a) && !planar.PolygonContains(outline, b) {
			walls += crossed
		}
	}
	return walls
}

// randomOutlines are stars of all sizes, which overlap.
func randomOutlines(random *rand.Rand, count int) []orb.Polygon {
	outlines := make([]orb.Polygon, count)
	for i := range outlines {
		x, y := 1000*random.Float64(), 1000*random.Float64()
		size := 5 + 100*math.Pow(random.Float64(), 4)
		var ring orb.Ring
		for angle := 0.0; angle < 2*math.Pi; angle += 0.3 + random.Float64() {
			radius := size * (0.3 + random.Float64())
			ring = append(ring, orb.Point{x + radius*math.Cos(angle), y + radius*math.Sin(angle)})
		}
		outlines[i] = orb.Polygon{append(ring, ring[0])}
	}
	return outlines
}

func TestAnyLineEqualsBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	outlines := randomOutlines(random, 100)
	c := cityOf(outlines...)
	anywhere := func() geo.Point { return at(1600*random.Float64()-300, 1600*random.Float64()-300) }
	for i := range 6000 {
		a, b := anywhere(), anywhere()
		switch i % 4 {
		case 0:
			b.X = a.X
		case 1:
			b.Y = a.Y
		}
		want := wallsByBruteForce(outlines, flat(a), flat(b))
		fixture.Equal(t, fmt.Sprint("walls from ", a, " to ", b), sumOf(c, a, b).Walls, want)
		fixture.Equal(t, "clear", isClear(c, a, b), want == 0)

		// One end moves on, with the suspect of the line before.
		var suspect Suspect
		for range 5 {
			b = b.Towards(anywhere(), 0.02)
			want := wallsByBruteForce(outlines, flat(a), flat(b))
			fixture.Equal(t, "clear of a suspect", c.IsClear(a, b, &suspect), want == 0)
		}
	}
}

// porto returns the surveyed buildings, in metres, and the places of the vehicles among them.
func porto(t testing.TB) (*City, []orb.Polygon, []geo.Point) {
	vehicles := fixture.Must(traceio.Read(t.Context(),
		[]string{fixture.Path(t, "data/buildings/porto-southwest-vehicles.csv")}, traceio.Options{}))(t)
	file := fixture.Must(traceio.ReadBuildings(t.Context(),
		fixture.Path(t, "data/buildings/porto-southwest.geojson"), traceio.Options{}))(t)
	survey := Survey{Outlines: file.Outlines, InDegrees: file.InDegrees}
	c := fixture.Must(survey.Around(vehicles.Tracks, vehicles.Projection))(t)

	var places []geo.Point
	for _, track := range vehicles.Tracks {
		places = append(places, track.Paths[0][0].Point)
	}
	return c, file.Outlines, places
}

func TestClearLinesInPorto(t *testing.T) {
	fixture.Long(t)
	const binWidth, bins, bruteForceEvery = 50, 10, 100
	c, outlines, places := porto(t)
	var pairs, clear [bins]int
	var losses [bins][]float64
	for i, a := range places {
		for _, b := range places[:i] {
			bin := int(a.Distance(b) / binWidth)
			if bin >= bins {
				continue
			}
			pairs[bin]++
			sum := sumOf(c, a, b)
			losses[bin] = append(losses[bin], 9*float64(sum.Walls)+0.4*float64(sum.Indoors))
			if isClear(c, a, b) {
				clear[bin]++
			}
			if pairs[bin]%bruteForceEvery == 0 {
				fixture.Equal(t, "clear", isClear(c, a, b), wallsByBruteForce(outlines, flat(a), flat(b)) == 0)
			}
		}
	}

	for bin, row := range fixture.Rows(t, "reference/channel/porto-line-of-sight.csv") {
		share := float64(clear[bin]) / float64(pairs[bin])
		slices.Sort(losses[bin])
		t.Logf("from %s m: %d pairs, %.3f clear, and %s in the reference; the blocked lose %.0f dB in the median",
			row["from_m"], pairs[bin], share, row["share_clear"], losses[bin][(clear[bin]+pairs[bin])/2])
		fixture.Near(t, "share clear from "+row["from_m"], share, row.Number("share_clear"), 0.04)
	}
}

func TestAFileCoversOnlyWhereItHasBuildings(t *testing.T) {
	// A town in the shape of an L, with a house every 50 m.
	var outlines []orb.Polygon
	for x := 0.0; x < 3000; x += 50 {
		for y := 0.0; y < 3000; y += 50 {
			if x < 1000 || y < 1000 {
				outlines = append(outlines, orb.Polygon{rectangle(x, y, x+20, y+20)})
			}
		}
	}
	survey := Survey{Outlines: outlines}
	c := fixture.Must(survey.Around([]geo.Track{geo.Fixed("a", at(1500, 1500), 0, 1)}, nil))(t)
	for place, want := range map[geo.Point]bool{
		at(530, 2530):  true,
		at(1100, 1100): true,
		at(2500, 2500): false,
		at(-200, 500):  false,
	} {
		fixture.Equal(t, fmt.Sprint("covers ", place), c.Covers(place), want)
	}

	// The town and its margin end after 1,020 m of this drive.
	leaving := geo.Track{Paths: []geo.Path{{{T: 0, Point: at(2000, 500)}, {T: 400, Point: at(6000, 500)}}}}
	fixture.Near(t, "share of a long leg", c.ShareCovered([]geo.Track{leaving}), 1020.0/4000, 0.03)
}

func TestBuildingsFarFromTheNodesAreRefused(t *testing.T) {
	house := func(x, y float64) []orb.Polygon { return []orb.Polygon{{rectangle(x, y, x+1e-4, y+1e-4)}} }
	inPorto := geo.NewProjection(geo.LatLon{Lat: 41.15, Lon: -8.61})
	nodes := []geo.Track{geo.Fixed("a", geo.Point{}, 0, 1)}
	for _, c := range []struct {
		survey     Survey
		projection *geo.Projection
		want       []string
	}{
		{
			survey:     Survey{Outlines: house(-46.65, -23.56), InDegrees: true},
			projection: inPorto,
			want:       []string{"latitude -23.560, longitude -46.650", "latitude 41.150, longitude -8.610", "one city"},
		},
		{survey: Survey{Outlines: house(171.39, -41.15), InDegrees: true}, projection: inPorto, want: []string{"one city"}},
		{survey: Survey{Outlines: house(41.15, -8.61), InDegrees: true}, projection: inPorto, want: []string{"swapped"}},
		{survey: Survey{Outlines: house(646_000, 5e6)}, projection: inPorto, want: []string{"x = 646,000 m", "no common origin"}},
		{survey: Survey{Outlines: house(646_000, 5e6)}, want: []string{"x = 646,000 m", "x = 0 m", "netOffset"}},
	} {
		_, err := c.survey.Around(nodes, c.projection)
		fixture.Fails(t, err, c.want...)
	}
}

func TestThePartsOfAMultipolygonAreBuildingsOfTheirOwn(t *testing.T) {
	twoParts := orb.Polygon{rectangle(0, 0, 100, 100), rectangle(200, 0, 220, 100), rectangle(30, 30, 70, 70)}
	survey := Survey{Outlines: []orb.Polygon{twoParts}}
	c := fixture.Must(survey.Around([]geo.Track{geo.Fixed("a", at(0, 0), 0, 1)}, nil))(t)
	fixture.Equal(t, "buildings", c.Len(), 2)
	fixture.Equal(t, "walls from within the first", sumOf(c, at(10, 50), at(300, 50)).Walls, 2)
	fixture.Equal(t, "walls from its courtyard", sumOf(c, at(50, 50), at(300, 50)).Walls, 4)
}

func TestRingsNestInAnyOrder(t *testing.T) {
	// A block around a courtyard, in which stands a house with a well of its own.
	random := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		rings := orb.Polygon{rectangle(0, 0, 100, 100), rectangle(10, 10, 90, 90), rectangle(30, 30, 70, 70), rectangle(45, 45, 55, 55)}
		random.Shuffle(len(rings), func(i, j int) { rings[i], rings[j] = rings[j], rings[i] })
		survey := Survey{Outlines: []orb.Polygon{rings}}
		c := fixture.Must(survey.Around([]geo.Track{geo.Fixed("a", at(0, 0), 0, 1)}, nil))(t)
		fixture.Equal(t, "buildings", c.Len(), 2)
		for x, walls := range map[float64]int{50: 4, 60: 2, 80: 2, 95: 0} {
			fixture.Equal(t, fmt.Sprint("walls from ", x), sumOf(c, at(x, 50), at(300, 50)).Walls, walls)
		}
	}
}

func TestBuildingsRoundTheGlobeFromMostNodesAreRefused(t *testing.T) {
	inSingapore := geo.NewProjection(geo.LatLon{Lat: 1.35, Lon: 103.8})
	inOslo := geo.Fixed("a", inSingapore.Project(geo.LatLon{Lat: 59.9, Lon: 10.7}), 0, 1)
	survey := Survey{Outlines: []orb.Polygon{{rectangle(10.7, 59.9, 10.7001, 59.9001)}}, InDegrees: true}
	_, err := survey.Around([]geo.Track{inOslo}, inSingapore)
	fixture.Fails(t, err, "latitude 59.900", "latitude 1.350", "each city by itself")
}

func TestBlocksLeaveTheStreetsClear(t *testing.T) {
	c := Blocks(4, 250)
	fixture.Equal(t, "blocks", c.Len(), 16)
	fixture.Equal(t, "along a street", isClear(c, at(0, 250), at(1000, 250)), true)
	fixture.Equal(t, "just round a corner", isClear(c, at(235, 250), at(250, 265)), true)
	fixture.Equal(t, "well round a corner", isClear(c, at(220, 250), at(250, 280)), false)
	fixture.Near(t, "indoors to the next street", sumOf(c, at(100, 250), at(100, 500)).Indoors, 230, 1e-9)
	fixture.Equal(t, "covers its edge", c.Covers(at(1000, 0)), true)
}

// BenchmarkClearLine sets the grid against a search of the quadtree alone, on lines of up to 1 km in Porto.
func BenchmarkClearLine(b *testing.B) {
	c, _, places := porto(b)
	random := rand.New(rand.NewPCG(1, 2))
	var lines [][2]geo.Point
	for len(lines) < 10_000 {
		from, to := places[random.IntN(len(places))], places[random.IntN(len(places))]
		if from.Distance(to) < 1000 {
			lines = append(lines, [2]geo.Point{from, to})
		}
	}
	b.Run("grid", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			isClear(c, lines[i%len(lines)][0], lines[i%len(lines)][1])
		}
	})
	b.Run("quadtree", func(b *testing.B) {
		var found []orb.Pointer
		for i := 0; b.Loop(); i++ {
			from, to := flat(lines[i%len(lines)][0]), flat(lines[i%len(lines)][1])
			l := newLine(from, to)
			found = c.near(found, from.Bound().Extend(to))
			_ = slices.ContainsFunc(found, func(p orb.Pointer) bool { return p.(*building).blocks(&l) })
		}
	})
}
