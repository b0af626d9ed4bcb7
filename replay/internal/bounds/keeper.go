package bounds

import (
	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
)

// Keep returns the policy that stores its gifts and nothing else. It evicts only a version that has been superseded.
func Keep(w *engine.World, gifts []engine.Gift) ndncache.Builder {
	untilAt := make([]map[ndncache.Name]ndncache.Time, len(w.Nodes))
	for _, gift := range gifts {
		if untilAt[gift.Node] == nil {
			untilAt[gift.Node] = map[ndncache.Name]ndncache.Time{}
		}
		untilAt[gift.Node][w.Catalogue.NameOfWhole(gift.Content)] = w.Catalogue.Contents[gift.Content].Superseded
	}
	return func(node ndncache.Node) (ndncache.Policy, error) {
		k := &keeper{until: untilAt[node.ID]}
		return ndncache.Policy{Admitter: k, Evictor: k, Oracle: true}, nil
	}
}

type keeper struct {
	// until says how long each content or object that it keeps is the latest version.
	until map[ndncache.Name]ndncache.Time
	// expiries has the entries that will be superseded, and entries finds them by slot.
	expiries slots.Heap[ndncache.Time]
	entries  []*ndncache.Entry
}

func (k *keeper) keeps(name ndncache.Name, segments int) (until ndncache.Time, isKept bool) {
	if segments > 0 {
		name = name.Parent()
	}
	until, isKept = k.until[name]
	return until, isKept
}

// Admit lets an old version in only where there is room, since its last requests may still be open.
func (k *keeper) Admit(now ndncache.Time, arrival *ndncache.Arrival, victim *ndncache.Entry) bool {
	until, isKept := k.keeps(arrival.Data.Name, arrival.Data.Segments)
	return isKept && (now < until || victim == nil)
}

func (k *keeper) Add(_ ndncache.Time, e *ndncache.Entry) {
	if until, isKept := k.keeps(e.Name(), e.Segments()); isKept && until != ndncache.Never {
		k.expiries.Set(e.Slot(), until)
		k.entries = slots.Put(k.entries, e.Slot(), e)
	}
}

func (k *keeper) Touch(ndncache.Time, *ndncache.Entry) {}

func (k *keeper) Remove(e *ndncache.Entry) { k.expiries.Remove(e.Slot()) }

func (k *keeper) Victim(now ndncache.Time) *ndncache.Entry {
	slot, until := k.expiries.Min()
	if slot == slots.None || until > now {
		return nil
	}
	return k.entries[slot]
}
