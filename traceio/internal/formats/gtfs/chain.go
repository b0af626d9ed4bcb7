package gtfs

import (
	"slices"
	"sort"

	"github.com/ndnroam/ndnroam/geo"
)

// The rule by which trips are chained into vehicles.
const (
	longestLayover geo.Seconds = 45 * 60
	farthestTurn               = 500 // metres from the end of one trip to the start of the next
)

// A vehicle is runs that follow one another.
type vehicle struct{ runs []run }

func (v *vehicle) lastRun() run { return v.runs[len(v.runs)-1] }

// freeAt returns the end of the vehicle's last run.
func (v *vehicle) freeAt() geo.Seconds { return v.lastRun().end() }

// isNear reports whether the vehicle ends near enough to start next.
func (v *vehicle) isNear(next run) bool {
	last := v.lastRun()
	end := last.course.places[last.lastAnchor().place]
	start := next.course.places[next.firstAnchor().place]
	return groundDistance(end, start) <= farthestTurn
}

// chain gives runs, which are in order, to vehicles.
func chain(runs []run) []*vehicle {
	if vehicles, ok := chainByBlock(runs); ok {
		return vehicles
	}
	return chainByRoute(runs)
}

// chainByBlock makes a vehicle of each block. It fails unless every trip
// has a block and no two trips of one block overlap, since some feeds use the
// field for something else.
func chainByBlock(runs []run) (vehicles []*vehicle, ok bool) {
	byBlock := map[string]*vehicle{}
	for _, r := range runs {
		v := byBlock[r.block]
		overlaps := v != nil && v.freeAt() > r.start()
		if r.block == "" || overlaps {
			return nil, false
		}
		if v == nil {
			v = new(vehicle)
			byBlock[r.block] = v
			vehicles = append(vehicles, v)
		}
		v.runs = append(v.runs, r)
	}
	return vehicles, true
}

// chainByRoute gives each departure to the vehicle of its route that has
// waited longest near its first stop, or else to a new one.
func chainByRoute(runs []run) []*vehicle {
	var vehicles []*vehicle
	byRoute := map[string]fleet{}
	for _, r := range runs {
		inService := byRoute[r.route]
		inService.retire(r.start() - longestLayover)
		v := inService.takeFor(r)
		if v == nil {
			v = new(vehicle)
			vehicles = append(vehicles, v)
		}
		v.runs = append(v.runs, r)
		inService.add(v)
		byRoute[r.route] = inService
	}
	return vehicles
}

// A fleet is the vehicles in service on one route, in the order in which they come free.
type fleet []*vehicle

// retire removes the vehicles that came free before a time.
func (f *fleet) retire(before geo.Seconds) {
	for len(*f) > 0 && (*f)[0].freeAt() < before {
		*f = (*f)[1:]
	}
}

// takeFor removes and returns the first vehicle that is free for a run and near its start, or nil.
func (f *fleet) takeFor(r run) *vehicle {
	for i, v := range *f {
		if v.freeAt() > r.start() {
			break
		}
		if v.isNear(r) {
			*f = slices.Delete(*f, i, i+1)
			return v
		}
	}
	return nil
}

func (f *fleet) add(v *vehicle) {
	at := sort.Search(len(*f), func(i int) bool { return (*f)[i].freeAt() > v.freeAt() })
	*f = slices.Insert(*f, at, v)
}
