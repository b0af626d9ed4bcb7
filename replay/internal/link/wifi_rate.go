package link

import (
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
)

// A rateAdapter picks the rate of each unicast by the mean SINR at its receiver. It stands
// for a sender that has averaged what it heard from that node, and what that node has fed back.
type rateAdapter struct {
	air *sinrAir
	// modes are in rising order of rate.
	modes []phyMode
}

// firstResort is the number of attempts that aim at the rate. The rest aim at getting the frame there at all.
const firstResort = 4

// modeFor picks the rate that gets most through the fading or, for the last attempts, the fastest of the surest.
func (r *rateAdapter) modeFor(now ndncache.Time, from, to, retries int32) *phyMode {
	link := r.air.mac.Field.Link(now, from, to)
	if link.Mean == 0 {
		return &r.modes[0]
	}
	disturbance := r.air.usualDisturbance(to)
	chanceAt := func(mode *phyMode) float64 {
		return link.ChanceOf(max(r.air.detection, disturbance*channel.Milliwatts(mode.data.errors().reliable)))
	}

	best := &r.modes[0]
	surest := chanceAt(best)
	most := best.data.mbps * surest
	for i := range r.modes {
		const nearly = 0.95
		mode := &r.modes[i]
		chance := chanceAt(mode)
		isTooRisky := retries >= firstResort && chance < nearly*surest
		if through := mode.data.mbps * chance; through > most && !isTooRisky {
			best = mode
			most = through
		}
	}
	return best
}
