package traceio

import (
	"slices"

	"github.com/ndnroam/ndnroam/traceio/internal/clean"
	"github.com/ndnroam/ndnroam/traceio/internal/doubt"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/lists"
	"github.com/ndnroam/ndnroam/traceio/internal/window"
)

// finish turns what was gathered into the trace.
func finish(r *input.Reading, rules clean.Rules) (*Trace, error) {
	if err := r.Close(); err != nil {
		return nil, err
	}
	t, err := traceOf(r, rules)
	if err != nil {
		return nil, err
	}
	if t.Start > t.End {
		return nil, r.Window.EmptyError()
	}
	t.Zone = r.Clock.ZoneIfDated()
	t.setWindow(r.Window)

	r.Window.NoteAssumptions(r.Ledger)
	doubt.Reading(r, window.Span{From: t.Start, To: t.End}, t.Points)
	t.First, t.Last = t.Start, t.End
	if !t.Fixed {
		extent := r.Window.Extent()
		t.First, t.Last = extent.From, extent.To
	}
	t.Dropped = r.Ledger.Dropped
	t.Notes = r.Ledger.Notes
	t.Warnings = r.Ledger.Warnings
	return t, nil
}

func traceOf(r *input.Reading, rules clean.Rules) (*Trace, error) {
	if r.Store.HasKind(gather.Listed) {
		return traceOfLists(r)
	}
	return traceOfTracks(r, rules)
}

func traceOfTracks(r *input.Reading, rules clean.Rules) (*Trace, error) {
	cleaned, err := clean.Tracks(r.Context, r.Store, r.Window, r.Ledger, rules)
	if err != nil {
		return nil, err
	}
	doubt.Tracks(r, rules, cleaned)
	return &Trace{
		hasHeights: r.Store.Survey.HasHeights,
		Tracks:     cleaned.Tracks,
		Fixed:      cleaned.Fixed,
		Routes:     r.Store.Routes,
		Projection: cleaned.Projection,
		Start:      cleaned.Span.From,
		End:        cleaned.Span.To,
		Points:     cleaned.Points,
	}, nil
}

func traceOfLists(r *input.Reading) (*Trace, error) {
	listed, err := lists.Finish(r.Store, r.Window, r.Ledger)
	if err != nil {
		return nil, err
	}
	t := &Trace{
		Tracks:   listed.Tracks,
		Contacts: listed.Contacts,
		Start:    listed.Span.From,
		End:      listed.Span.To,
		Points:   len(listed.Contacts) + len(listed.Requests),
	}
	t.Requests = slices.Grow(t.Requests, len(listed.Requests))
	for _, request := range listed.Requests {
		t.Requests = append(t.Requests, Request(request))
	}
	return t, nil
}

// setWindow records the window that was asked for. Where it was open, what was kept bounds it.
func (t *Trace) setWindow(w *window.Window) {
	t.Midnight = w.Midnight(t.Start)
	t.From, t.To = t.Start, t.End
	if w.HasStart() && !t.Fixed {
		t.From = w.From
	}
	if w.HasEnd() && !t.Fixed {
		t.To = w.To
	}
}
