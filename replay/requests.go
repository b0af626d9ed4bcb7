package replay

import (
	"slices"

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

	nodes := l.world.Nodes
	plan := &workload.Plan{
		Consumers:   consumers,
		Class:       l.classes[class],
		Law:         r.law(),
		Retransmits: r.retransmits(),
		Catalogue:   &l.world.Catalogue,
		TrackOf:     func(node int32) geo.Track { return nodes[node].Track },
		Dropped:     map[string]int{},
	}
	if log != nil {
		plan.Log = &workload.Log{
			Trace:     log.Trace,
			Zero:      log.zero,
			End:       event.TimeAt(l.span),
			IsPresent: func(node int32, at ndncache.Time) bool { return nodes[node].Present(at) },
		}
	}
	pattern, err := workload.NewPattern(plan)
	if err != nil {
		return err
	}
	if err := l.checkLoad("rate", len(consumers), pattern.Rate()); err != nil {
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
	l.world.Demands = append(l.world.Demands, workload.Demand{Terms: r.terms(), Pattern: pattern})
	return nil
}

const retransmissionNote = "ndnSIM's consumer retransmits in place of new requests, " +
	"so the Interests depend on the policy; each Interest counts as a request"

func (r *Requests) retransmits() bool { return r.Consumer == "ndnsim" }

func (l *loader) checkRequests(r *Requests) error {
	const mostRetries = 100_000
	rankingVaries := r.Personal > 0 || r.Drift > 0
	switch {
	case r.Retry > 0 && r.Retry < r.Lifetime/mostRetries:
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

func (r *Requests) terms() workload.Terms {
	return workload.Terms{Lifetime: r.Lifetime, Retry: r.Retry, MustBeFresh: r.MustBeFresh, Fallback: r.Fallback}
}
