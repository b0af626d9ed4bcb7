package admission

import (
	"math"
	"time"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
)

// ClientSettings are the settings of [Client].
type ClientSettings struct {
	Memory time.Duration `key:"memory" default:"1m" min:"1ms" try:"5s,1m" help:"how long a consumer counts as attached after its last Interest"`
}

// Client admits everything, but only at nodes that have a consumer attached.
//
// This is our reading of an outline: a consumer is attached if it runs on the
// node, or if an Interest came straight from it lately.
//
// Source: Meddeb et al., "Cache coherence in machine-to-machine information
// centric networks", LCN 2015.
func Client(node ndncache.Node, s ClientSettings) (ndncache.Admitter, error) {
	if err := settings.Complete(&s); err != nil {
		return nil, err
	}
	c := &client{memory: s.Memory, attachedUntil: math.MinInt64}
	if node.Consumer {
		c.attachedUntil = ndncache.Never
	}
	return c, nil
}

type client struct {
	memory        time.Duration
	attachedUntil ndncache.Time
}

func (c *client) Observe(e ndncache.Event) {
	straightFromConsumer := e.Kind.Asks() && e.Interest.Hops <= 1
	if straightFromConsumer {
		c.attachedUntil = max(c.attachedUntil, e.Now.Add(c.memory))
	}
}

func (c *client) Admit(now ndncache.Time, _ *ndncache.Arrival, _ *ndncache.Entry) bool {
	return now <= c.attachedUntil
}
