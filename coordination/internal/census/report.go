package census

import (
	"math"

	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A Chunk stands for a name in messages. Two names that share one are planned for as one.
type Chunk uint32

// ChunkOf returns the chunk of a name.
func ChunkOf(name ndncache.Name) Chunk { return Chunk(name.Fingerprint()) }

// A State is the four bits of Xu et al. 2018, §3.2.
type State uint8

// The bits of a state.
const (
	Request State = 1 << iota
	Forward
	Spread
	Have
)

// Idle is the state with none of them.
const Idle State = 0

// An Item is what one node reports of one chunk.
type Item struct {
	Chunk Chunk
	State State
	// Requests counts those that the node's application made in the last slot, up to 15.
	Requests uint8
}

// In a message, an item's state and requests share a byte, with the requests in the low bits.
const (
	requestBits  = 4
	mostRequests = 1<<requestBits - 1
)

// MostItems keeps a report, or a plan, within one NDN packet. A node reports the chunks that were active last.
const MostItems = 1200

// A Report is one node's state. Idle chunks are left out.
type Report struct {
	// Station is the one that heard the node.
	Node, Station ndncache.NodeID
	Slots         int
	// Neighbours is their mean number, and Lifetime the seconds that entries last.
	Neighbours, Lifetime float64
	Items                []Item
}

// write leaves out the node and the station, which the receiver learns from the rest of the message and its sender.
func (r *Report) write(w control.Writer) control.Writer {
	w = w.Uint(uint64(r.Slots))
	w = w.Float(r.Neighbours)
	w = w.Float(r.Lifetime)

	w = w.Uint(uint64(len(r.Items)))
	for _, item := range r.Items {
		w = w.Uint32(uint32(item.Chunk))
		w = append(w, byte(item.State)<<requestBits|item.Requests)
	}
	return w
}

func (r *Report) read(from *control.Reader) {
	r.Slots = int(from.Uint(math.MaxInt32))
	r.Neighbours = from.Float()
	r.Lifetime = from.Float()

	r.Items = make([]Item, from.Count(MostItems))
	for i := range r.Items {
		chunk := Chunk(from.Uint32())
		bits := from.Bytes(1)
		if bits != nil {
			r.Items[i] = Item{Chunk: chunk, State: State(bits[0] >> requestBits), Requests: bits[0] & mostRequests}
		}
	}
}
