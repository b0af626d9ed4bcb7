package serve

import (
	"context"
	"errors"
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

// acceptPause is the rest after a failure to accept.
const acceptPause = 100 * time.Millisecond

// A listener is a socket at which clients arrive.
type listener struct {
	io.Closer
	address string
	// serve makes faces for them, until the socket is closed.
	serve func(context.Context, *Server)
}

func listen(text string) (listener, error) {
	network, address, err := splitAddress(text)
	if err != nil {
		return listener{}, err
	}
	if strings.HasPrefix(network, "udp") {
		return listenForDatagrams(network, address)
	}
	return listenForConnections(network, address)
}

func listenForDatagrams(network, address string) (listener, error) {
	local, err := net.ResolveUDPAddr(network, address)
	if err != nil {
		return listener{}, err
	}
	socket, err := net.ListenUDP(network, local)
	if err != nil {
		return listener{}, err
	}
	widenReadBuffer(socket)
	return listener{
		Closer:  socket,
		address: "udp://" + socket.LocalAddr().String(),
		serve:   func(ctx context.Context, s *Server) { s.readDatagrams(ctx, socket) },
	}, nil
}

func listenForConnections(network, address string) (listener, error) {
	if network == "unix" {
		removeStaleSocket(address)
	}
	socket, err := net.Listen(network, address)
	if err != nil {
		return listener{}, err
	}
	return listener{
		Closer:  socket,
		address: socket.Addr().Network() + "://" + socket.Addr().String(),
		serve:   func(ctx context.Context, s *Server) { s.accept(ctx, socket) },
	}, nil
}

// removeStaleSocket removes a socket that a killed process left, and nothing else.
func removeStaleSocket(path string) {
	info, err := os.Lstat(path)
	if err != nil || info.Mode().Type() != fs.ModeSocket {
		return
	}
	conn, err := net.Dial("unix", path)
	if err == nil {
		_ = conn.Close()
	} else if errors.Is(err, syscall.ECONNREFUSED) {
		_ = os.Remove(path) // if it stays, listening fails and says so
	}
}

// accept gives each connection a face and a reader.
func (s *Server) accept(ctx context.Context, socket net.Listener) {
	for {
		conn, err := socket.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil {
			s.Log.Warn("cannot accept", "error", err)
			time.Sleep(acceptPause)
			continue
		}

		f := connectionFace(conn)
		s.locked(func() { s.addFace(ctx, f) })
		s.tasks.Go(func() {
			why := s.read(conn, f)
			s.Log.Debug("client left", "host", f.host, "why", why)
		})
	}
}

// readDatagrams gives each sender a face, and is the reader of them all.
func (s *Server) readDatagrams(ctx context.Context, socket net.PacketConn) {
	faces := map[string]*face{}
	buffer := make([]byte, ndnlp.MaxFrame+1)
	for {
		count, sender, err := socket.ReadFrom(buffer)
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil {
			continue
		}

		var f *face
		address := sender.String()
		s.locked(func() {
			f = faces[address]
			if f != nil && !f.closed {
				return
			}
			if len(faces) > 2*s.MaxConnections {
				maps.DeleteFunc(faces, func(_ string, old *face) bool { return old.closed })
			}
			f = datagramFace(socket, sender)
			faces[address] = f
			s.addFace(ctx, f)
		})
		_, _ = s.take(f, buffer[:count]) // a garbled datagram spoils no other
	}
}
