package cli

import (
	"bytes"
	"fmt"
	"log/slog"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnroam/ndnroam/cli/internal/serve"
	"github.com/ndnroam/ndnroam/cli/internal/terminal"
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
	MTU            int `group:"Limits" default:"1420" placeholder:"BYTES" help:"Bytes of a UDP datagram (default 1420). A larger packet goes in fragments."`
}

// keyVariable may hold the peers' secret, in place of --key-file.
const keyVariable = "NDNROAM_KEY"

func (cmd *serveCommand) Run(c *console) error {
	if err := cmd.check(); err != nil {
		return err
	}
	build, err := c.parse(cmd.Policy)
	if err != nil {
		return usageError{error: err}
	}
	secret, err := cmd.secret()
	if err != nil {
		return err
	}

	server, err := serve.Listen(serve.Config{
		Listen:         cmd.Listen,
		Upstream:       cmd.Upstream,
		Peers:          cmd.Peer,
		Secret:         bytes.TrimSpace(secret),
		Build:          build,
		Node:           cmd.node(),
		PeerWait:       time.Duration(cmd.PeerWait),
		MaxPending:     cmd.MaxPending,
		MaxConnections: cmd.MaxConnections,
		MTU:            cmd.MTU,
		Record:         cmd.Record,
		Metrics:        cmd.Metrics,
		Log:            cmd.logger(c),
	})
	if err != nil {
		return err
	}
	return server.Serve(c.ctx)
}

func (cmd *serveCommand) check() error {
	for _, address := range slices.Concat(cmd.Listen, cmd.Peer, strings.Fields(cmd.Upstream)) {
		if err := serve.CheckAddress(address); err != nil {
			return usageError{error: err}
		}
	}

	hasPeers := len(cmd.Peer) > 0
	hasKey := cmd.KeyFile != "" || os.Getenv(keyVariable) != ""
	anyNegative := cmd.Capacity < 0 || cmd.PeerWait < 0
	badLimits := cmd.MaxPending < 1 || cmd.MaxConnections < 1
	badID := cmd.ID != nil && *cmd.ID > math.MaxInt32

	switch {
	case cmd.Upstream == "" && !hasPeers:
		return usagef("there is nowhere to fetch from; give --upstream tcp://127.0.0.1:6363, or a --peer")
	case slices.Contains(cmd.Listen, cmd.Upstream):
		return usagef("--upstream is this forwarder itself; give the address of NFD or ndnd")
	case anyNegative || badLimits || badID:
		return usagef("--capacity and --peer-wait cannot be negative, " +
			"the limits must be 1 or more, and --id below 2^31")
	case cmd.MTU < serve.SmallestMTU:
		return usagef("--mtu %d leaves too little room for a packet; give %d or more", cmd.MTU, serve.SmallestMTU)
	case hasPeers && !hasKey:
		return usagef("peers need a shared key; " +
			"make one with: head -c 32 /dev/urandom | base64 > key, and give --key-file key")
	}
	return nil
}

func (cmd *serveCommand) secret() ([]byte, error) {
	if cmd.KeyFile == "" {
		return []byte(os.Getenv(keyVariable)), nil
	}
	secret, err := os.ReadFile(cmd.KeyFile)
	if err != nil {
		return nil, fmt.Errorf("--key-file: %w", err)
	}
	return secret, nil
}

func (cmd *serveCommand) node() ndncache.Node {
	return ndncache.Node{
		ID:       cmd.nodeID(),
		Capacity: cmd.Capacity,
		InBytes:  cmd.Bytes,
		Consumer: true,
		Station:  cmd.Station,
		Mobile:   cmd.Mobile,
		Seed:     cmd.Seed,
	}
}

func (cmd *serveCommand) nodeID() ndncache.NodeID {
	if cmd.ID != nil {
		return ndncache.NodeID(*cmd.ID)
	}
	const idBits = 31
	machine, _ := os.Hostname() // without it, the addresses alone must differ
	hash := xxhash.Sum64String(fmt.Sprint(machine, cmd.Listen))
	return ndncache.NodeID(hash >> (64 - idBits))
}

func (cmd *serveCommand) logger(c *console) *slog.Logger {
	level := slog.LevelInfo
	if cmd.Verbose {
		level = slog.LevelDebug
	}
	// JSON leaves some control characters as they are, and clients choose the names.
	out := c.errOut
	if file, isFile := out.(*os.File); isFile {
		out = terminal.Guard(file)
	}
	return slog.New(slog.NewJSONHandler(out, &slog.HandlerOptions{Level: level}))
}
