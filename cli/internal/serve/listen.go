package serve

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"net"
	"os"
	"strings"
	"syscall"
	"time"

	"github.com/ndnroam/ndnroam/ndnlp"
)

// onLoopback gives an address with no host, such as ":6364", that of loopback.
func onLoopback(address string) string {
	if strings.HasPrefix(address, ":") {
		return "127.0.0.1" + address
	}
	return address
}

// splitAddress returns the network and the address for package net.
func splitAddress(text string) (network, address string, err error) {
	network, address, _ = strings.Cut(text, "://")
	switch network {
	case "unix":
		if address != "" {
			return network, address, nil
		}
	case "tcp", "tcp4", "tcp6", "udp", "udp4", "udp6":
		if _, port, err := net.SplitHostPort(address); err == nil && port != "" {
			return network, onLoopback(address), nil
		}
	}
	return "", "", fmt.Errorf("%q is not an address; write tcp://127.0.0.1:6363, udp://127.0.0.1:6363 or unix:///run/nfd/nfd.sock", text)
}

// CheckAddress reports whether text is an address that a [Config] takes.
func CheckAddress(text string) error {
	_, _, err := splitAddress(text)
	return err
}

type listener struct {
	io.Closer
	address string
	serve   func(context.Context, *Server)
}

func listen(text string) (listener, error) {
	network, address, err := splitAddress(text)
	if err != nil {
		return listener{}, err
	}
	if strings.HasPrefix(network, "udp") {
		conn, err := net.ListenPacket(network, address)
		if err != nil {
			return listener{}, err
		}
		return listener{conn, "udp://" + conn.LocalAddr().String(), func(ctx context.Context, s *Server) { s.readDatagrams(ctx, conn) }}, nil
	}
	if network == "unix" {
		removeStaleSocket(address)
	}
	l, err := net.Listen(network, address)
	if err != nil {
		return listener{}, err
	}
	return listener{l, l.Addr().Network() + "://" + l.Addr().String(), func(ctx context.Context, s *Server) { s.accept(ctx, l) }}, nil
}

// removeStaleSocket removes a socket that a killed process left, and nothing else.
func removeStaleSocket(path string) {
	if info, err := os.Lstat(path); err != nil || info.Mode().Type() != fs.ModeSocket {
		return
	}
	if conn, err := net.Dial("unix", path); err == nil {
		_ = conn.Close()
	} else if errors.Is(err, syscall.ECONNREFUSED) {
		_ = os.Remove(path) // if it stays, listening fails and says so
	}
}

func (s *Server) accept(ctx context.Context, l net.Listener) {
	for {
		conn, err := l.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		} else if err != nil {
			s.Log.Warn("cannot accept", "error", err)
			time.Sleep(100 * time.Millisecond)
			continue
		}
		f := connectionFace(conn)
		s.locked(func() { s.addFace(ctx, f) })
		s.tasks.Go(func() { s.Log.Debug("client left", "host", f.host, "why", s.read(conn, f)) })
	}
}

func (s *Server) readDatagrams(ctx context.Context, conn net.PacketConn) {
	faces, buffer := map[string]*face{}, make([]byte, ndnlp.MaxFrame+1)
	for {
		count, from, err := conn.ReadFrom(buffer)
		if errors.Is(err, net.ErrClosed) {
			return
		} else if err != nil {
			continue
		}
		address := from.String()
		s.locked(func() {
			if f := faces[address]; f != nil && !f.closed {
				return
			}
			if len(faces) > 2*s.MaxConnections {
				maps.DeleteFunc(faces, func(_ string, f *face) bool { return f.closed })
			}
			host, _, _ := net.SplitHostPort(address)
			faces[address] = &face{host: host, datagrams: true, hangUp: func() {}, write: func(frame []byte) error {
				_, _ = conn.WriteTo(frame, from) // a datagram may be lost anyway
				return nil
			}}
			s.addFace(ctx, faces[address])
		})
		_, _ = s.take(faces[address], buffer[:count]) // a garbled datagram spoils no other
	}
}
