package serve

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"log/slog"
	"net"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/cli/internal/packet"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/tlv"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

const secret = "a secret of enough bytes"

// start runs a server on loopback until the test ends.
func start(t testing.TB, spec string, change func(*Config)) *Server {
	c := Config{
		Listen: []string{"tcp://127.0.0.1:0"}, Build: fixture.Must(ndnroam.Parse(spec))(t), Secret: []byte(secret),
		Node: ndncache.Node{Capacity: 100, Consumer: true}, MaxPending: 1 << 16, MaxConnections: 64, Log: slog.New(slog.DiscardHandler),
	}
	change(&c)
	s := fixture.Must(Listen(c))(t)
	ctx, stop := context.WithCancel(context.Background())
	done := make(chan error)
	go func() { done <- s.Serve(ctx) }()
	t.Cleanup(func() {
		stop()
		fixture.Check(t, <-done)
	})
	return s
}

// until waits for something to become true of a server.
func until(t testing.TB, s *Server, what string, holds func() bool) {
	t.Helper()
	for began, held := time.Now(), false; ; time.Sleep(20 * time.Microsecond) {
		if s.locked(func() { held = holds() }); held {
			return
		} else if time.Since(began) > 20*time.Second {
			t.Fatal("gave up waiting until", what)
		}
	}
}

// A pipe is the test's end of a connection.
type pipe struct {
	net.Conn
	t      testing.TB
	frames *bufio.Scanner
}

func newPipe(t testing.TB, conn net.Conn) *pipe {
	t.Cleanup(func() { _ = conn.Close() })
	p := &pipe{conn, t, bufio.NewScanner(conn)}
	p.frames.Buffer(make([]byte, 1<<16), 1<<16)
	p.frames.Split(func(stream []byte, _ bool) (int, []byte, error) {
		size, err := ndnlp.Split(stream)
		if size == 0 {
			return 0, nil, err
		}
		return size, stream[:size], nil
	})
	return p
}

func dial(t testing.TB, address string) *pipe {
	network, address, _ := splitAddress(address)
	return newPipe(t, fixture.Must(net.Dial(network, address))(t))
}

func (p *pipe) send(f ndnlp.Frame) { fixture.Must(p.Write(f.Append(nil)))(p.t) }

func (p *pipe) next() (f ndnlp.Frame) {
	p.t.Helper()
	if fixture.Check(p.t, p.SetReadDeadline(time.Now().Add(20*time.Second))); !p.frames.Scan() {
		p.t.Fatal("no frame came:", p.frames.Err())
	}
	fixture.Check(p.t, f.Parse(bytes.Clone(p.frames.Bytes())))
	return f
}

var nonces atomic.Uint32

func interestFor(uri string) ndnlp.Frame {
	return ndnlp.Frame{Packet: packet.AppendInterest(nil, ndncache.MustParseName(uri).Wire(), nonces.Add(1), 4*time.Second)}
}

func dataFor(uri string, size int) ndnlp.Frame {
	elements := tlv.Append(tlv.Append(nil, 7, ndncache.MustParseName(uri).Wire()), 21, make([]byte, size))
	return ndnlp.Frame{Packet: tlv.Append(nil, 6, append(elements, 22, 3, 27, 1, 0, 23, 0))}
}

// nameOf returns the name of a frame's Interest or Data.
func nameOf(f ndnlp.Frame) string {
	_, elements, _, _ := tlv.Next(f.Packet)
	_, wire, _, _ := tlv.Next(elements)
	name, _ := ndncache.DecodeName(wire)
	return name.String()
}

// A rig is a server, and a mock of the forwarder behind it.
type rig struct {
	*Server
	t        testing.TB
	listener net.Listener
	behind   *pipe
}

func newRig(t testing.TB, spec string, change func(*Config)) *rig {
	r := &rig{t: t, listener: fixture.Must(net.Listen("tcp", "127.0.0.1:0"))(t)}
	t.Cleanup(func() { _ = r.listener.Close() })
	r.Server = start(t, spec, func(c *Config) {
		if c.Upstream = "tcp://" + r.listener.Addr().String(); change != nil {
			change(c)
		}
	})
	r.accept()
	return r
}

func (r *rig) accept() {
	r.behind = newPipe(r.t, fixture.Must(r.listener.Accept())(r.t))
	until(r.t, r.Server, "the upstream is up", r.upstream.up)
}

func (r *rig) client() *pipe { return dial(r.t, r.Addresses()[0]) }

// fetch gets a name that the upstream must be asked for next.
func (r *rig) fetch(client *pipe, uri string, size int) {
	r.t.Helper()
	client.send(interestFor(uri))
	fixture.Equal(r.t, "asked upstream", nameOf(r.behind.next()), uri)
	r.behind.send(dataFor(uri, size))
	fixture.Equal(r.t, uri+" comes back byte for byte", bytes.Equal(client.next().Packet, dataFor(uri, size).Packet), true)
}

// hit gets a name from the store.
func hit(client *pipe, uri string) {
	client.t.Helper()
	client.send(interestFor(uri))
	got := client.next()
	fixture.Equal(client.t, "from the store", fmt.Sprint(nameOf(got), got.Nack), fmt.Sprint(uri, false))
}

func refused(client *pipe, uri string, reason ndnlp.NackReason) {
	client.t.Helper()
	client.send(interestFor(uri))
	fixture.Equal(client.t, uri+" is refused for", client.next().Reason, reason)
}
