package ndncache_test

import (
	"crypto/sha256"
	"slices"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

var name = ndncache.MustParseName

func seconds(s float64) ndncache.Time { return ndncache.Time(s * 1e9) }

// A bench is a cache whose packets are strings.
type bench struct {
	*ndncache.Cache[string]
	t *testing.T
}

func digestOf(packet string) [32]byte { return sha256.Sum256([]byte(packet)) }

func newBench(t *testing.T, node ndncache.Node, spec string) bench {
	build := fixture.Must(ndnroam.Parse(spec))(t)
	return benchUnder(t, node, build)
}

func benchUnder(t *testing.T, node ndncache.Node, build ndncache.Builder) bench {
	cache := fixture.Must(ndncache.New(node, build, digestOf))(t)
	return bench{Cache: cache, t: t}
}

func lru(t *testing.T, capacity int) bench {
	return newBench(t, ndncache.Node{Capacity: capacity}, "lce+lru")
}

// offer checks the outcome for Data that was asked for. Its packet is its URI.
func (b bench) offer(at float64, data ndncache.Data, want ndncache.Outcome) {
	b.t.Helper()
	uri := data.Name.String()
	got := b.OnData(seconds(at), &data, &ndncache.Interest{Name: data.Name}, uri)
	fixture.Equal(b.t, "outcome for "+uri, got, want)
}

func (b bench) store(uris ...string) {
	b.t.Helper()
	for _, uri := range uris {
		b.offer(0, ndncache.Data{Name: name(uri)}, ndncache.Stored)
	}
}

// ask checks the answer to an Interest; "" is a miss.
func (b bench) ask(at float64, interest ndncache.Interest, want string) {
	b.t.Helper()
	got, _ := b.OnInterest(seconds(at), &interest, nil)
	fixture.Equal(b.t, "answer to "+interest.Name.String(), got, want)
}

// holds checks the URIs in the store, sorted and with spaces between.
func (b bench) holds(want string) {
	b.t.Helper()
	var held []string
	for e := range b.All() {
		held = append(held, e.Name().String())
	}
	slices.Sort(held)
	fixture.Equal(b.t, "store", strings.Join(held, " "), want)
}

// request asks for a name, and stores it on a miss.
func (b bench) request(uri string) {
	interest := ndncache.Interest{Name: name(uri)}
	if _, hit := b.OnInterest(0, &interest, nil); !hit {
		b.OnData(0, &ndncache.Data{Name: interest.Name}, &interest, uri)
	}
}
