package ndncache_test

import (
	"fmt"
	"testing"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

func ExampleName_CutSegment() {
	object, segment, _ := ndncache.MustParseName("/porto/map/v=3/seg=12").CutSegment()
	unversioned, version, _ := object.CutVersion()
	fmt.Println(unversioned, version, segment)
	// Output: /porto/map 3 12
}

func TestOnlyANumberAtTheEndIsASegment(t *testing.T) {
	for uri, want := range map[string]string{
		"/a/seg=0":        "/a 0 true",
		"/seg=70000":      "/ 70000 true",
		"/a/seg=1/b":      "/a/50=%01/b 0 false",
		"/a/v=1":          "/a/54=%01 0 false",
		"/a/50=%01%02%03": "/a/50=%01%02%03 0 false", // no number has three bytes
		"/":               "/ 0 false",
	} {
		object, segment, found := ndncache.MustParseName(uri).CutSegment()
		fixture.Equal(t, uri, fmt.Sprint(object, segment, found), want)
	}
}

func TestAStoredSegmentStillSaysHowManyThereAre(t *testing.T) {
	policy := fixture.Must(ndnroam.Parse("lce+lru"))(t)
	cache := fixture.Must(ndncache.New[int](ndncache.Node{Capacity: 1}, policy, nil))(t)
	interest := ndncache.Interest{Name: ndncache.MustParseName("/a/v=1/seg=2")}
	cache.OnData(0, &ndncache.Data{Name: interest.Name, Segments: 13}, &interest, 0)

	var reply ndncache.Data
	cache.OnInterest(0, &interest, &reply)
	fixture.Equal(t, "in the reply", reply.Segments, 13)
	fixture.Equal(t, "in the entry", cache.Peek(interest.Name).Segments(), 13)
}
