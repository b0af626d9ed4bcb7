package link

import (
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

// cellOf has a station, node 0, and devices. They send at 8 Mbps and it at 80, with no wait for access.
func cellOf(t *testing.T, devices int32, isShared bool) (c *bench, arrived map[int32]float64) {
	s := RadioSettings{
		Mbps:        8,
		StationMbps: 80,
		Delay:       new(time.Duration(0)),
		Queue:       9,
		Shared:      isShared,
		IsStation:   func(node int32) bool { return node == 0 },
	}
	c = onDisc(t, "5g-cellular", s, int(devices+1), allInRange(devices+1))
	arrived = map[int32]float64{}
	c.onReceive = func(now ndncache.Time, _ int32, p Packet) { arrived[p.Handle] = now.Seconds() }
	return c, arrived
}

// oneSecondUp is 8 Mbit with its fragments' headers.
const oneSecondUp = 1_000_000 * fragmentPayload / mtu

func TestTheUsersOfACellShareItsUplink(t *testing.T) {
	for want, isShared := range map[float64]bool{1: false, 4: true} {
		c, arrived := cellOf(t, 4, isShared)
		for device := int32(1); device <= 4; device++ {
			c.Send(0, Packet{Handle: device, From: device, To: 0, Size: oneSecondUp})
		}
		c.runToTheEnd()
		fixture.Equal(t, "arrived", len(arrived), 4)
		for _, seconds := range arrived {
			fixture.Near(t, "seconds", seconds, want, 0.01)
		}
	}
}

func TestALargeDownloadDoesNotHoldUpTheCell(t *testing.T) {
	const large, small, up = 1, 2, 3
	c, arrived := cellOf(t, 2, true)
	c.Send(0, Packet{Handle: large, From: 0, To: 1, Size: 10 * oneSecondUp})
	c.Send(0, Packet{Handle: small, From: 0, To: 2, Size: oneSecondUp})
	c.Send(0, Packet{Handle: up, From: 1, To: 0, Size: oneSecondUp})
	c.runToTheEnd()
	fixture.Near(t, "the small one, at half the rate", arrived[small], 0.2, 0.01)
	fixture.Near(t, "the large one", arrived[large], 1.1, 0.01)
	fixture.Near(t, "the other direction", arrived[up], 1, 0.01)
}
