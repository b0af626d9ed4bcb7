package replay

import (
	"cmp"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

func (l *loader) addRequests() error {
	l.logs = padded(l.logs, len(l.Requests))
	for i := range l.Requests {
		if err := l.addDemand(&l.Requests[i], l.logs[i]); err != nil {
			return within(tablePath("requests", i), err)
		}
	}
	return nil
}

// addDemand adds one table of requests. The log is nil unless they are read from one.
func (l *loader) addDemand(r *Requests, log *source) error {
	class, err := lookUp("contents", "contents", r.Contents, l.classNames())
	if err != nil {
		return err
	}
	if err := l.checkRequests(r); err != nil {
		return err
	}
	consumers, err := l.nodesIn("consumers", r.Consumers, roleConsumer)
	if err != nil {
		return err
	}

	if err := l.checkCells(r, &l.Contents[class], consumers); err != nil {
		return err
	}

	nodes := l.world.Nodes
	plan := &workload.Plan{
		Consumers:   consumers,
		Class:       l.world.Catalogue.Classes[class],
		Terms:       r.terms(&l.Contents[class]),
		Law:         r.law(),
		Retransmits: r.retransmits(),
		Foresight:   workload.Foresight{Ahead: *r.Ahead, Remember: r.Remember},
		Pause:       r.Pause,
		End:         event.TimeAt(l.span),
		Presence:    func(node int32, from ndncache.Time) ndncache.Time { return nodes[node].NextPresent(from) },
		Err:         l.ctx.Err,
		TrackOf:     func(node int32) geo.Track { return nodes[node].Track },
		Dropped:     map[string]int{},
	}
	if log != nil {
		plan.Log = &workload.Log{Trace: log.Trace, Zero: log.zero, IsDealt: r.dealsClients()}
	}
	pattern, err := workload.NewPattern(plan)
	if err != nil {
		return err
	}
	if err := l.checkLoad("rate", len(consumers), pattern.Rate()*l.Contents[class].segmentsEach()); err != nil {
		return err
	}

	if log != nil {
		l.reviewLogged(r.Log, plan)
	}
	if r.retransmits() && !l.summary.RequestsDependOnPolicy {
		l.summary.RequestsDependOnPolicy = true
		l.summary.Notes = append(l.summary.Notes, retransmissionNote)
	}
	for _, consumer := range consumers {
		nodes[consumer].Consumer = true
	}
	l.world.Demands = append(l.world.Demands, workload.Demand{Terms: plan.Terms, Pattern: pattern})
	return nil
}

const retransmissionNote = "ndnSIM's consumer retransmits in place of new requests, " +
	"so the Interests depend on the policy; each Interest counts as a request"

func (r *Requests) retransmits() bool { return r.Consumer == "ndnsim" }

func (l *loader) checkRequests(r *Requests) error {
	const mostRetries = 100_000
	rankingVaries := r.Personal > 0 || r.Drift > 0
	switch {
	case r.Retry > 0 && r.Retry < r.Lifetime/mostRetries && (!r.asksOnce() || r.Retry < usualRetry):
		return settings.Errorf("retry", "this would repeat a request over 100,000 times; make it longer")
	case r.Retry > 0 && r.retransmits():
		return settings.Errorf("retry", "ndnSIM's consumer retransmits by a timeout of its own; remove retry or consumer")
	case r.Fallback > 0 && !slices.ContainsFunc(l.Radios, isCellular):
		return settings.Errorf("fallback", `there is no cellular link to fall back on; add a radio of the standard "5g-cellular"`)
	case r.Favourites > 0 && rankingVaries:
		return settings.Errorf("favourites", "favourites stay as they are, so they cannot go with personal or drift; remove one")
	}
	return nil
}

// checkCells refuses requests for the cells on the way of consumers that could never make one.
func (l *loader) checkCells(r *Requests, c *Contents, consumers []int32) error {
	if c.Cells == "" {
		return nil
	}
	if i := slices.IndexFunc(consumers, func(node int32) bool { return !l.hasPlace(node) }); i >= 0 {
		return settings.Errorf("contents", "%s go by where a consumer is, and the nodes of %s have no positions; use a trace that has them",
			c.Cells, l.groupInWords(l.world.Nodes[consumers[i]].Group))
	}
	if c.isLive() && *r.Ahead <= r.Lifetime {
		return settings.Errorf("ahead", "a consumer would be in the cell within the request's lifetime of %v, "+
			"and need no report; ask further ahead than that", r.Lifetime)
	}
	return nil
}

// usualRetry is that of requests for objects, and of those that are made only once.
const usualRetry = time.Second

// completeTerms fills in the defaults that depend on what is asked for.
func (l *loader) completeTerms() error {
	for i := range l.Requests {
		r := &l.Requests[i]
		class, err := lookUp("contents", "contents", r.Contents, l.classNames())
		if err != nil {
			continue // it is reported when its table is added
		}
		if r.asksOnce() || l.Contents[class].Segment > 0 && !r.retransmits() {
			r.Retry = cmp.Or(r.Retry, usualRetry)
		}
		if r.asksOnce() {
			r.Lifetime = min(l.length(), cmp.Or(l.written.Requests[i].Lifetime, l.length()))
		}
	}
	return nil
}

func (r *Requests) asksOnce() bool { return r.Arrivals == "once" }

func (r *Requests) law() workload.Law {
	return workload.Law{
		PerSecond:  r.Rate,
		Periodic:   r.Arrivals == "periodic",
		Zipf:       *r.Zipf,
		Shift:      r.Shift,
		Personal:   r.Personal,
		Drift:      r.Drift,
		Favourites: r.Favourites,
		OthersOnly: r.OthersOnly,
	}
}

func (r *Requests) terms(c *Contents) workload.Terms {
	return workload.Terms{
		Lifetime:    r.Lifetime,
		IsStanding:  r.asksOnce(),
		IsOfCrowd:   r.asksOnce() || c.Segment > 0 || c.Cells != "",
		Retry:       r.Retry,
		Window:      r.Window,
		MustBeFresh: r.MustBeFresh || c.isLive(),
		Fallback:    r.Fallback,
	}
}
