package workload

import (
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

func TestAVideoByHand(t *testing.T) {
	const second = ndncache.Time(time.Second)
	const expires = 6 * second
	p := player{books: new(Playback), chunkTime: 2 * time.Second}
	watch := func(start ndncache.Time, waits ...ndncache.Time) {
		for i, wait := range waits {
			asked := start + 2*second*ndncache.Time(i)
			p.receive(asked+wait, p.await(asked, i == 0), wait < expires)
		}
	}
	watch(0, 1*second, 3*second, 2*second, expires, expires, 1*second) // starts after 1 s; stalls 2 s, and 3 s before a gap
	watch(100*second, expires, 1*second)                               // its first picture is after 6 + 2 s
	watch(200*second, expires)                                         // it never shows

	want := Playback{Starts: 3, StartupDelay: 13, Stalls: 2, Stalled: 5, Played: 10, Skipped: 8, Shown: 2, FirstPicture: 9, Breaks: 2}
	fixture.Equal(t, "books", *p.books, want)
}
