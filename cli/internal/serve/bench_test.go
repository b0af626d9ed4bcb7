package serve

import (
	"fmt"
	"net"
	"runtime"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndnlp"
)

// rate asks for 1,000 names in turn, with so many Interests outstanding, and returns the answers a second.
func rate(b *testing.B, address string, window, count int) float64 {
	client := dial(b, address)
	var wires [][]byte
	for i := range 1000 {
		wires = append(wires, interestFor(fmt.Sprintf("/x/%03d", i)).Packet)
	}
	var batch []byte
	return float64(count) / fixture.Fastest(3, func() {
		for sent := 0; sent < count; sent += window {
			batch = batch[:0]
			for i := range window {
				batch = append(batch, wires[(sent+i)%len(wires)]...)
			}
			fixture.Must(client.Write(batch))(b)
			for range window {
				if !client.frames.Scan() {
					b.Fatal(client.frames.Err())
				}
			}
		}
	})
}

// echo answers each Interest's worth of bytes with one Data packet, and reads none of them.
func echo(b *testing.B) string {
	l, asked, answer := fixture.Must(net.Listen("tcp", "127.0.0.1:0"))(b), len(interestFor("/x/000").Packet), dataFor("/x/000", 1000).Packet
	b.Cleanup(func() { _ = l.Close() })
	go func() {
		if conn, err := l.Accept(); err == nil {
			defer conn.Close()
			in, out, held := make([]byte, 1<<14), []byte{}, 0
			for count, err := conn.Read(in); err == nil; count, err = conn.Read(in) {
				for out, held = out[:0], held+count; held >= asked; held -= asked {
					out = append(out, answer...)
				}
				_, _ = conn.Write(out) // the next read fails too
			}

		}
	}()
	return "tcp://" + l.Addr().String()
}

func BenchmarkHits(b *testing.B) {
	r := newRig(b, "lce+lru", func(c *Config) { c.Node.Capacity = 1000 })
	client := r.client()
	for i := range 1000 {
		r.fetch(client, fmt.Sprintf("/x/%03d", i), 1000)
	}
	for b.Loop() {
		for window, count := range map[int]int{1: 30_000, 64: 640_000} {
			ours := rate(b, r.Addresses()[0], window, count)
			b.ReportMetric(ours, fmt.Sprint("hits/s-window-", window))
			b.ReportMetric(ours/rate(b, echo(b), window, count), fmt.Sprint("×echo-window-", window))
		}
	}
}

// BenchmarkTenMillionNames reports the live heap after one million distinct names, and after ten.
func BenchmarkTenMillionNames(b *testing.B) {
	const batch = 100
	for _, spec := range []string{"lce+lru", "roam"} {
		b.Run(spec, func(b *testing.B) {
			r := newRig(b, spec, func(c *Config) { c.Node.Capacity = 65536 })
			client := r.client()
			pass := func(from, to *pipe, first int, frame func(string) ndnlp.Frame) {
				var wire []byte
				for i := range batch {
					wire = append(wire, frame(fmt.Sprint("/x/", first+i)).Packet...)
				}
				fixture.Must(from.Write(wire))(b)
				for i := 0; i < batch && to.frames.Scan(); {
					i++
				}
			}
			for first := 0; first < 10_000_000; first += batch {
				pass(client, r.behind, first, interestFor)
				pass(r.behind, client, first, func(uri string) ndnlp.Frame { return dataFor(uri, 100) })
				if done := first + batch; done == 1_000_000 || done == 10_000_000 {
					var memory runtime.MemStats
					runtime.GC()
					runtime.ReadMemStats(&memory)
					b.ReportMetric(float64(memory.HeapAlloc)/1e6, fmt.Sprint("MB-after-", done/1e6, "M"))
				}
			}
		})
	}
}
