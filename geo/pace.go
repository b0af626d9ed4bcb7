package geo

import (
	"context"
	"fmt"
	"slices"
	"unsafe"

	"github.com/ndnroam/ndnroam/internal/memory"
)

// An effort counts the approaches that a sweep has worked out, which is where its time goes.
type effort struct {
	// solved are those of pairs within a slice, and followed those of contacts to their ends.
	solved, followed float64
}

func (e effort) total() float64 { return e.solved + e.followed }

// checkpoint comes between the batches of a slice, since in a crowd one slice may take minutes and gigabytes.
func (s *sweep) checkpoint(ctx context.Context, show func(share float64)) error {
	const effortBetween = 1 << 18
	if s.effort.total() < s.nextCheckpoint {
		return nil
	}
	s.nextCheckpoint = s.effort.total() + effortBetween

	ofSlice := s.grid.shareTried()
	show(s.shareDone(ofSlice))
	s.setAside = append(s.setAside, slices.Clone(s.found))
	s.found = s.found[:0]
	if err := s.checkRoom(ofSlice); err != nil {
		return err
	}
	return ctx.Err()
}

// shareDone expects solving to go on as it has, and following only to the end of this slice:
// nodes that stay together are followed once, when they meet.
func (s *sweep) shareDone(ofSlice float64) float64 {
	swept := float64(s.from-s.start) + ofSlice*float64(min(s.to, s.end)-s.from)
	ofTime := swept / float64(s.end-s.start)
	if ofTime <= 0 || ofSlice <= 0 {
		return 0
	}
	toSolve := s.effort.solved * (1/ofTime - 1)
	toFollow := (s.effort.followed - s.followedBefore) * (1/ofSlice - 1)
	done := s.effort.total()
	return done / max(1, done+toSolve+toFollow)
}

const contactBytes = memory.Bytes(unsafe.Sizeof(Contact{}))

// checkRoom fails once the contacts of the slice are too many to be put in order, or are plainly going to be.
func (s *sweep) checkRoom(ofSlice float64) error {
	const (
		whileSorted = 2*contactBytes + 4 // as found, in order, and a bucket
		telling     = 1e6
		doubt       = 2
	)
	count := float64(countIn(s.setAside))
	expected := count / ofSlice
	isOver := whileSorted.Times(count) > s.usable
	willBeOver := count > telling && whileSorted.Times(expected) > doubt*s.usable
	if !isOver && !willBeOver {
		return nil
	}
	return fmt.Errorf("about %.0f million contacts start together, which %w; use a smaller range or fewer nodes",
		expected/1e6, memory.Check(whileSorted.Times(expected)))
}

func countIn(blocks [][]Contact) (count int) {
	for _, block := range blocks {
		count += len(block)
	}
	return count
}
