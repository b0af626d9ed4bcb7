package serve

import (
	"bufio"
	"bytes"
	"context"
	"errors"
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

const (
	secret = "a secret of enough bytes"
	// patience is how long a test waits for anything.
	patience = 20 * time.Second
)

// unchanged leaves a configuration as the harness makes it.
func unchanged(*Config) {}

// start runs a server on loopback until the test ends.
func start(t testing.TB, spec string, change func(*Config)) *Server {
	c := Config{
		Listen:         []string{"tcp://127.0.0.1:0"},
		Secret:         []byte(secret),
		Node:           ndncache.Node{Capacity: 100, Consumer: true},
		Build:          fixture.Must(ndnroam.Parse(spec))(t),
		MaxPending:     1 << 16,
		MaxConnections: 64,
		MTU:            ndnlp.MaxFrame,
		Log:            slog.New(slog.DiscardHandler),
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
	began := time.Now()
	for {
		var held bool
		s.locked(func() { held = holds() })
		if held {
			return
		}
		if time.Since(began) > patience {
			t.Fatal("gave up waiting until", what)
		}
		time.Sleep(20 * time.Microsecond)
	}
}

// listenOnLoopback opens a free port until the test ends.
func listenOnLoopback(t testing.TB) net.Listener {
	socket := fixture.Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	t.Cleanup(func() { _ = socket.Close() })
	return socket
}

func addressOf(socket net.Listener) string { return "tcp://" + socket.Addr().String() }

// A pipe is the test's end of a connection.
type pipe struct {
	net.Conn
	t      testing.TB
	frames *bufio.Scanner
}

func newPipe(t testing.TB, conn net.Conn) *pipe {
	t.Cleanup(func() { _ = conn.Close() })
	const bufferSize = 1 << 16
	frames := bufio.NewScanner(conn)
	frames.Buffer(make([]byte, bufferSize), bufferSize)
	frames.Split(scanFrames)
	return &pipe{Conn: conn, t: t, frames: frames}
}

// scanFrames is a [bufio.SplitFunc].
func scanFrames(stream []byte, _ bool) (advance int, frame []byte, err error) {
	size, err := ndnlp.Split(stream)
	if size == 0 {
		return 0, nil, err
	}
	return size, stream[:size], nil
}

func dial(t testing.TB, address string) *pipe {
	network, address, _ := splitAddress(address)
	return newPipe(t, fixture.Must(net.Dial(network, address))(t))
}

func (p *pipe) sendBytes(wire []byte) { fixture.Must(p.Write(wire))(p.t) }

func (p *pipe) send(f ndnlp.Frame) { p.sendBytes(f.Append(nil)) }

// next returns the next frame that is not idle.
func (p *pipe) next() (f ndnlp.Frame) {
	p.t.Helper()
	fixture.Check(p.t, p.SetReadDeadline(time.Now().Add(patience)))
	came := p.frames.Scan()
	if !came {
		p.t.Fatal("no frame came:", p.frames.Err())
	}
	fixture.Check(p.t, f.Parse(bytes.Clone(p.frames.Bytes())))
	if isProbe := isGreeting(&f); isProbe {
		return p.next()
	}
	return f
}

var nonces atomic.Uint32

func interestFor(uri string) ndnlp.Frame {
	name := ndncache.MustParseName(uri)
	nonce := nonces.Add(1)
	return ndnlp.Frame{Packet: packet.AppendInterest(nil, name.Wire(), nonce, 4*time.Second)}
}

// dataFor makes Data with so many bytes of content, and an empty signature.
func dataFor(uri string, size int) ndnlp.Frame {
	const (
		nameType       = 7
		content        = 21
		signatureInfo  = 22
		signatureValue = 23
		signatureType  = 27
	)
	elements := tlv.Append(nil, nameType, ndncache.MustParseName(uri).Wire())
	elements = tlv.Append(elements, content, make([]byte, size))
	elements = tlv.Append(elements, signatureInfo, tlv.AppendUint(nil, signatureType, 0))
	elements = tlv.Append(elements, signatureValue, "")
	return ndnlp.Frame{Packet: tlv.Append(nil, packet.DataType, elements)}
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
	r := &rig{t: t, listener: listenOnLoopback(t)}
	r.Server = start(t, spec, func(c *Config) {
		c.Upstream = addressOf(r.listener)
		change(c)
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

	data := dataFor(uri, size)
	r.behind.send(data)
	got := client.next()
	fixture.Equal(r.t, uri+" comes back byte for byte", bytes.Equal(got.Packet, data.Packet), true)
}

// hit gets a name from the store.
func hit(client *pipe, uri string) {
	client.t.Helper()
	client.send(interestFor(uri))
	got := client.next()
	fixture.Equal(client.t, "from the store", nameOf(got), uri)
	fixture.Equal(client.t, uri+" is refused", got.Nack, false)
}

func refused(client *pipe, uri string, reason ndnlp.NackReason) {
	client.t.Helper()
	client.send(interestFor(uri))
	fixture.Equal(client.t, uri+" is refused for", client.next().Reason, reason)
}

// A spy notes what its policy is told.
type spy struct{ see func(ndncache.Event) }

func (s *spy) Observe(e ndncache.Event)                      { s.see(e) }
func (s *spy) Estimate(ndncache.Time, ndncache.Name) float64 { return 0 }

func spied(build ndncache.Builder, see func(ndncache.Event)) ndncache.Builder {
	return func(node ndncache.Node) (ndncache.Policy, error) {
		policy, err := build(node)
		policy.Estimators = append(policy.Estimators, &spy{see: see})
		return policy, err
	}
}

// A udpEnd is a socket that answers whoever wrote to it last.
type udpEnd struct {
	*net.UDPConn
	sender net.Addr
}

func (u *udpEnd) Read(buffer []byte) (count int, err error) {
	count, u.sender, err = u.ReadFrom(buffer)
	return count, err
}

func (u *udpEnd) Write(frame []byte) (int, error) {
	if u.sender == nil {
		return 0, errors.New("nobody has written yet")
	}
	return u.WriteTo(frame, u.sender)
}

func newUDPRig(t testing.TB, spec string, change func(*Config)) *rig {
	socket := fixture.Must(net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)}))(t)
	r := &rig{t: t, behind: newPipe(t, &udpEnd{UDPConn: socket})}
	r.Server = start(t, spec, func(c *Config) {
		c.Upstream = "udp://" + socket.LocalAddr().String()
		change(c)
	})
	until(t, r.Server, "the upstream is up", r.upstream.up)
	return r
}

// A stoppedClock moves only when it is told to.
type stoppedClock struct{ nanoseconds atomic.Int64 }

func (c *stoppedClock) install(config *Config) {
	config.Now = func() ndncache.Time { return ndncache.Time(c.nanoseconds.Load()) }
}

func (c *stoppedClock) advance(d time.Duration) { c.nanoseconds.Add(int64(d)) }

// take sends an Interest, and waits until the server has dealt with it.
func (r *rig) take(client *pipe, f ndnlp.Frame) {
	var before int64
	r.locked(func() { before = r.counts.interests })
	client.send(f)
	until(r.t, r.Server, "it has come", func() bool { return r.counts.interests > before })
}
