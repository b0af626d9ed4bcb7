package replay

import (
	"math"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
)

func controlBytes(links []engine.Traffic) int64 {
	var sum int64
	for _, traffic := range links {
		sum += traffic.Control()
	}
	return sum
}

func (r *Replay) linkResults(links []engine.Traffic) []LinkResult {
	results := make([]LinkResult, len(links))
	for i, t := range links {
		results[i] = LinkResult{
			Name:          r.world.Links[i],
			Kind:          r.linkKind(i),
			InterestBytes: t.Interests,
			DataBytes:     t.Data,
			BeaconBytes:   t.Beacons,
			TagBytes:      t.Tags,
			MessageBytes:  t.Messages,
			Frames:        t.Frames,
			Receptions:    t.Receptions,
			Collisions:    t.Collisions,
			QueueDrops:    t.QueueDrops,
			Undelivered:   t.Undelivered,
			RadioBytes:    t.Bytes,
			Airtime:       t.Airtime.Seconds(),
		}
		if i < len(r.world.Radios) && r.world.Radios[i].Scene != nil {
			results[i].ByDistance = new(distanceBins(t.ByDistance))
		}
	}
	return results
}

func distanceBins(tally channel.Tally) []DistanceBin {
	bins := []DistanceBin{}
	for i, bin := range tally {
		if bin.Chances > 0 {
			bins = append(bins, DistanceBin{From: geo.Metres(i) * channel.BinWidth, Chances: bin.Chances, Received: bin.Received})
		}
	}
	return bins
}

// linkKind relies on the radios being the first of the links.
func (r *Replay) linkKind(link int) string {
	switch {
	case link >= len(r.world.Radios):
		return "wires"
	case r.world.Radios[link].IsCellular():
		return "cellular"
	}
	return "radio"
}

func (r *Replay) busyPlaces(places []engine.BusyPlace) (results []BusyPlace) {
	const stepsInADegree = 1e5 // of about a metre
	for _, p := range places {
		result := BusyPlace{
			Radio: r.world.Links[p.Link],
			X:     geo.Metres(math.Round(p.Point.X)),
			Y:     geo.Metres(math.Round(p.Point.Y)),
			Share: p.Share,
		}
		if r.projection != nil {
			onGlobe := r.projection.Unproject(p.Point)
			result.Lat = math.Round(onGlobe.Lat*stepsInADegree) / stepsInADegree
			result.Lon = math.Round(onGlobe.Lon*stepsInADegree) / stepsInADegree
		}
		results = append(results, result)
	}
	return results
}
