package replay

import (
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/progress"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// A forecast of a radio's contacts may be out by the factor doubt, either way.
type forecast struct {
	contactTally
	doubt float64
}

// tellingContacts is the fewest that a sample must have for a forecast.
const tellingContacts = 500

// doubtOf is three standard errors, from the draw of so many nodes and from that of their contacts.
func doubtOf(nodes int, contacts float64) float64 {
	return 1 + 3/math.Sqrt(float64(nodes)) + 3/math.Sqrt(contacts)
}

func (f forecast) isOver(most float64) bool { return f.contacts > f.doubt*most }

func (f forecast) isUnder(most float64) bool { return f.contacts*f.doubt < most }

// pairsPerPair is how many pairs of nodes each pair of a sample stands for.
func pairsPerPair(nodes, sampled int) float64 {
	return float64(nodes) * float64(nodes-1) / (float64(sampled) * float64(sampled-1))
}

// eachBatch passes use the contacts of a sample.
func (s *contactSearch) eachBatch(sample []geo.Track, use func([]geo.Contact)) error {
	ctx := progress.Renamed(s.ctx, "estimating the contacts")
	return geo.StreamContacts(ctx, sample, s.reach(), func(batch []geo.Contact) error {
		use(batch)
		return nil
	})
}

// forecastFromSample counts the contacts among some of the tracks, over all the time. It takes more
// of them while the answer is in doubt, and leaves a close call to the search itself.
func (s *contactSearch) forecastFromSample(tracks []geo.Track) error {
	const firstSize, growth, largestShare = 32, 4, 0.3 // a larger share would take nearly as long as the search
	placed := slices.DeleteFunc(slices.Clone(tracks), func(t geo.Track) bool { return !hasPosition(t) })
	if mostContactsAmong(placed) <= s.most {
		return nil
	}
	for size := firstSize; float64(size) <= largestShare*float64(len(placed)); size *= growth {
		var tally contactTally
		err := s.eachBatch(sampleOf(placed, size), func(batch []geo.Contact) { tally.add(batch, s.span) })
		if err != nil {
			return err
		}
		if tally.contacts < tellingContacts {
			continue
		}
		f := forecast{contactTally: tally.times(pairsPerPair(len(placed), size)), doubt: doubtOf(size, tally.contacts)}
		if f.isOver(s.most) {
			return s.refusal(f.contactTally)
		}
		if f.isUnder(s.most) {
			return nil
		}
	}
	return nil
}

// mostContactsAmong is a bound: two nodes meet at most once between one waypoint of either and the next.
func mostContactsAmong(tracks []geo.Track) (most float64) {
	for _, t := range tracks {
		most += float64(waypointsIn(t)) * float64(len(tracks))
	}
	return most
}

// sampleOf draws one track from each of so many equal runs, so that every group has its share.
func sampleOf(tracks []geo.Track, size int) []geo.Track {
	random := workload.Stream(0, "sample", size)
	sample := make([]geo.Track, size)
	for i := range sample {
		run := tracks[i*len(tracks)/size : (i+1)*len(tracks)/size]
		sample[i] = run[random.IntN(len(run))]
	}
	return sample
}

// forecastGenerated refuses too many contacts before the tracks are made, where making them would take a while.
func (l *loader) forecastGenerated() error {
	if len(l.sources) > 0 {
		return nil // the generated groups will be moved to the traces, each by its own extent
	}
	for radio := range l.Radios {
		if err := l.newContactSearch(radio).forecastFromTrial(); err != nil {
			return err
		}
	}
	return nil
}

// forecastFromTrial generates the first nodes of each group for the first part of the time.
// The models go on as they start, and no node's track depends on the others.
func (s *contactSearch) forecastFromTrial() error {
	const quickWaypoints, trialWaypoints, trialNodes = 2e6, 1e5, 256
	groups, nodes, waypoints := s.generatedGroups()
	if waypoints < quickWaypoints || isCellular(s.Radios[s.radio]) {
		return nil
	}
	ofNodes := min(1, trialNodes/float64(nodes))
	ofTime := min(1, trialWaypoints/(ofNodes*waypoints))

	var trial []geo.Track
	for _, m := range groups {
		m.Nodes = int(math.Ceil(ofNodes * float64(m.Nodes)))
		m.Duration = max(time.Millisecond, time.Duration(ofTime*float64(m.Duration)))
		tracks, err := geo.GenerateContext(s.ctx, m)
		if err != nil {
			return err
		}
		trial = append(trial, tracks...)
	}

	var atStart, later float64
	err := s.eachBatch(trial, func(batch []geo.Contact) {
		for _, c := range batch {
			if c.Up == 0 {
				atStart++
			} else {
				later++
			}
		}
	})
	if err != nil || later < tellingContacts {
		return err
	}
	inTrial := contactTally{contacts: atStart + later/ofTime, atOnce: atStart}
	f := forecast{contactTally: inTrial.times(pairsPerPair(nodes, len(trial))), doubt: doubtOf(len(trial), later)}
	if f.isOver(s.most) {
		return s.refusal(f.contactTally)
	}
	return nil
}

// generatedGroups returns those that have the radio, keep all their nodes and say how many, and what they come to.
func (s *contactSearch) generatedGroups() (groups []geo.Mobility, nodes int, waypoints float64) {
	for i, g := range s.Groups {
		radios, _ := s.radiosOf(i) // a wrong name is reported when the group is added
		if g.Generate == nil || s.sizeOf(i) == 0 || !slices.Contains(radios, s.radio) {
			continue
		}
		m := s.mobilityOf(i)
		ofGroup, _ := m.Waypoints() // the settings have been checked
		groups = append(groups, m)
		nodes += m.Nodes
		waypoints += ofGroup
	}
	return groups, nodes, waypoints
}
