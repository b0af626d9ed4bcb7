package serve

import (
	"fmt"
	"net"
	"runtime"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndnlp"
)

// The hits are on so many names, of Data with so many bytes of content.
const (
	storedNames = 1000
	storedSize  = 1000
)

// storedName has the same length for each.
func storedName(i int) string { return fmt.Sprintf("/x/%03d", i) }

// skip reads so many frames, and looks at none.
func (p *pipe) skip(frames int) {
	for range frames {
		came := p.frames.Scan()
		if !came {
			p.t.Fatal(p.frames.Err())
		}
	}
}

// rate asks for the stored names in turn, with so many Interests outstanding, and returns the answers a second.
func rate(b *testing.B, address string, window, count int) float64 {
	client := dial(b, address)
	var wires [][]byte
	for i := range storedNames {
		wires = append(wires, interestFor(storedName(i)).Packet)
	}

	var batch []byte
	seconds := fixture.Fastest(3, func() {
		for sent := 0; sent < count; sent += window {
			batch = batch[:0]
			for i := range window {
				batch = append(batch, wires[(sent+i)%len(wires)]...)
			}
			client.sendBytes(batch)
			client.skip(window)
		}
	})
	return float64(count) / seconds
}

// startEcho returns the address of an echo, for one client.
func startEcho(b *testing.B) string {
	socket := listenOnLoopback(b)
	interestSize := len(interestFor(storedName(0)).Packet)
	answer := dataFor(storedName(0), storedSize).Packet
	go func() {
		conn, err := socket.Accept()
		if err != nil {
			return
		}
		defer conn.Close()
		echo(conn, interestSize, answer)
	}()
	return addressOf(socket)
}

// echo answers each Interest's worth of bytes with one Data packet, and reads none of them.
func echo(conn net.Conn, interestSize int, answer []byte) {
	in := make([]byte, 1<<14)
	var out []byte
	unanswered := 0 // in bytes
	for {
		count, err := conn.Read(in)
		if err != nil {
			return
		}
		unanswered += count

		out = out[:0]
		for unanswered >= interestSize {
			out = append(out, answer...)
			unanswered -= interestSize
		}
		_, _ = conn.Write(out) // the next read fails too
	}
}

func BenchmarkHits(b *testing.B) {
	r := newRig(b, "lce+lru", func(c *Config) { c.Node.Capacity = storedNames })
	client := r.client()
	for i := range storedNames {
		r.fetch(client, storedName(i), storedSize)
	}

	countByWindow := map[int]int{1: 30_000, 64: 640_000}
	for b.Loop() {
		for window, count := range countByWindow {
			ours := rate(b, r.Addresses()[0], window, count)
			echoed := rate(b, startEcho(b), window, count)
			b.ReportMetric(ours, fmt.Sprint("hits/s-window-", window))
			b.ReportMetric(ours/echoed, fmt.Sprint("×echo-window-", window))
		}
	}
}

// BenchmarkTenMillionNames reports the live heap after one million distinct names, and after ten.
func BenchmarkTenMillionNames(b *testing.B) {
	const batch, million = 100, 1_000_000
	smallData := func(uri string) ndnlp.Frame { return dataFor(uri, 100) }
	// pass sends a batch of packets through the server.
	pass := func(from, to *pipe, first int, frameFor func(uri string) ndnlp.Frame) {
		var wire []byte
		for i := range batch {
			uri := fmt.Sprint("/x/", first+i)
			wire = append(wire, frameFor(uri).Packet...)
		}
		from.sendBytes(wire)
		to.skip(batch)
	}

	for _, spec := range []string{"lce+lru", "roam"} {
		b.Run(spec, func(b *testing.B) {
			r := newRig(b, spec, func(c *Config) { c.Node.Capacity = 65536 })
			client := r.client()
			for first := 0; first < 10*million; first += batch {
				pass(client, r.behind, first, interestFor)
				pass(r.behind, client, first, smallData)
				if done := first + batch; done == million || done == 10*million {
					b.ReportMetric(liveMegabytes(), fmt.Sprint("MB-after-", done/million, "M"))
				}
			}
		})
	}
}

func liveMegabytes() float64 {
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	return float64(memory.HeapAlloc) / 1e6
}
