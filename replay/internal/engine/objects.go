package engine

import (
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/transfer"
)

// A download is what a request for an object has beside that for a plain content.
type download struct {
	transfer.Transfer
	// wakeAt is when its timer is set for.
	wakeAt ndncache.Time
	// isByCellular is set once it has fallen back on that link.
	isByCellular bool
}

func (r *run) startDownload(now ndncache.Time, req *request, t ticket) {
	if req.download == nil {
		req.download = new(download)
	}
	d := req.download
	d.wakeAt = ndncache.Never
	d.isByCellular = false
	terms := req.stream.terms
	settings := transfer.Settings{Window: terms.Window, Retry: terms.Retry, Consumer: req.Node}
	d.Begin(now, r.Catalogue.Contents[req.Content].Segments, settings)
	if r.Trace != nil {
		r.nodes[req.Node].note("request", r.Catalogue.NameOfWhole(req.Content), NoPeer, "")
	}
	r.askForSegments(now, req, t)
}

// wakeDownload sets the timer, if that makes it sooner.
func (r *run) wakeDownload(at ndncache.Time, req *request, t ticket) {
	if at < req.download.wakeAt {
		req.download.wakeAt = at
		r.port.Schedule(at, downloadTimer, t.slot, t.serial)
	}
}

func (r *run) onDownloadTimer(now ndncache.Time, t ticket) {
	req := r.requestOf(t)
	if req == nil || now != req.download.wakeAt {
		return // it has ended, or the timer has been set anew since
	}
	req.download.wakeAt = ndncache.Never
	if now >= req.deadline {
		r.endRequest(now, t, expired)
		return
	}
	req.download.TimeOut(now)
	r.askForSegments(now, req, t)
}

// askForSegments fills the window, and sets the time to look at it again.
func (r *run) askForSegments(now ndncache.Time, req *request, t ticket) {
	d := req.download
	n := &r.nodes[req.Node]
	if presentAt := n.spec.NextPresent(now); presentAt != now {
		r.wakeDownload(min(presentAt, req.deadline), req, t)
		return
	}

	for r.requestOf(t) != nil { // the node's own store may answer for all
		number, isRepeated, found := d.Next(now)
		if !found {
			r.wakeDownload(min(d.Due(), req.deadline), req, t)
			return
		}
		in := r.newInterest(req, t, req.Content+number, min(d.Lifetime(), req.deadline.Sub(now)))
		in.Retry = isRepeated
		in.TakesPart = d.IsProbing()
		n.express(now, req, in)
	}
}

// takeSegment is called from within the forwarder, so it leaves the next Interests to the timer.
func (r *run) takeSegment(now ndncache.Time, req *request, b baggage, data *ndncache.Data) {
	d := req.download
	number := b.content - req.Content
	var isNew bool
	if data.Hops == 0 {
		isNew = d.Keep(number)
	} else {
		isNew = d.Receive(now, number)
		r.wakeDownload(now, req, b.ticket)
	}
	if !isNew {
		return
	}
	req.got.add(data, r.arrival.isByCellular)
	if d.IsWhole() {
		r.endRequest(now, b.ticket, satisfied)
	}
}

// fallBackWithDownload sends all further Interests for an object by the cellular link, wherever that reaches.
func (r *run) fallBackWithDownload(now ndncache.Time, req *request, t ticket) {
	if r.nodes[req.Node].cellular == nil || now >= req.deadline {
		return
	}
	req.download.isByCellular = true
	req.download.ChangeWay(now)
	r.askForSegments(now, req, t)
}
