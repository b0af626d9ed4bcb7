package serve

import (
	"errors"
	"net"
	"os"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

// probePause is how long an upstream over UDP may be silent, with Interests pending, before it is probed.
const probePause = 300 * time.Millisecond

// watch sets the timer for a probe, if a neighbour that has just been asked needs one. Peers have their greetings.
func (s *Server) watch(asked *neighbour) {
	needsProbes := asked.up() && asked.face.datagrams && !asked.peer
	if needsProbes && s.probeAt == ndncache.Never {
		s.probeAt = s.now.Add(probePause)
	}
}

// probeUpstream sends an idle frame, which a forwarder ignores. UDP has no connection
// to break, but if the upstream has gone its host refuses the frame, and that ends the face.
func (s *Server) probeUpstream() {
	if s.now < s.probeAt {
		return
	}
	s.probeAt = ndncache.Never
	if s.forwarder.Pending() == 0 || !s.upstream.up() {
		return
	}
	if s.now.Sub(s.upstream.face.heard) >= probePause {
		s.send(s.upstream.face, &ndnlp.Frame{}, !withSeal)
	}
	s.watch(s.upstream)
}

// confirmReturn probes a lost upstream before it counts as up again, since dialling
// by UDP succeeds whether or not anything is there. On an error it closes the connection.
func confirmReturn(conn net.Conn) error {
	if _, isUDP := conn.(*net.UDPConn); !isUDP {
		return nil
	}
	err := probeOnce(conn)
	if err != nil {
		_ = conn.Close()
	}
	return err
}

// probeOnce takes silence for a good sign.
func probeOnce(conn net.Conn) error {
	const refusalTime = 100 * time.Millisecond
	if _, err := conn.Write(new(ndnlp.Frame).Append(nil)); err != nil {
		return err
	}
	if err := conn.SetReadDeadline(time.Now().Add(refusalTime)); err != nil {
		return err
	}
	_, err := conn.Read(make([]byte, ndnlp.MaxFrame))
	if err != nil && !errors.Is(err, os.ErrDeadlineExceeded) {
		return err
	}
	return conn.SetReadDeadline(time.Time{})
}
