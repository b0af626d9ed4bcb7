// Command forwarder shows the four calls by which a forwarder uses a Cache.
package main

import (
	"fmt"
	"log"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A forwarder is yours. Its packets here are strings.
type forwarder struct {
	cache *ndncache.Cache[string]
	pit   map[ndncache.Name]*ndncache.Interest // the pending Interests
}

func (f *forwarder) onInterest(now ndncache.Time, interest *ndncache.Interest) {
	var reply ndncache.Data
	packet, hit := f.cache.OnInterest(now, interest, &reply)
	if hit {
		fmt.Println("answer with", packet) // and with reply.Tags
		return
	}
	f.pit[interest.Name] = interest
	fmt.Println("send on", interest.Name) // with interest.Tags
}

func (f *forwarder) onData(now ndncache.Time, data *ndncache.Data, packet string) {
	asked := f.pit[data.Name]
	delete(f.pit, data.Name)

	outcome := f.cache.OnData(now, data, asked, packet)
	fmt.Println(data.Name, "is", outcome) // and send it on, with data.Tags
}

func (f *forwarder) onControl(now ndncache.Time, from ndncache.NodeID, message []byte) error {
	return f.cache.OnControl(now, from, message, f)
}

// onTimer is called when the time given by f.cache.Due has come.
func (f *forwarder) onTimer(now ndncache.Time) {
	f.cache.OnTimer(now, f)
}

// Send carries the policy's control messages; see package ndnlp.
func (f *forwarder) Send(to ndncache.NodeID, message []byte) {
	fmt.Println(len(message), "B to", to)
}

func main() {
	policy, err := ndnroam.Parse("ctxcap+pfifo")
	if err != nil {
		log.Fatal(err)
	}
	cache, err := ndncache.New[string](ndncache.Node{Capacity: 1000}, policy, nil)
	if err != nil {
		log.Fatal(err)
	}
	f := &forwarder{cache: cache, pit: map[ndncache.Name]*ndncache.Interest{}}

	now := ndncache.Time(time.Now().UnixNano())
	f.onTimer(now)

	// The first Interest misses, its Data is stored, and the second hits.
	name := ndncache.MustParseName("/porto/map")
	f.onInterest(now, &ndncache.Interest{Name: name})
	f.onData(now, &ndncache.Data{Name: name, Hops: 1}, "the map")
	f.onInterest(now, &ndncache.Interest{Name: name})

	const neighbour ndncache.NodeID = 2
	if err := f.onControl(now, neighbour, nil); err != nil {
		log.Fatal(err)
	}
}
