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
	"github.com/ndnroam/ndnroam/ndnlp"
	"github.com/ndnroam/ndnroam/replay"
)

func TestEveryTransportServesFromTheStore(t *testing.T) {
	t.Chdir(t.TempDir())
	const socket = "socket" // its path must be short
	r := newRig(t, "lce+lru", func(c *Config) { c.Listen = append(c.Listen, "udp://:0", "unix://"+socket) })
	for i, address := range r.Addresses() {
		uri := fmt.Sprint("/x/", i)
		client := dial(t, address)
		r.fetch(client, uri, 8000)
		hit(client, uri)

		// A second server has this one for its upstream.
		front := start(t, "none+lru", func(c *Config) { c.Upstream = address })
		until(t, front, "it is connected", front.upstream.up)
		hit(dial(t, front.Addresses()[0]), uri)
	}

	withNoHost := r.Addresses()[1]
	fixture.Equal(t, "with no host, it listens on loopback", strings.HasPrefix(withNoHost, "udp://127.0.0.1:"), true)
}

func TestAggregationTokensAndNacks(t *testing.T) {
	r := newRig(t, "lce+lru", new(stoppedClock).install)
	clients := []*pipe{r.client(), r.client()}
	tokenOf := func(client int) []byte { return []byte{byte(client + 1)} }

	for _, uri := range []string{"/met", "/refused"} {
		for i, client := range clients {
			f := interestFor(uri)
			f.PitToken = tokenOf(i)
			r.take(client, f)
		}
		asked := r.behind.next()
		fixture.Equal(t, "the one Interest upstream", nameOf(asked), uri)
		fixture.Equal(t, "the length of its token", len(asked.PitToken), 0)

		congested := uri == "/refused"
		if congested {
			r.behind.send(ndnlp.Frame{Packet: asked.Packet, Nack: true, Reason: ndnlp.Congestion})
		} else {
			r.behind.send(dataFor(uri, 10))
		}
		for i, client := range clients {
			got := client.next()
			fixture.Equal(t, "the answer has the client's token", bytes.Equal(got.PitToken, tokenOf(i)), true)
			fixture.Equal(t, "the answer tells of congestion", got.Reason == ndnlp.Congestion, congested)
		}
	}

	// A retry with a new nonce goes on, and the same nonce from elsewhere does not.
	clients[0].send(interestFor("/slow"))
	r.behind.next()
	clients[0].send(interestFor("/slow"))
	retry := r.behind.next()
	clients[1].send(retry)
	fixture.Equal(t, "a loop", clients[1].next().Reason, ndnlp.Duplicate)
}

func TestWhatIsNeverPassedOnOrStored(t *testing.T) {
	r := newRig(t, "lce+lru", unchanged)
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
		dropped := r.counts.dropped
		return dropped["answer_from_client"]+dropped["untrusted_control"]+dropped["unsolicited_data"] == 3
	})

	private := dataFor("/x", 2)
	private.NoCache = true
	r.behind.send(private)
	fixture.Equal(t, "the upstream's Data", bytes.Equal(client.next().Packet, private.Packet), true)
	r.fetch(client, "/x", 3)
	r.fetch(client, "/unasked", 3)
}

func TestALostUpstream(t *testing.T) {
	r := newRig(t, "lce+lru", unchanged)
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
	const maxConnections, quota = 6, 2
	r := newRig(t, "lce+lru", func(c *Config) {
		c.MaxConnections = maxConnections
		c.MaxPending = 8 * quota
	})
	good := r.client()
	r.fetch(good, "/big", 8000)

	for _, rubbish := range [][]byte{[]byte("GET / HTTP/1.1\r\n"), dataFor("/over", 9500).Packet} {
		garbler := r.client()
		garbler.sendBytes(rubbish)
		fixture.Equal(t, "a garbler is closed", garbler.frames.Scan(), false)
	}

	stalled := r.client()
	stalled.sendBytes([]byte{5, 200, 1}) // half a packet, and then silence

	deaf := r.client()
	go func() { _, _ = deaf.Write(bytes.Repeat(interestFor("/big").Packet, 50_000)) }()

	greedy := r.client()
	for i := range quota {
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
	until(t, r.Server, "the limit holds", func() bool { return len(r.clients) <= maxConnections })
}

func TestAHitAllocatesNothing(t *testing.T) {
	const names, runs = 20, 20
	r := newRig(t, "ctxcap+pfifo", unchanged)
	client := r.client()
	var wires [][]byte
	for i := range names {
		uri := fmt.Sprint("/x/", i)
		r.fetch(client, uri, 100)
		asked := interestFor(uri)
		asked.PitToken = []byte{1, 2, 3, 4}
		wires = append(wires, asked.Append(nil))
	}

	f := new(face)
	askForAll := func() {
		f.queue = f.queue[:0]
		clear(r.prefixes[:])
		for _, wire := range wires {
			r.onFrame(f, wire)
		}
	}
	r.locked(func() {
		fixture.Equal(t, "allocations", testing.AllocsPerRun(runs, askForAll), 0)
		// AllocsPerRun adds a run to warm up.
		fixture.Equal(t, "hits", r.forwarder.Cache.Stats().Hits, (1+runs)*names)
	})
}

// scrape returns the page of metrics.
func scrape(t *testing.T, s *Server) string {
	page, err := http.Get("http://" + s.metrics.Addr().String() + "/metrics")
	fixture.Check(t, err)
	defer page.Body.Close()
	return string(fixture.Must(io.ReadAll(page.Body))(t))
}

func TestTheLogReplaysAndMetricsCount(t *testing.T) {
	log := filepath.Join(t.TempDir(), "requests.csv")
	// The server stops with the subtest, and so finishes its log.
	t.Run("serve", func(t *testing.T) {
		r := newRig(t, "lce+lru", func(c *Config) {
			c.Record = log
			c.Metrics = ":0"
		})
		client := r.client()
		r.fetch(client, "/a%2Cb/1", 100)
		time.Sleep(50 * time.Millisecond) // the replay's producer is 20 ms away
		hit(client, "/a%2Cb/1")
		client.send(interestFor("/unanswered"))
		r.behind.next()

		metrics := scrape(t, r.Server)
		for _, line := range []string{"ndnroam_hits_total 1\n", "ndnroam_misses_total 2\n", "ndnroam_pending 1\n"} {
			fixture.Equal(t, line, strings.Contains(metrics, line), true)
		}
	})

	scenario := replay.Scenario{Assume: &replay.Assumptions{}, Requests: []replay.Requests{{Log: log}}}
	world := fixture.Must(replay.Load(t.Context(), scenario))(t)
	policies := []replay.Policy{{Build: fixture.Must(ndnroam.Parse("lce+lru"))(t)}}
	results := fixture.Must(world.Run(t.Context(), policies, replay.RunOptions{}))(t)
	fixture.Equal(t, "requests in the replay", results[0].Requests, 3)
	fixture.Equal(t, "hits in the replay", results[0].Hits, 1)
}
