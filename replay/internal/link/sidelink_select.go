package link

import (
	"cmp"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/replay/internal/channel"
)

// sensing is what a node has learned of how the sidelink is used.
type sensing struct {
	reservations []reservation
	// energies has LTE's measure of each subchannel in each slot of a cycle, once the node has heard anything.
	energies []meanEnergy
}

// A reservation is a resource that another node has said it will use, and again after each period, if it has one.
type reservation struct {
	resource
	period slot
	// power is that of the transmission that said so, in each of its subchannels.
	power channel.Milliwatts
}

// note keeps a reservation. It forgets those that are past whenever the list would have to grow.
func (s *sensing) note(now slot, r reservation) {
	if len(s.reservations) == cap(s.reservations) {
		s.forgetBefore(now)
		s.reservations = slices.Grow(s.reservations, len(s.reservations))
	}
	s.reservations = append(s.reservations, r)
}

func (s *sensing) forgetBefore(now slot) {
	s.reservations = slices.DeleteFunc(s.reservations, func(r reservation) bool { return r.slot < now })
}

// lteCycle is the number of slots after which LTE expects the use of a resource to recur.
const lteCycle = 100

// A meanEnergy stands for the mean of the last ten cycles by a running one of the same mean age.
type meanEnergy struct {
	sum   float32
	cycle int32
}

func (e *meanEnergy) at(cycle int32) float32 {
	const keptEachCycle = 9.0 / 11
	switch age := cycle - e.cycle; age {
	case 0:
		return e.sum
	case 1:
		return e.sum * keptEachCycle
	default:
		return e.sum * float32(math.Pow(keptEachCycle, float64(age)))
	}
}

// measure adds a signal, of so much power in each subchannel of a resource, to a node's energies.
func (m *sidelink) measure(node int32, r resource, power channel.Milliwatts) {
	v := &m.vehicles[node]
	if v.energies == nil {
		v.energies = make([]meanEnergy, lteCycle*m.subchannels)
	}
	cycle := int32(r.slot / lteCycle)
	energies := m.energiesOf(v, r)
	for i, e := range energies {
		energies[i] = meanEnergy{sum: e.at(cycle) + float32(power), cycle: cycle}
	}
}

func (m *sidelink) energiesOf(v *vehicle, r resource) []meanEnergy {
	first := int32(r.slot%lteCycle)*m.subchannels + r.first
	return v.energies[first : first+r.count]
}

// A wish is for so many subchannels within a window of slots, once or in every period.
type wish struct {
	subchannels         int32
	from, slots, period slot
}

func (w wish) includes(s slot) bool { return w.from <= s && s < w.from+w.slots }

// A selector is the scratch space of selection.
type selector struct {
	// isOwn is by slot of the window, and reserved by slot and subchannel: the strongest that has reserved it.
	isOwn      []bool
	reserved   []channel.Milliwatts
	candidates []candidate
}

type candidate struct {
	resource
	// level is the strongest reservation of any of it, and later in LTE its energy.
	level channel.Milliwatts
}

// leastShare of a window's resources must be left to choose from.
const leastShare = 0.2

// pick chooses a resource as 3GPP TS 38.214 §8.1.4 and TS 36.213 §14.1.1.6 do: at random, of those that no
// strong neighbour has reserved. If the node's own transmissions fill the window, it takes the next.
func (m *sidelink) pick(node int32, w wish) resource {
	v := &m.vehicles[node]
	v.forgetBefore(slot(m.Queue.Now / m.slotLength))
	candidates := m.candidates(v, w)
	for len(candidates) == 0 {
		w.from += w.slots
		candidates = m.candidates(v, w)
	}

	// What counts as strong rises by 3 dB until enough are left.
	enough := int(math.Ceil(leastShare * float64(len(candidates))))
	threshold := m.detection / channel.Milliwatts(m.subchannels)
	for countUpTo(candidates, threshold) < enough {
		threshold *= 2
	}
	candidates = slices.DeleteFunc(candidates, func(c candidate) bool { return c.level > threshold })

	if m.isLTE && v.energies != nil {
		m.rankByEnergy(v, candidates, w.period)
		candidates = candidates[:enough]
	}
	return candidates[m.Rand.IntN(len(candidates))].resource
}

func countUpTo(candidates []candidate, threshold channel.Milliwatts) (count int) {
	for _, c := range candidates {
		if c.level <= threshold {
			count++
		}
	}
	return count
}

// candidates returns the resources of a window in whose slots the node is free.
func (m *sidelink) candidates(v *vehicle, w wish) []candidate {
	s := &m.selector
	s.isOwn = cleared(s.isOwn, int(w.slots))
	s.reserved = cleared(s.reserved, int(w.slots)*int(m.subchannels))
	m.markOwn(v, w)
	for _, r := range v.reservations {
		m.markReserved(r, w)
	}

	s.candidates = s.candidates[:0]
	for i, isOwn := range s.isOwn {
		row := s.reserved[i*int(m.subchannels):][:m.subchannels]
		for first := int32(0); !isOwn && first+w.subchannels <= m.subchannels; first++ {
			r := resource{slot: w.from + slot(i), first: first, count: w.subchannels}
			s.candidates = append(s.candidates, candidate{resource: r, level: slices.Max(row[first : first+r.count])})
		}
	}
	return s.candidates
}

func (m *sidelink) markOwn(v *vehicle, w wish) {
	mark := func(resources []resource) {
		for _, r := range resources {
			if w.includes(r.slot) {
				m.selector.isOwn[r.slot-w.from] = true
			}
		}
	}
	for _, number := range v.underWay {
		mark(m.blocks.At(number).plan)
	}
	for _, g := range v.grants {
		mark(g.resources)
	}
}

func (m *sidelink) markReserved(r reservation, w wish) {
	for at := r.slot; at < w.from+w.slots; at += r.period {
		if at >= w.from {
			row := m.selector.reserved[int(at-w.from)*int(m.subchannels):]
			for i := r.first; i < r.first+r.count; i++ {
				row[i] = max(row[i], r.power)
			}
		}
		if r.period == 0 {
			return
		}
	}
}

// rankByEnergy puts the quietest first, and equals in a random order. A short period counts each time that it comes in a cycle.
func (m *sidelink) rankByEnergy(v *vehicle, candidates []candidate, period slot) {
	cycle := int32(slot(m.Queue.Now/m.slotLength) / lteCycle)
	for i := range candidates {
		c := &candidates[i]
		c.level = 0
		for r := c.resource; r.slot < c.slot+lteCycle; r.slot += cmp.Or(period, lteCycle) {
			for _, e := range m.energiesOf(v, r) {
				c.level += channel.Milliwatts(e.at(cycle))
			}
		}
	}
	m.Rand.Shuffle(len(candidates), func(i, j int) { candidates[i], candidates[j] = candidates[j], candidates[i] })
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.level, b.level) })
}
