package engine

import (
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/link"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// startBeacons gives each sender a phase of its own.
func (r *run) startBeacons() {
	for i, beacon := range r.Beacons {
		phases := workload.Stream(r.seed, "beacons", i)
		for _, node := range beacon.Nodes {
			first := ndncache.Time(phases.Int64N(int64(beacon.Period)))
			r.port.Schedule(first, nextBeacon, node, int32(i))
		}
	}
}

func (r *run) sendBeacon(now ndncache.Time, from, index int32) {
	if now >= r.Duration {
		return
	}
	beacon := &r.Beacons[index]
	presentAt := r.Nodes[from].NextPresent(now)
	if presentAt == now {
		c := r.carriers[beacon.Radio]
		c.traffic.Beacons += int64(beacon.Size)
		c.sendPeriodic(now, link.Packet{Handle: noPacket, From: from, To: link.Broadcast, Size: beacon.Size}, beacon.Period)
	}
	// An absent node skips whole periods, and so keeps its phase.
	absence := min(presentAt, r.Duration).Sub(now)
	skipped := absence.Truncate(beacon.Period)
	r.port.Schedule(now.Add(skipped+beacon.Period), nextBeacon, from, index)
}

func (c *carrier) sendPeriodic(now ndncache.Time, p link.Packet, period time.Duration) {
	if reserver, reserves := c.Medium.(link.Reserver); reserves {
		reserver.SendPeriodic(now, p, period)
	} else {
		c.Send(now, p)
	}
}
