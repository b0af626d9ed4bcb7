package studies

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/ndnroam/ndnroam/cli/internal/datafolder"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/cli/internal/scenarios"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

// A lab runs one study. A study reads best as a plain list of experiments, so
// an error leaves it as a panic, which Run catches.
type lab struct {
	Options
	*Study
	ctx      context.Context
	controls []*control
}

type failure struct{ err error }

func catch(err *error) {
	switch problem := recover().(type) {
	case nil:
	case failure:
		*err = problem.err
	default:
		panic(problem)
	}
}

func check(err error) {
	if err != nil {
		panic(failure{err: err})
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func (l *lab) note(format string, args ...any) {
	l.Notes = append(l.Notes, fmt.Sprintf(format, args...))
}

// table starts a table, whose first columns hold words.
func (l *lab) table(heading string, wordColumns int, headings ...string) *text.Table {
	table := &text.Table{Left: wordColumns}
	table.Add(headings...)
	l.sections = append(l.sections, report.Section{Heading: heading, Table: table})
	return table
}

func (l *lab) chart(heading string, charts ...report.Chart) {
	l.sections = append(l.sections, report.Section{Heading: heading, Charts: charts})
}

// sized chooses between a study's own size and that of its quick form.
func sized[T any](l *lab, full, quick T) T {
	if l.Quick {
		return quick
	}
	return full
}

// seeds is the number of seeds for an experiment that has so many in full.
func (l *lab) seeds(full int) int {
	const quick = 3
	return cmp.Or(l.Seeds, sized(l, full, quick))
}

// batches is the number of batches of a Monte Carlo experiment. They take the place of seeds.
func (l *lab) batches() int {
	const (
		usual               = 10
		fewestForAnInterval = 2
	)
	return max(fewestForAnInterval, l.seeds(usual))
}

// scenario returns the paper's ready scenario, with tracks of the seed's own where they are generated.
func (l *lab) scenario(seed uint64) replay.Scenario {
	s := must(scenarios.Parse(l.Paper))
	for _, group := range s.Groups {
		if group.Generate != nil {
			group.Generate.Seed = seed
		}
	}
	return s
}

// dataFile returns the path of one of the public traces, which must be there.
func (l *lab) dataFile(name string) string {
	check(datafolder.Check(l.Data, name))
	return filepath.Join(l.Data, name)
}

// each does count jobs on all cores, and returns their results in order.
func each[T any](l *lab, step string, count int, job func(i int) T) []T {
	show := func(float64) {}
	if l.Begin != nil {
		var end func()
		show, end = l.Begin(step)
		defer end()
	}

	var lock sync.Mutex
	done := 0
	countDone := func() {
		lock.Lock()
		defer lock.Unlock()
		done++
		show(float64(done) / float64(count))
	}

	results := make([]T, count)
	group, ctx := errgroup.WithContext(l.ctx)
	group.SetLimit(cmp.Or(l.Workers, runtime.GOMAXPROCS(0)))
	for i := range count {
		group.Go(func() (err error) {
			defer catch(&err)
			check(ctx.Err())
			results[i] = job(i)
			countDone()
			return nil
		})
	}
	check(group.Wait())
	return results
}

// Each experiment that makes its own random draws has a stream of its own.
const (
	chunkStream      = 1
	transitionStream = 2
	backboneStream   = 3
	coverageStream   = 4
	thresholdStream  = 5
	journeyStream    = 6
	fadingStream     = 7
)
