package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"log/slog"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnroam/ndnroam/cli/internal/serve"
	"github.com/ndnroam/ndnroam/ndncache"
)

type serveCommand struct {
	Listen   []string `sep:"none" default:"tcp://127.0.0.1:6364" placeholder:"ADDRESS" help:"Where clients connect: tcp://HOST:PORT, udp://HOST:PORT or unix:///PATH (default tcp://127.0.0.1:6364). May be repeated."`
	Upstream string   `placeholder:"ADDRESS" help:"The forwarder to fetch from, such as tcp://127.0.0.1:6363."`
	Policy   string   `default:"lce+lru" placeholder:"SPEC" help:"Caching policy (default lce+lru)."`
	Capacity int      `default:"65536" help:"Entries in the store."`
	Bytes    bool     `help:"Count the capacity in bytes."`
	Seed     uint64   `default:"1" help:"Seed of the policy's random choices."`
	Record   string   `placeholder:"FILE" help:"Append the requests seen to a log that run --trace replays."`
	Metrics  string   `placeholder:"HOST:PORT" help:"Serve Prometheus metrics at /metrics."`
	Verbose  bool     `help:"Also log each client that leaves."`

	Peer     []string `group:"Peers" sep:"none" placeholder:"ADDRESS" help:"Another ndnroam to exchange Data, tags and control messages with. It must list this one too. May be repeated."`
	KeyFile  string   `group:"Peers" placeholder:"FILE" help:"The secret that peers share, of 16 bytes or more. NDNROAM_KEY may hold it instead."`
	ID       *uint32  `group:"Peers" placeholder:"N" help:"This node's number among its peers (default made from the host's name and --listen)."`
	Station  bool     `group:"Peers" help:"Coordinate the peers, under a policy that has stations."`
	Mobile   bool     `group:"Peers" help:"Tell the policy that this node moves."`
	PeerWait length   `group:"Peers" default:"10ms" help:"How long peers have to answer before the upstream is asked."`

	MaxPending     int `group:"Limits" default:"65536" help:"Pending Interests. One connection may have an eighth of them."`
	MaxConnections int `group:"Limits" default:"1024" help:"Clients. At the limit, the one that has been silent longest is closed."`
}

func (cmd *serveCommand) check() error {
	for _, address := range slices.Concat(cmd.Listen, cmd.Peer, strings.Fields(cmd.Upstream)) {
		if err := serve.CheckAddress(address); err != nil {
			return usageError{err}
		}
	}
	switch {
	case cmd.Upstream == "" && len(cmd.Peer) == 0:
		return usagef("there is nowhere to fetch from; give --upstream tcp://127.0.0.1:6363, or a --peer")
	case slices.Contains(cmd.Listen, cmd.Upstream):
		return usagef("--upstream is this forwarder itself; give the address of NFD or ndnd")
	case cmd.Capacity < 0 || cmd.PeerWait < 0 || min(cmd.MaxPending, cmd.MaxConnections) < 1 || cmd.ID != nil && *cmd.ID > math.MaxInt32:
		return usagef("--capacity and --peer-wait cannot be negative, the limits must be 1 or more, and --id below 2^31")
	case len(cmd.Peer) > 0 && cmd.KeyFile == "" && os.Getenv("NDNROAM_KEY") == "":
		return usagef("peers need a shared key; make one with: head -c 32 /dev/urandom | base64 > key, and give --key-file key")
	}
	return nil
}

func (cmd *serveCommand) Run(c *console) error {
	if err := cmd.check(); err != nil {
		return err
	}
	build, err := c.parse(cmd.Policy)
	if err != nil {
		return usageError{err}
	}
	secret := []byte(os.Getenv("NDNROAM_KEY"))
	if cmd.KeyFile != "" {
		if secret, err = os.ReadFile(cmd.KeyFile); err != nil {
			return fmt.Errorf("--key-file: %w", err)
		}
	}
	machine, _ := os.Hostname() // without it, the addresses alone must differ
	id := *cmp.Or(cmd.ID, new(uint32(xxhash.Sum64String(fmt.Sprint(machine, cmd.Listen))>>33)))
	server, err := serve.Listen(serve.Config{
		Listen: cmd.Listen, Upstream: cmd.Upstream, Peers: cmd.Peer, Secret: bytes.TrimSpace(secret), Build: build,
		Node:     ndncache.Node{ID: ndncache.NodeID(id), Capacity: cmd.Capacity, InBytes: cmd.Bytes, Consumer: true, Station: cmd.Station, Mobile: cmd.Mobile, Seed: cmd.Seed},
		PeerWait: time.Duration(cmd.PeerWait), MaxPending: cmd.MaxPending, MaxConnections: cmd.MaxConnections, Record: cmd.Record, Metrics: cmd.Metrics,
		Log: slog.New(slog.NewJSONHandler(c.errOut, &slog.HandlerOptions{Level: map[bool]slog.Level{true: slog.LevelDebug}[cmd.Verbose]})),
	})
	if err != nil {
		return err
	}
	return server.Serve(c.ctx)
}
