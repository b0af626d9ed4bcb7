package serve

import (
	"bytes"
	"math/rand/v2"
	"net"
	"slices"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/tags"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

// cut makes fragments of a packet, with so many bytes in each.
func cut(packet []byte, size int, firstSequence uint64) []ndnlp.Frame {
	pieces := slices.Collect(slices.Chunk(packet, size))
	frames := make([]ndnlp.Frame, len(pieces))
	for i, piece := range pieces {
		frames[i] = ndnlp.Frame{Packet: piece, Sequence: firstSequence + uint64(i), Piece: uint64(i), Pieces: uint64(len(pieces))}
	}
	return frames
}

// join reads the fragments of one packet, checks them, and returns the first with the whole packet in it.
func (p *pipe) join(mtu int) ndnlp.Frame {
	whole := p.next()
	for piece := uint64(1); piece < whole.Pieces; piece++ {
		fixture.Equal(p.t, "a fragment fits", len(p.frames.Bytes()) <= mtu, true)
		next := p.next()
		fixture.Equal(p.t, "its index", next.Piece, piece)
		fixture.Equal(p.t, "its sequence number", next.Sequence, whole.Sequence+piece)
		fixture.Equal(p.t, "its token", string(next.PitToken), string(whole.PitToken))
		whole.Packet = slices.Concat(whole.Packet, next.Packet)
	}
	fixture.Equal(p.t, "the last fits", len(p.frames.Bytes()) <= mtu, true)
	return whole
}

func TestFourHundredFragmentsAreJoined(t *testing.T) {
	r := newRig(t, "lce+lru", new(stoppedClock).install)
	client := r.client()
	r.take(client, interestFor("/big"))

	whole := dataFor("/big", 7970).Packet
	fragments := cut(whole, 20, 70)
	fixture.Equal(t, "fragments", len(fragments), 400)
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(fragments), func(i, j int) {
		fragments[i], fragments[j] = fragments[j], fragments[i]
	})
	r.behind.send(fragments[0]) // which so comes twice
	for _, fragment := range fragments {
		r.behind.send(fragment)
	}
	fixture.Equal(t, "joined", bytes.Equal(client.next().Packet, whole), true)
}

func TestStaleFragmentsAreNotJoinedToNewOnes(t *testing.T) {
	var clock stoppedClock
	r := newRig(t, "lce+lru", clock.install)
	client := r.client()
	r.behind.send(cut(dataFor("/old", 2000).Packet, 1400, 1)[0])
	r.fetch(client, "/after-it", 1)

	clock.advance(time.Second)
	r.take(client, interestFor("/new"))
	whole := dataFor("/new", 2000).Packet
	for _, fragment := range cut(whole, 1400, 1) {
		r.behind.send(fragment)
	}
	fixture.Equal(t, "joined", bytes.Equal(client.next().Packet, whole), true)
}

func TestAPacketIsCutToTheMTU(t *testing.T) {
	const mtu = 1420
	r := newUDPRig(t, "lce+lru", func(c *Config) {
		c.Listen = []string{"udp://:0"}
		c.MTU = mtu
	})
	client := r.client()
	for size := 1350; size < 8700; size += 1 + size/1420*331 {
		uri := "/" + string(bytes.Repeat([]byte{'n'}, size/2))
		asked := interestFor(uri)
		asked.PitToken = []byte("token")
		client.send(asked)
		fixture.Equal(t, "the Interest", bytes.Equal(r.behind.join(mtu).Packet, asked.Packet), true)

		data := dataFor(uri, size-size/2)
		data.NoCache = true
		r.behind.send(data)
		got := client.join(mtu)
		fixture.Equal(t, "the Data", bytes.Equal(got.Packet, data.Packet), true)
		fixture.Equal(t, "its token", string(got.PitToken), "token")
	}
}

func TestPeersKeepTagsAcrossFragments(t *testing.T) {
	free := fixture.Must(net.ListenPacket("udp", "127.0.0.1:0"))(t)
	edgeAddress := "udp://" + free.LocalAddr().String()
	fixture.Check(t, free.Close())

	core := newRig(t, "ctxcap+lru", func(c *Config) {
		c.Node.ID = coreID
		c.Listen = []string{"udp://:0"}
		c.Peers = []string{edgeAddress}
		c.MTU = SmallestMTU
	})
	var came ndncache.Data
	edge := start(t, "ctxcap+lru", func(c *Config) {
		c.Node.ID = edgeID
		c.Listen = []string{edgeAddress}
		c.Peers = core.Addresses()
		c.Build = spied(c.Build, func(e ndncache.Event) {
			if e.Kind == ndncache.Arrived {
				came = *e.Data
			}
		})
	})
	meet(t, core, edge)

	asker := core.client()
	asker.send(interestFor("/near"))
	core.behind.next()
	core.behind.send(dataFor("/near", 8000))
	asker.join(SmallestMTU)
	hit(dial(t, edgeAddress), "/near")
	edge.locked(func() {
		_, tagged := came.Tags.Get(tags.Frequency)
		fixture.Equal(t, "tagged", tagged, true)
		fixture.Equal(t, "hops", came.Hops, 1)
	})
}
