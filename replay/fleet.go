package replay

import (
	"cmp"
	"math"
	"strconv"

	"github.com/ndnroam/ndnroam/geo"
)

// A fleet sums up the nodes of a scenario's traces, and those that it generates.
type fleet struct {
	nodes int
	// latecomers is how many of them appear only after the replay has been cut short.
	latecomers int
	// span is that of the replay.
	span geo.Seconds
	// present is the time for which they exist, all together.
	present geo.Seconds
	across  geo.Metres
}

func (f *fleet) hasPositions() bool { return f.across > 0 }

func (l *loader) fleet() fleet {
	f := fleet{span: l.span}
	var tracks []geo.Track
	for i, g := range l.Groups {
		switch s := l.sourceOf[i]; {
		case g.Generate != nil:
			f.addGenerated(g.Generate)
		case s != nil && !s.isLog():
			tracks = append(tracks, s.Tracks...)
			f.latecomers += latecomersOf(s)
		}
	}
	f.addTraced(tracks)
	return f
}

func latecomersOf(s *source) (count int) {
	for _, t := range s.Tracks {
		if len(s.Contacts) == 0 && !hasPosition(t) {
			count++
		}
	}
	return count
}

func (f *fleet) addGenerated(m *geo.Mobility) {
	// The defaults of geo.Mobility, which are not filled in until it is generated.
	const (
		usualNodes = 50
		usualSide  = 1000
	)
	nodes := cmp.Or(m.Nodes, usualNodes)
	f.nodes += nodes
	f.present += geo.Seconds(nodes) * f.span
	f.across = max(f.across, cmp.Or(m.Side, usualSide))
}

func (f *fleet) addTraced(tracks []geo.Track) {
	f.nodes += len(tracks)
	for _, t := range tracks {
		if hasPosition(t) {
			f.present += timePresent(t)
			f.across = max(f.across, 1) // even if all stand at one place
		} else {
			f.present += f.span
		}
	}
	f.across = max(f.across, widthOf(tracks))
}

// suitableRange is in whole tens of metres. A range that spans the area would leave
// nothing to cache for, and one that takes in crowds would jam the channel.
func (f *fleet) suitableRange() geo.Metres {
	const (
		mostNeighbours = 5
		largestShare   = 0.1 // of the area's width
		shortest       = 10
		longest        = 300
	)
	// Among n nodes, a disc whose radius is this share of the width holds n π share².
	perNode := float64(f.span / max(1, f.present))
	share := min(largestShare, math.Sqrt(mostNeighbours/math.Pi*perNode))
	reach := geo.Metres(math.Round(float64(f.across)*share/10)) * 10
	return max(shortest, min(reach, longest))
}

func (f *fleet) suitableUnits() int {
	const (
		nodesPerUnit = 12
		most         = 26
	)
	return min(most, (f.nodes-1)/nodesPerUnit+1)
}

// suitableInterval is the mean of the seconds between one node's requests.
func (f *fleet) suitableInterval() float64 {
	// The bounds give enough requests to tell policies apart, and few enough to end in seconds.
	const (
		fewest = 2000
		most   = 200_000
	)
	const (
		usualInterval    = 5 // seconds
		shortestInterval = 0.1
	)
	present := float64(max(f.present, 1))
	interval := min(usualInterval, present/fewest)
	interval = max(interval, math.Ceil(present/most), shortestInterval)
	return toTwoFigures(interval)
}

func toTwoFigures(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 2, 64), 64) // it reads what it writes
	return rounded
}
