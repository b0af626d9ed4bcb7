package ndncache_test

import (
	"crypto/sha256"
	"fmt"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/ndncache"
)

func Example() {
	policy, _ := ndnroam.Parse("lce+lru")
	cache, _ := ndncache.New[[]byte](ndncache.Node{Capacity: 100}, policy, sha256.Sum256)
	now := ndncache.Time(time.Now().UnixNano())

	interest := ndncache.Interest{Name: ndncache.MustParseName("/porto/map"), Hops: 1}
	if _, hit := cache.OnInterest(now, &interest, nil); !hit {
		// The forwarder sends the Interest on, and the Data comes back.
		packet := []byte("a signed Data packet")
		data := ndncache.Data{Name: interest.Name, Size: len(packet)}
		outcome := cache.OnData(now, &data, &interest, packet)
		fmt.Println(outcome)
	}

	packet, hit := cache.OnInterest(now, &interest, nil)
	fmt.Println(string(packet), hit)
	// Output:
	// stored
	// a signed Data packet true
}

func ExampleParseName() {
	name, _ := ndncache.ParseName("ndn:/porto/8=são bento/seg=3")
	fmt.Println(name, name.Parent())
	// Output: /porto/s%C3%A3o%20bento/50=%03 /porto/s%C3%A3o%20bento
}
