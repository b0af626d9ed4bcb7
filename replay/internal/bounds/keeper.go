package bounds

import (
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
)

// Keep returns the policy that stores its gifts, and nothing else, for good.
func Keep(w *engine.World, gifts []engine.Gift) ndncache.Builder {
	keepers := make([]keeper, len(w.Nodes))
	for _, gift := range gifts {
		if keepers[gift.Node] == nil {
			keepers[gift.Node] = keeper{}
		}
		name := w.Catalogue.Contents[gift.Content].Name
		keepers[gift.Node][name] = true
	}
	return func(node ndncache.Node) (ndncache.Policy, error) {
		return ndncache.Policy{Admitter: keepers[node.ID], Evictor: keepers[node.ID], Oracle: true}, nil
	}
}

// A keeper admits the names in it, and evicts nothing.
type keeper map[ndncache.Name]bool

func (k keeper) Admit(_ ndncache.Time, arrival *ndncache.Arrival, _ *ndncache.Entry) bool {
	return k[arrival.Data.Name]
}

func (keeper) Add(ndncache.Time, *ndncache.Entry)   {}
func (keeper) Touch(ndncache.Time, *ndncache.Entry) {}
func (keeper) Remove(*ndncache.Entry)               {}
func (keeper) Victim(ndncache.Time) *ndncache.Entry { return nil }
