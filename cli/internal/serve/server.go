// Package serve is a live caching forwarder, which stands in front of a stock one.
//
// Each face has a reader, which takes its frames through the pipelines that start
// at onFrame, and a writer, which sends what those have queued. The PIT and the
// content store are the forwarder's, which calls back through a host.
package serve

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net"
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
	// MTU is the most bytes of a datagram, from SmallestMTU up.
	MTU int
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
	now       ndncache.Time
	forwarder *forward.Forwarder[[]byte, *asker]

	clients    map[*face]struct{}
	lastFaceID int32

	// neighbours are the upstream and the peers.
	neighbours []*neighbour
	upstream   *neighbour
	// meetings counts the times that a peer has come up.
	meetings int
	key      *ndnlp.Key
	// lastSeal is the time on the last seal that was sent.
	lastSeal ndncache.Time
	// nextSequence numbers the next fragment that is sent.
	nextSequence uint64

	// delayed holds the Interests that go to the upstream unless a peer answers first, the oldest first.
	delayed []*asker
	// probeAt is when to look whether the upstream needs a probe, or Never.
	probeAt ndncache.Time
	// due is when the timer goroutine will next look, and wake makes it look now.
	due  ndncache.Time
	wake chan struct{}
	// lastTick is when the policy last had one, and policyIsFaulty is set once its fault has been logged.
	lastTick       ndncache.Time
	policyIsFaulty bool

	scratch
	counts   counts
	recorder *recorder

	listeners []listener
	metrics   net.Listener
	tasks     sync.WaitGroup
}

// suppression is how long an Interest that has gone on stands for later ones of the same name.
// NFD's grows from 10 ms to this, and ndnd's is 400 ms.
const suppression = 250 * time.Millisecond

// Listen checks a configuration and opens its sockets and its log.
func Listen(c Config) (*Server, error) {
	s := &Server{
		Config:       c,
		clients:      map[*face]struct{}{},
		wake:         make(chan struct{}, 1),
		probeAt:      ndncache.Never,
		nextSequence: rand.Uint64(), // so that a receiver does not join our fragments to those from before a restart
		counts:       counts{dropped: map[dropReason]int64{}},
	}
	if s.Now == nil {
		s.Now = steadyClock()
	}
	if err := s.addNeighbours(); err != nil {
		return nil, err
	}
	if err := s.buildForwarder(); err != nil {
		return nil, err
	}
	if err := s.open(); err != nil {
		s.closeListeners()
		return nil, err
	}
	return s, nil
}

func (s *Server) buildForwarder() error {
	s.Node.Sensors = ndncache.Sensors{
		Neighbours: s.peerIDs,
		Meetings:   func(ndncache.Time) int { return s.meetings },
	}
	cache, err := ndncache.New(s.Node, s.Build, sha256.Sum256)
	if err != nil {
		return err
	}
	config := forward.Config[[]byte, *asker]{
		Settings:  forward.Settings{MaxPending: s.MaxPending, Suppress: suppression},
		SameToken: haveSameToken,
		Digest:    sha256.Sum256,
		Rand:      rand.New(rand.NewPCG(rand.Uint64(), 0)),
	}
	s.forwarder = forward.New(config, cache, s.asHost())
	return nil
}

// open opens the sockets and the request log.
func (s *Server) open() (err error) {
	for _, address := range s.Listen {
		l, err := listen(address)
		if err != nil {
			return fmt.Errorf("--listen %s: %w", address, err)
		}
		s.listeners = append(s.listeners, l)
	}
	if s.Metrics != "" {
		s.metrics, err = listenForMetrics(s.Metrics)
		if err != nil {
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
	s.warnOfLargeStore()
	s.startTasks(ctx)
	err := s.keepHouse(ctx)

	s.closeListeners()
	s.tasks.Wait()
	stats := s.forwarder.Cache.Stats()
	s.Log.Info("stopped", "lookups", stats.Lookups, "hits", stats.Hits, "entries", stats.Entries)
	return errors.Join(err, s.recorder.close())
}

func (s *Server) startTasks(ctx context.Context) {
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
}

// locked does some work at one instant, with the lock held.
func (s *Server) locked(work func()) {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.now = max(s.now, s.Now())
	work()

	// The work may have set a timer that is sooner than any before.
	if due := s.nextDue(); due < s.due {
		s.due = due
		signal(s.wake)
	}
}

// signal wakes the goroutine that waits on c, and never blocks.
func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}
