// Package serve is a live caching forwarder, which stands in front of a stock one.
package serve

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net"
	"strings"
	"sync"
	"time"

	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

// A Config describes a forwarder. Addresses are tcp://HOST:PORT, udp://HOST:PORT or unix:///PATH.
type Config struct {
	Listen   []string
	Upstream string
	Peers    []string
	// Secret is the key that peers share.
	Secret []byte
	// Node lacks its sensors, which the server supplies.
	Node  ndncache.Node
	Build ndncache.Builder
	// PeerWait is how long peers have to answer before the upstream is asked.
	PeerWait                   time.Duration
	MaxPending, MaxConnections int
	// Record names a file to append the request log to, and Metrics a HOST:PORT for Prometheus.
	Record, Metrics string
	Log             *slog.Logger
	// Now replaces the wall clock.
	Now func() ndncache.Time
}

// A Server is a forwarder. One lock guards it, and is never held during I/O.
type Server struct {
	Config
	lock      sync.Mutex
	forwarder *forward.Forwarder[[]byte, *asker]
	key       *ndnlp.Key
	now       ndncache.Time
	lastSeal  ndncache.Time

	clients  map[*face]struct{}
	faces    int32 // ever made
	upstream *neighbour
	// neighbours are the upstream and the peers.
	neighbours []*neighbour
	meetings   int
	delayed    []*asker
	// due is when the timer goroutine will next look, and wake makes it look now.
	due  ndncache.Time
	wake chan struct{}

	scratch
	counts   counts
	recorder *recorder

	listeners []listener
	metrics   net.Listener
	tasks     sync.WaitGroup
}

// Listen checks a configuration and opens its sockets and its log.
func Listen(c Config) (_ *Server, err error) {
	s := &Server{Config: c, clients: map[*face]struct{}{}, wake: make(chan struct{}, 1), counts: counts{dropped: map[string]int64{}}}
	if s.Now == nil {
		// A step of the wall clock must not stretch lifetimes, so time runs on from the start.
		start := time.Now()
		s.Now = func() ndncache.Time { return ndncache.Time(start.UnixNano()).Add(time.Since(start)) }
	}
	if err := s.addNeighbours(); err != nil {
		return nil, err
	}
	s.Node.Sensors = ndncache.Sensors{Neighbours: s.peerIDs, Meetings: func(ndncache.Time) int { return s.meetings }}
	cache, err := ndncache.New(s.Node, s.Build, sha256.Sum256)
	if err != nil {
		return nil, err
	}
	s.forwarder = forward.New(forward.Config[[]byte, *asker]{
		Settings: forward.Settings{MaxPending: s.MaxPending, Suppress: 100 * time.Millisecond}, Digest: sha256.Sum256, Rand: rand.New(rand.NewPCG(rand.Uint64(), 0)),
	}, cache, (*host)(s))
	if err = s.open(); err != nil {
		s.closeListeners()
		return nil, err
	}
	return s, nil
}

func (s *Server) open() (err error) {
	for _, address := range s.Listen {
		l, err := listen(address)
		if err != nil {
			return fmt.Errorf("--listen %s: %w", address, err)
		}
		s.listeners = append(s.listeners, l)
	}
	if s.Metrics != "" {
		if s.metrics, err = net.Listen("tcp", onLoopback(strings.TrimPrefix(s.Metrics, "http://"))); err != nil {
			return fmt.Errorf("--metrics: %w", err)
		}
	}
	if s.Record != "" {
		s.recorder, err = newRecorder(s.Record)
	}
	return err
}

// Addresses returns those that the server listens on, with the ports that it was given.
func (s *Server) Addresses() (addresses []string) {
	for _, l := range s.listeners {
		addresses = append(addresses, l.address)
	}
	return addresses
}

func (s *Server) closeListeners() {
	for _, l := range s.listeners {
		_ = l.Close() // nothing more is wanted of it
	}
	if s.metrics != nil {
		_ = s.metrics.Close()
	}
}

// Serve forwards until ctx ends. It then sends what it has queued, and closes everything.
func (s *Server) Serve(ctx context.Context) error {
	for _, l := range s.listeners {
		s.tasks.Go(func() { l.serve(ctx, s) })
		s.Log.Info("listening", "address", l.address, "id", s.Node.ID)
	}
	for _, n := range s.neighbours {
		s.tasks.Go(func() { s.keepConnected(ctx, n) })
	}
	if s.metrics != nil {
		s.tasks.Go(func() { s.serveMetrics(ctx) })
	}
	s.tasks.Go(func() { s.keepTime(ctx) })
	err := s.keepHouse(ctx)
	s.closeListeners()
	s.tasks.Wait()
	stats := s.forwarder.Cache.Stats()
	s.Log.Info("stopped", "lookups", stats.Lookups, "hits", stats.Hits, "entries", stats.Entries)
	return errors.Join(err, s.recorder.close())
}

// locked does some work at one instant, with the lock held.
func (s *Server) locked(work func()) {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.now = max(s.now, s.Now())
	if work(); s.nextDue() < s.due {
		s.due = s.nextDue()
		signal(s.wake)
	}
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

func (s *Server) nextDue() ndncache.Time {
	if len(s.delayed) > 0 {
		return min(s.forwarder.Cache.Due(), s.delayed[0].at.Add(s.PeerWait))
	}
	return s.forwarder.Cache.Due()
}

// tick does the work that is due.
func (s *Server) tick() {
	s.forwarder.Expire(s.now)
	s.forwarder.Cache.OnTimer(s.now, (*host)(s))
	for ; len(s.delayed) > 0 && s.delayed[0].at.Add(s.PeerWait) <= s.now; s.delayed = s.delayed[1:] {
		if a := s.delayed[0]; s.forwarder.Awaits(s.now, &a.interest) {
			s.sendInterest(s.upstream, a)
		}
	}
	s.due = s.nextDue()
}

func (s *Server) keepTime(ctx context.Context) {
	for timer := time.NewTimer(0); ; {
		select {
		case <-ctx.Done():
			return
		case <-timer.C:
		case <-s.wake:
		}
		s.locked(func() {
			s.tick()
			timer.Reset(min(s.due.Sub(s.now), time.Second))
		})
	}
}

// keepHouse greets the peers, forgets what has expired and writes the log, once a second and at the end.
func (s *Server) keepHouse(ctx context.Context) (err error) {
	for ticker := time.NewTicker(time.Second); ctx.Err() == nil; {
		select {
		case <-ctx.Done():
		case <-ticker.C:
		}
		var rows []byte
		s.locked(func() {
			s.greetPeers()
			for client := range s.clients {
				if s.forgetExpired(client, ctx.Err() != nil); client.datagrams && s.now.Sub(client.heard) > time.Minute {
					s.closeFace(client)
				}
			}
			rows = s.recorder.take()
		})
		if failed := s.recorder.write(rows); failed != nil && err == nil {
			err = fmt.Errorf("--record: %w", failed)
			s.Log.Error("the request log cannot be written", "error", failed)
		}
	}
	return err
}
