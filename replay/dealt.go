package replay

import (
	"cmp"
	"os"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio"
)

func (r *Requests) dealsClients() bool { return r.Clients == "dealt" }

// takeLogsToDeal makes a group's trace the log of a table that waits for one, if it is a log.
// That comes first, since such a log brings no nodes and has no part in the window.
func (l *loader) takeLogsToDeal() error {
	awaitsLog := func(r Requests) bool { return r.dealsClients() && r.Log == "" }
	table := slices.IndexFunc(l.Requests, awaitsLog)
	if l.Assume == nil || table < 0 {
		return nil
	}

	model := l.Requests[table]
	l.Requests = slices.Clone(l.Requests)
	var others []Group
	for _, g := range l.Groups {
		if !l.isLog(g) {
			others = append(others, g)
			continue
		}
		model.Log = g.Trace[0]
		l.dealtOptions[model.Log] = ofLog(g.Options)
		if awaitsLog(l.Requests[table]) {
			l.Requests[table] = model
		} else {
			l.Requests = append(l.Requests, model)
		}
	}
	l.Groups = others
	l.written.Groups = others
	l.written.Requests = l.Requests
	return nil
}

// ofLog picks the options that bear on a log which is read whole. The flags are laid over every trace.
func ofLog(o traceio.Options) traceio.Options {
	return traceio.Options{Encoding: o.Encoding, Timezone: o.Timezone, DateOrder: o.DateOrder, Strict: o.Strict}
}

// isLog tries the reader of logs first, which refuses most other files at their first line.
func (l *loader) isLog(g Group) bool {
	if len(g.Trace) != 1 || g.Trace[0] == "-" {
		return false
	}
	if info, err := os.Stat(expand(g.Trace)[0]); err != nil || !info.Mode().IsRegular() {
		return false // a pipe can be read only once
	}
	options := ofLog(g.Options)
	options.NamesAreURLs = true
	options.Strict = false // a damaged log is a log all the same
	for _, format := range []string{"requests", ""} {
		options.Format = format
		trace, err := traceio.Read(l.ctx, expand(g.Trace), options)
		if err != nil || len(trace.Requests) == 0 {
			return false
		}
	}
	return true
}

// readDealtLogs reads them whole, and sets their clocks by the replay's.
func (l *loader) readDealtLogs() error {
	for i, r := range l.Requests {
		if r.Log == "" || !r.dealsClients() {
			continue
		}
		options := l.dealtOptions[r.Log]
		options.Format = "requests"
		options.NamesAreURLs = true
		options.Timezone = cmp.Or(options.Timezone, l.Timezone)
		if leader := l.zoneLeader(); leader != nil {
			options.Timezone = cmp.Or(options.Timezone, leader.Zone.String())
		}
		log := &source{reading: reading{table: tablePath("requests", i), key: "log", patterns: []string{r.Log}}}
		log.Trace, log.failure = l.read(log, options)
		if log.failure != nil {
			return l.blame(log.reading, log.failure)
		}
		l.adopt(log)
		log.zero = l.zeroOfDealt(log)
		l.logs[i] = log
	}
	return nil
}

func (l *loader) zeroOfDealt(log *source) geo.Seconds {
	for _, s := range l.sources {
		if s.isDated() && log.isDated() && log.coversAny(s.zero, s.zero+l.span) {
			return s.zero
		}
	}
	l.assume("%s has a clock of its own, so its first request is made as the replay starts", log.name())
	return log.Start
}
