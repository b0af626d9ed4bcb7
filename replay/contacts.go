package replay

import (
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/memory"
)

// A contactTally has the number of some contacts, and the mean number that go on at once.
type contactTally struct{ contacts, atOnce float64 }

func (t *contactTally) add(batch []geo.Contact, span geo.Seconds) {
	t.contacts += float64(len(batch))
	for _, c := range batch {
		t.atOnce += float64((c.Down - c.Up) / span)
	}
}

func (t contactTally) times(factor float64) contactTally {
	return contactTally{contacts: factor * t.contacts, atOnce: factor * t.atOnce}
}

// A contactSearch finds the contacts on one radio, within the memory that the rest of the replay leaves.
type contactSearch struct {
	*loader
	radio int
	// most is the number of contacts that there is room for.
	most float64
}

func (l *loader) newContactSearch(radio int) *contactSearch {
	s := &contactSearch{loader: l, radio: radio}
	s.most = s.room()
	return s
}

// findContacts returns the contacts of tracks on a radio, or refuses them, as early as it can, if they are too many.
func (l *loader) findContacts(radio int, tracks []geo.Track) ([]geo.Contact, error) {
	if err := l.checkMemory(); err != nil {
		return nil, err
	}
	s := l.newContactSearch(radio)
	if err := s.forecastFromSample(tracks); err != nil {
		return nil, err
	}

	var batches [][]geo.Contact
	var tally contactTally
	err := geo.StreamContacts(l.ctx, tracks, s.reach(), func(batch []geo.Contact) error {
		tally.add(batch, l.span)
		if tally.contacts > s.most {
			return s.refusal(s.extrapolate(tally, batch[len(batch)-1].Up))
		}
		if len(batch) > 0 {
			batches = append(batches, slices.Clone(batch))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}

	c := l.contactCost(radio, tally)
	l.contactCosts = append(l.contactCosts, c)
	if err := l.claim(c.shared); err != nil {
		return nil, err
	}
	return slices.Concat(batches...), nil
}

// extrapolate takes the rest of the time to go as the first part has, unless that is too short to tell.
func (s *contactSearch) extrapolate(soFar contactTally, until geo.Seconds) contactTally {
	const tellingShare = 0.1
	if until < tellingShare*s.span {
		return soFar
	}
	return soFar.times(max(1, float64(s.span/until)))
}

func (s *contactSearch) reach() geo.Metres { return s.ranges[s.radio] }

func (s *contactSearch) room() float64 {
	one := s.contactCost(s.radio, contactTally{contacts: 1})
	rest := s.footprint.total()
	left := memory.Current().Usable() - rest.shared
	whileLoading := left / (one.shared + one.loading)
	afterwards := (left - max(rest.perRun, rest.loading)) / one.shared
	return min(float64(whileLoading), float64(afterwards), geo.MaxContacts)
}

// refusal takes a tally that is over the most.
func (s *contactSearch) refusal(tally contactTally) error {
	c := s.contactCost(s.radio, tally)
	if err := s.refuse(s.footprint.with(c)); err != nil {
		return err
	}
	return s.blameSetting(c.path, fmt.Errorf("there are %s, and the limit is %s; %s", c.what, count(geo.MaxContacts), c.remedy))
}
