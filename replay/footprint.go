package replay

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/internal/settings"
)

// A cost is the estimated memory for one part of a replay.
type cost struct {
	// what ends the phrase "2 GB is for …", and remedy names the settings that make it less.
	what, remedy string
	// path is the first of those settings.
	path string

	// shared is held by the replay, and loading is needed beside that while the part is built.
	shared, loading memory.Bytes
	// perRun is what every run needs. It may grow by mayGrow, as the policy and the traffic decide.
	perRun, mayGrow memory.Bytes
}

// least leaves out what is not sure to be needed, since it is grounds for a refusal.
func (c cost) least() memory.Bytes { return c.shared + max(c.loading, c.perRun) }

// A footprint is the costs of all the parts.
type footprint []cost

func (f footprint) with(more ...cost) footprint { return slices.Concat(f, more) }

func (f footprint) total() (total cost) {
	for _, c := range f {
		total.shared += c.shared
		total.loading = max(total.loading, c.loading) // parts are built one at a time
		total.perRun += c.perRun
		total.mayGrow += c.mayGrow
	}
	return total
}

func (f footprint) largest() cost {
	return slices.MaxFunc(f, func(a, b cost) int { return cmp.Compare(a.least(), b.least()) })
}

// check returns an error if not even one run at a time would fit.
func (f footprint) check() error {
	err := memory.Check(f.total().least())
	if err == nil {
		return nil
	}
	largest := f.largest()
	return fmt.Errorf("the replay %w; %v is for %s, so %s", err, largest.least(), largest.what, largest.remedy)
}

// checkMemory estimates all that is known of the replay so far, and refuses it if that is too much.
func (l *loader) checkMemory() error {
	estimate, err := l.estimate()
	if err != nil {
		return err
	}
	l.footprint = estimate
	return l.refuse(estimate)
}

// refuse is check, with the blame on the setting of the largest cost.
func (l *loader) refuse(f footprint) error { return l.blameSetting(f.largest().path, f.check()) }

// blameSetting gives an error the line of a setting, if the scenario is from a file.
// Otherwise the setting may have been assumed, and be no flag.
func (l *loader) blameSetting(path string, err error) error {
	if err == nil || l.origin == nil {
		return err
	}
	return settings.Errorf(path, "%w", err)
}

// claim comes before a large allocation, for which other replays in the process may have left no room.
// It lasts until the next claim, or to the end of the step.
func (l *loader) claim(size memory.Bytes) (err error) {
	l.dropClaim()
	l.release, err = memory.Claim(size)
	return err
}

func (l *loader) dropClaim() {
	if l.release != nil {
		l.release()
		l.release = nil
	}
}

// withRemedy adds one to an error that says only that the memory ran out.
func withRemedy(err error, doing, remedy string) error {
	if !memory.IsBare(err) {
		return err
	}
	return fmt.Errorf("while %s, %w; %s", doing, err, remedy)
}
