package e2e

import (
	"bufio"
	"bytes"
	"fmt"
	"net"
	"net/http"
	"os/exec"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndnlp"
)

func TestNDNts(t *testing.T) {
	contains(t, "the script's output", run(t, "ndnts", "node", "interop.js", ndnroam), "interoperates")
}

func freeAddress(t *testing.T) string {
	l := fixture.Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	defer l.Close()
	return l.Addr().String()
}

// readPacket returns the next packet of a stream, or nil.
func readPacket(conn net.Conn) []byte {
	var wire []byte
	for b := []byte{0}; ; wire = append(wire, b[0]) {
		if size, _ := ndnlp.Split(wire); size > 0 {
			return wire
		} else if _, err := conn.Read(b); err != nil {
			return nil
		}
	}
}

// produce answers every Interest until its listener is closed.
func produce(l net.Listener, asked *atomic.Int32) {
	for conn, err := l.Accept(); err == nil; conn, err = l.Accept() {
		for {
			name, isInterest := nameAskedFor(readPacket(conn))
			if !isInterest {
				break
			}
			asked.Add(1)
			_, _ = conn.Write(dataPacket(name)) // a failure ends the next read
		}
	}
}

// gets reports whether a forwarder answers an Interest with Data.
func gets(address, uri string) bool {
	conn, err := net.Dial("tcp", address)
	if err != nil {
		return false
	}
	defer conn.Close()
	if _, err := conn.Write(interestPacket(uri, 300*time.Millisecond)); err != nil || conn.SetDeadline(time.Now().Add(time.Second)) != nil {
		return false
	}
	return bytes.HasPrefix(readPacket(conn), []byte{dataType})
}

func metric(address, name string) (value float64) {
	page, err := http.Get("http://" + address + "/metrics")
	if err != nil {
		return 0
	}
	defer page.Body.Close()
	for lines := bufio.NewScanner(page.Body); lines.Scan(); {
		if figure, found := strings.CutPrefix(lines.Text(), "ndnroam_"+name+" "); found {
			value, _ = strconv.ParseFloat(figure, 64)
		}
	}
	return value
}

// The three are in a line, edge - middle - core, and the middle is their station.
func TestThreeProcessesSurviveAKill(t *testing.T) {
	var asked atomic.Int32
	behind := fixture.Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	defer behind.Close()
	go produce(behind, &asked)
	edge, middle, core, metrics, key := freeAddress(t), freeAddress(t), freeAddress(t), freeAddress(t), fixture.Write(t, "key", "the key that all three share\n")
	serve := func(address string, more ...string) *exec.Cmd {
		return begin(t, ndnroam, append([]string{"serve", "--listen", "tcp://" + address, "--key-file", key, "--policy", "ocp:slot=400ms"}, more...)...)
	}
	serve(edge, "--peer", "tcp://"+middle, "--metrics", metrics)
	serve(core, "--peer", "tcp://"+middle, "--upstream", "tcp://"+behind.Addr().String())
	for round := range 2 {
		station, name, plans := serve(middle, "--peer", "tcp://"+edge, "--peer", "tcp://"+core, "--station"), fmt.Sprint("/round/", round), metric(metrics, "control_received_total")
		eventually(t, "Data comes through all three", func() bool { return gets(edge, name) })
		eventually(t, "the edge hears a plan", func() bool { return metric(metrics, "control_received_total") > plans })
		kill(station)
		before := asked.Load()
		fixture.Equal(t, "from the edge's store, and from beyond the dead middle", [2]bool{gets(edge, name), gets(edge, "/other")}, [2]bool{true, false})
		fixture.Equal(t, "Interests at the producer meanwhile", asked.Load(), before)
	}
}
