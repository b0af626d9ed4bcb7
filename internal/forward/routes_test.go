package forward_test

import (
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// nextHop asks for a name, and checks whom the Interest goes to.
func (h *host) nextHop(uri, want string) {
	h.t.Helper()
	h.sent = nil
	h.ask(app, uri, h.Rand.Uint32(), 0)
	h.expect("I" + ndncache.MustParseName(uri).String() + ">" + want)
}

func segmentOfNine(uri string, fromProducer bool) *ndncache.Data {
	return &ndncache.Data{Name: ndncache.MustParseName(uri), Segments: 9, Original: fromProducer}
}

func TestAStoreIsTrustedForTheRestOfAnObjectOnly(t *testing.T) {
	h := newHost(t, 0, radio)
	h.nextHop("/p/a/v=1/seg=0", "all")
	h.OnData(h.now, peer(7), segmentOfNine("/p/a/v=1/seg=0", false), "")
	h.nextHop("/p/a/v=1/seg=1", "7")
	h.nextHop("/p/a/v=2/seg=1", "all")
	h.nextHop("/p/b/v=1/seg=0", "all")
}

func TestAProducerIsTrustedForItsOtherObjectsUntilItFails(t *testing.T) {
	h := newHost(t, 0, radio)
	h.nextHop("/p/a/v=1/seg=0", "all")
	h.OnData(h.now, peer(7), segmentOfNine("/p/a/v=1/seg=0", true), "")
	h.nextHop("/q/b/v=4/seg=0", "all")
	h.nextHop("/p/b/v=4/seg=0", "7")

	h.OnUndelivered(h.now, peer(7), &h.last)
	h.nextHop("/p/c/v=1/seg=0", "all")
}

func TestARouteOfSeveralHopsIsDoubtedAndGivesWayToAShorterOne(t *testing.T) {
	h := newHost(t, 0, radio)
	answerByRelay := func(uri string) {
		data := segmentOfNine(uri, false)
		data.Hops = 1
		h.OnData(h.now, peer(7), data, "")
	}
	h.nextHop("/p/a/v=1/seg=0", "all")
	answerByRelay("/p/a/v=1/seg=0")
	h.now = h.now.Add(1500 * time.Millisecond)
	h.nextHop("/p/a/v=1/seg=1", "7")
	answerByRelay("/p/a/v=1/seg=1")

	h.now = h.now.Add(500 * time.Millisecond)
	h.nextHop("/p/a/v=1/seg=2", "all")
	h.nextHop("/p/a/v=1/seg=3", "7")
	answerByRelay("/p/a/v=1/seg=2")
	h.OnData(h.now, peer(8), segmentOfNine("/p/a/v=1/seg=2", false), "")
	h.nextHop("/p/a/v=1/seg=4", "8")
}
