package serve

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
	"github.com/ndnroam/ndnroam/replay"
)

func TestEveryTransportServesFromTheStore(t *testing.T) {
	t.Chdir(t.TempDir())
	const socket = "socket" // its path must be short
	r := newRig(t, "lce+lru", func(c *Config) { c.Listen = append(c.Listen, "udp://:0", "unix://"+socket) })
	for i, address := range r.Addresses() {
		uri, client := fmt.Sprint("/x/", i), dial(t, address)
		r.fetch(client, uri, 8000)
		hit(client, uri)
		// A second server has this one for its upstream.
		front := start(t, "none+lru", func(c *Config) { c.Upstream = address })
		until(t, front, "it is connected", front.upstream.up)
		hit(dial(t, front.Addresses()[0]), uri)
	}
	fixture.Equal(t, "with no host, it listens on loopback", strings.HasPrefix(r.Addresses()[1], "udp://127.0.0.1:"), true)
}

func TestAggregationTokensAndNacks(t *testing.T) {
	r := newRig(t, "lce+lru", nil)
	clients := []*pipe{r.client(), r.client()}
	for _, uri := range []string{"/met", "/refused"} {
		for i, client := range clients {
			f := interestFor(uri)
			f.PitToken = []byte{byte(i + 1)}
			client.send(f)
			until(t, r.Server, "it has come", func() bool { return int(r.counts.interests)%2 == (i+1)%2 })
		}
		asked := r.behind.next()
		fixture.Equal(t, "the one Interest upstream", nameOf(asked)+string(asked.PitToken), uri)
		if uri == "/met" {
			r.behind.send(dataFor(uri, 10))
		} else {
			r.behind.send(ndnlp.Frame{Packet: asked.Packet, Nack: true, Reason: ndnlp.Congestion})
		}
		for i, client := range clients {
			got := client.next()
			fixture.Equal(t, "answer", fmt.Sprintf("%x %t", got.PitToken, got.Reason == ndnlp.Congestion), fmt.Sprintf("%02x %t", i+1, uri == "/refused"))
		}
	}
	// A retry with a new nonce goes on, and the same nonce from elsewhere does not.
	first := interestFor("/slow")
	for _, f := range []ndnlp.Frame{first, interestFor("/slow")} {
		clients[0].send(f)
		first = r.behind.next()
	}
	clients[1].send(first)
	fixture.Equal(t, "a loop", clients[1].next().Reason, ndnlp.Duplicate)
}

func TestWhatIsNeverPassedOnOrStored(t *testing.T) {
	r := newRig(t, "lce+lru", nil)
	client := r.client()
	refused(client, "/localhost/nfd/rib/register", ndnlp.NoRoute)
	refused(client, "/localhop/nfd", ndnlp.NoRoute)

	tagged := interestFor("/x")
	tagged.Tags.Set(948, 1)
	client.send(tagged)
	got := r.behind.next()
	fixture.Equal(t, "the upstream gets a bare Interest", bytes.Equal(got.Append(nil), tagged.Packet), true)
	client.send(dataFor("/x", 1))
	client.send(ndnlp.Frame{Message: []byte{1}})
	r.behind.send(dataFor("/unasked", 1))
	until(t, r.Server, "all three are dropped", func() bool {
		return r.counts.dropped["answer_from_client"]+r.counts.dropped["untrusted_control"]+r.counts.dropped["unsolicited_data"] == 3
	})
	private := dataFor("/x", 2)
	private.NoCache = true
	r.behind.send(private)
	fixture.Equal(t, "the upstream's Data", bytes.Equal(client.next().Packet, private.Packet), true)
	r.fetch(client, "/x", 3)
	r.fetch(client, "/unasked", 3)
}

func TestPiecesAreJoined(t *testing.T) {
	r := newRig(t, "lce+lru", nil)
	client, whole := r.client(), dataFor("/big", 4000).Packet
	client.send(interestFor("/big"))
	r.behind.next()
	for _, piece := range []int{2, 0, 0, 1} {
		r.behind.send(ndnlp.Frame{Packet: whole[1400*piece : min(len(whole), 1400*piece+1400)], Sequence: uint64(70 + piece), Piece: uint64(piece), Pieces: 3})
	}
	fixture.Equal(t, "joined", bytes.Equal(client.next().Packet, whole), true)
}

func TestALostUpstream(t *testing.T) {
	r := newRig(t, "lce+lru", nil)
	client := r.client()
	r.fetch(client, "/kept", 10)
	fixture.Check(t, errors.Join(r.listener.Close(), r.behind.Close()))
	until(t, r.Server, "it is down", func() bool { return !r.upstream.up() })
	hit(client, "/kept")
	refused(client, "/new", ndnlp.NoRoute)
	r.listener = fixture.Must(net.Listen("tcp", r.listener.Addr().String()))(t)
	r.accept()
	r.fetch(client, "/new", 10)
}

func TestBadClientsHarmNoOther(t *testing.T) {
	r := newRig(t, "lce+lru", func(c *Config) { c.MaxConnections, c.MaxPending = 6, 16 })
	good := r.client()
	r.fetch(good, "/big", 8000)

	for _, rubbish := range [][]byte{[]byte("GET / HTTP/1.1\r\n"), dataFor("/over", 9500).Packet} {
		garbler := r.client()
		fixture.Must(garbler.Write(rubbish))(t)
		fixture.Equal(t, "a garbler is closed", garbler.frames.Scan(), false)
	}
	fixture.Must(r.client().Write([]byte{5, 200, 1}))(t) // half a packet, and then silence
	deaf := r.client()
	go func() { _, _ = deaf.Write(bytes.Repeat(interestFor("/big").Packet, 50_000)) }()
	greedy := r.client()
	for i := range 2 {
		greedy.send(interestFor(fmt.Sprint("/never/", i)))
		r.behind.next()
	}
	refused(greedy, "/never/more", ndnlp.Congestion)
	hit(good, "/big")
	r.fetch(good, "/other", 10)

	for range 20 {
		hit(r.client(), "/big")
		hit(good, "/big")
	}
	until(t, r.Server, "the limit holds", func() bool { return len(r.clients) <= 6 })
}

func TestAHitAllocatesNothing(t *testing.T) {
	r := newRig(t, "ctxcap+pfifo", nil)
	client, f := r.client(), new(face)
	var wires [][]byte
	for i := range 20 {
		r.fetch(client, fmt.Sprint("/x/", i), 100)
		asked := interestFor(fmt.Sprint("/x/", i))
		asked.PitToken = []byte{1, 2, 3, 4}
		wires = append(wires, asked.Append(nil))
	}
	r.locked(func() {
		fixture.Equal(t, "allocations", testing.AllocsPerRun(20, func() {
			f.queue, r.prefixes = f.queue[:0], [256]ndncache.Name{}
			for _, wire := range wires {
				r.onFrame(f, wire)
			}
		}), 0)
		fixture.Equal(t, "hits", r.forwarder.Cache.Stats().Hits, 21*20)
	})
}

func TestTheLogReplaysAndMetricsCount(t *testing.T) {
	log := filepath.Join(t.TempDir(), "requests.csv")
	t.Run("serve", func(t *testing.T) {
		r := newRig(t, "lce+lru", func(c *Config) { c.Record, c.Metrics = log, ":0" })
		client := r.client()
		r.fetch(client, "/a%2Cb/1", 100)
		time.Sleep(50 * time.Millisecond) // the replay's producer is 20 ms away
		hit(client, "/a%2Cb/1")
		client.send(interestFor("/unanswered"))
		r.behind.next()
		page, err := http.Get("http://" + r.metrics.Addr().String() + "/metrics")
		fixture.Check(t, err)
		defer page.Body.Close()
		metrics := string(fixture.Must(io.ReadAll(page.Body))(t))
		for _, line := range []string{"ndnroam_hits_total 1\n", "ndnroam_misses_total 2\n", "ndnroam_pending 1\n"} {
			fixture.Equal(t, line, strings.Contains(metrics, line), true)
		}
	})
	again := fixture.Must(replay.Load(t.Context(), replay.Scenario{Assume: &replay.Assumptions{}, Requests: []replay.Requests{{Log: log}}}))(t)
	got := fixture.Must(again.Run(t.Context(), []replay.Policy{{Build: fixture.Must(ndnroam.Parse("lce+lru"))(t)}}, replay.RunOptions{}))(t)[0]
	fixture.Equal(t, "requests and hits in the replay", [2]int64{got.Requests, got.Hits}, [2]int64{3, 1})
}
