package link

import (
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

func TestWireSendsInTurn(t *testing.T) {
	c := &bench{received: map[int32]int{}}
	c.Medium = NewWire(c.environment(), WireSettings{Mbps: 12, Delay: 5 * time.Millisecond, Queue: 2}, 0, 1)
	for range 4 {
		c.Send(0, Packet{From: 0, Size: 1500})
	}
	c.runToTheEnd()
	fixture.Equal(t, "received", c.received[1], 3)
	fixture.Equal(t, "last arrival", c.lastAt, ndncache.Time(8*time.Millisecond))
}
