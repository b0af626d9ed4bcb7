package geo

import (
	"context"
	"fmt"

	"github.com/ndnroam/ndnroam/internal/memory"
)

// A Contact is a time during which two nodes are within range without a break.
type Contact struct {
	// A and B are indexes of tracks, and A < B.
	A, B     int32
	Up, Down Seconds
}

// MaxContacts is the most contacts that [Contacts] returns.
const MaxContacts = 100_000_000

// Contacts returns every contact between the tracks, ordered by Up, then A,
// then B. Nodes are in range while they are at most reach apart. A touch of
// less than a microsecond is no contact.
//
// The cost grows with the number of nodes times the duration, plus the number
// of contacts; it does not grow with the number of pairs.
func Contacts(ctx context.Context, tracks []Track, reach Metres) (all []Contact, err error) {
	s, err := newSweep(tracks, reach)
	if err != nil {
		return nil, err
	}
	err = s.run(ctx, func(batch []Contact) error {
		count := len(all) + len(batch)
		if count > MaxContacts {
			return fmt.Errorf("more than %d contacts; use a shorter time, fewer nodes or a smaller range", MaxContacts)
		}
		if count > cap(all) {
			room := s.roomFor(count)
			if err := memory.Check(contactBytes.Times(float64(cap(all) + room))); err != nil {
				return fmt.Errorf("the contacts %w; use a shorter time, fewer nodes or a smaller range", err)
			}
			larger := make([]Contact, 0, room)
			all = append(larger, all...)
		}
		all = append(all, batch...)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}

// roomFor guesses how many contacts there will be in all, from the count so far.
func (s *sweep) roomFor(count int) int {
	const margin, mostGrowth = 1.05, 16
	whole := s.end - s.start
	swept := s.to - s.start
	expected := margin * float64(count) * max(1, float64(whole/swept))
	fitting := max(float64(s.usable/contactBytes)/2, margin*float64(count)) // a guess alone refuses nothing
	return int(min(expected, fitting, mostGrowth*float64(count)))
}

// StreamContacts is [Contacts] for more than should be held at once. It passes them
// to use in order, in batches that are valid only during the call, until use fails.
func StreamContacts(ctx context.Context, tracks []Track, reach Metres, use func([]Contact) error) error {
	s, err := newSweep(tracks, reach)
	if err != nil {
		return err
	}
	return s.run(ctx, use)
}
