package replay

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// reviewLogged counts the requests of a log that are not made, and warns if it does not fit its consumers.
func (l *loader) reviewLogged(file string, plan *workload.Plan) {
	for reason, count := range plan.Dropped {
		l.summary.Dropped[reason] += count
	}
	name := filepath.Base(file)

	// A few at the edges of a node's presence are usual, and a duration is meant to cut the rest off.
	const toleratedShare = 0.05
	misfits := plan.Dropped[workload.OfUnknownNode] + plan.Dropped[workload.OfAbsentNode]
	within := len(plan.Log.Requests) - plan.Dropped[workload.OutsideReplay]
	areMany := float64(misfits) > toleratedShare*float64(within)
	if plan.Log.IsDealt {
		if areMany {
			l.warn("%s of the %s requests of %s are left out, since no consumer is present then; "+
				"choose a busier window with --from and --to", text.Count(misfits), text.Count(within), name)
		}
		return
	}
	if areMany {
		l.warn("%s of the %s requests of %s are left out, since their node is no consumer or is absent then; "+
			"check that the log has the IDs and the clock of the traces", text.Count(misfits), text.Count(within), name)
	}

	if first, second, isShared := l.sharedID(plan); isShared {
		l.warn("%.60q and %.60q have one ID, so the first makes all the requests that %s has for it; "+
			"name the group that is meant as the log's consumers", first, second, name)
	}
}

// sharedID returns the names of two consumers that the log cannot tell apart, if there are any.
func (l *loader) sharedID(plan *workload.Plan) (first, second string, isShared bool) {
	nameOf := map[string]string{}
	for _, track := range plan.Log.Tracks {
		nameOf[track.ID] = ""
	}
	for _, consumer := range plan.Consumers {
		node := &l.world.Nodes[consumer]
		earlier, isLogged := nameOf[node.Track.ID]
		if earlier != "" {
			return earlier, node.Name, true
		}
		if isLogged {
			nameOf[node.Track.ID] = node.Name
		}
	}
	return "", "", false
}

// checkAnyRequest refuses a replay in which no seed could give a request to measure.
func (l *loader) checkAnyRequest() error {
	if len(l.Requests) == 0 {
		return nil
	}
	for i := range l.Requests {
		if l.mayAskAfterWarmup(i) {
			return nil
		}
	}

	problem := "no request is made, since no consumer that asks is present in the time replayed"
	if slices.ContainsFunc(l.Contents, func(c Contents) bool { return c.isLive() }) {
		problem = "no request is made, since no consumer drives into a cell that it has not just seen for itself; " +
			"use smaller cells, by zoom or side"
	}
	if l.Warmup > 0 {
		problem = "no request is made after the warm-up"
	}
	if len(l.summary.Dropped) > 0 {
		problem += fmt.Sprintf(" (dropped: %s)", text.Tally(l.summary.Dropped))
	}
	problem += "; check the window, the warm-up and the clocks of the traces"

	measuresMore := len(l.Beacons) > 0 || l.Uplink != nil
	if measuresMore {
		l.warn("%s", problem)
		return nil
	}
	if len(l.summary.Warnings) > 0 {
		problem += "; there is also this warning: " + l.summary.Warnings[0]
	}
	return errors.New(problem)
}

func (l *loader) mayAskAfterWarmup(table int) bool {
	w := &l.world
	demand := &w.Demands[table]
	if areDrawn := demand.Rate() > 0; areDrawn {
		lastsLonger := func(span engine.Span) bool { return span.Until > w.Warmup }
		return slices.ContainsFunc(l.consumersOf(&l.Requests[table]), func(consumer int32) bool {
			presence := w.Nodes[consumer].Presence
			return presence == nil || slices.ContainsFunc(presence, lastsLonger)
		})
	}

	listed := demand.Sources(workload.Run{Books: new(workload.Books)})[0]
	request := listed.Next(0)
	for !demand.IsMeasured(request.At, w.Warmup) {
		request = listed.Next(0)
	}
	return request.At < w.Duration
}
