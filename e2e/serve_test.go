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
	for {
		if size, _ := ndnlp.Split(wire); size > 0 {
			return wire
		}
		// A byte at a time, so as to take nothing of the next packet.
		var next [1]byte
		if _, err := conn.Read(next[:]); err != nil {
			return nil
		}
		wire = append(wire, next[0])
	}
}

// produce answers every Interest until its listener is closed.
func produce(l net.Listener, asked *atomic.Int32) {
	for {
		conn, err := l.Accept()
		if err != nil {
			return
		}
		answerInterests(conn, asked)
	}
}

func answerInterests(conn net.Conn, asked *atomic.Int32) {
	for {
		name, isInterest := nameAskedFor(readPacket(conn))
		if !isInterest {
			return
		}
		asked.Add(1)
		_, _ = conn.Write(dataPacket(name)) // a failure ends the next read
	}
}

// gets reports whether a forwarder answers an Interest with Data.
func gets(address, uri string) bool {
	conn, err := net.Dial("tcp", address)
	if err != nil {
		return false
	}
	defer conn.Close()

	if _, err := conn.Write(interestPacket(uri, 300*time.Millisecond)); err != nil {
		return false
	}
	if err := conn.SetDeadline(time.Now().Add(time.Second)); err != nil {
		return false
	}
	return bytes.HasPrefix(readPacket(conn), []byte{dataType})
}

// metric reads one of a forwarder's Prometheus metrics, or returns 0 if it cannot.
func metric(address, name string) (value float64) {
	page, err := http.Get("http://" + address + "/metrics")
	if err != nil {
		return 0
	}
	defer page.Body.Close()

	lines := bufio.NewScanner(page.Body)
	for lines.Scan() {
		if figure, found := strings.CutPrefix(lines.Text(), "ndnroam_"+name+" "); found {
			value, _ = strconv.ParseFloat(figure, 64)
		}
	}
	return value
}

// The three are in a line, edge - middle - core, and the middle is their station.
func TestThreeProcessesSurviveAKill(t *testing.T) {
	var asked atomic.Int32
	producer := fixture.Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	defer producer.Close()
	go produce(producer, &asked)

	edge, middle, core := freeAddress(t), freeAddress(t), freeAddress(t)
	edgeMetrics := freeAddress(t)
	plansHeard := func() float64 { return metric(edgeMetrics, "control_received_total") }

	key := fixture.Write(t, "key", "the key that all three share\n")
	serve := func(address string, more ...string) *exec.Cmd {
		args := []string{"serve", "--listen", "tcp://" + address, "--key-file", key, "--policy", "ocp:slot=400ms"}
		return begin(t, ndnroam, append(args, more...)...)
	}
	serve(edge, "--peer", "tcp://"+middle, "--metrics", edgeMetrics)
	serve(core, "--peer", "tcp://"+middle, "--upstream", "tcp://"+producer.Addr().String())

	for round := range 2 {
		station := serve(middle, "--peer", "tcp://"+edge, "--peer", "tcp://"+core, "--station")
		name := fmt.Sprint("/round/", round)
		plansBefore := plansHeard()
		eventually(t, "Data comes through all three", func() bool { return gets(edge, name) })
		eventually(t, "the edge hears a plan", func() bool { return plansHeard() > plansBefore })

		kill(station)
		askedBefore := asked.Load()
		fixture.Equal(t, "Data from the edge's store", gets(edge, name), true)
		fixture.Equal(t, "Data from beyond the dead middle", gets(edge, "/other"), false)
		fixture.Equal(t, "Interests at the producer meanwhile", asked.Load(), askedBefore)
	}
}
