package replay

import (
	"slices"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
)

func (l *loader) addUplink() error {
	if l.Uplink == nil {
		return nil
	}
	s := *l.Uplink
	if err := settings.Complete(&s); err != nil {
		return within("uplink", err)
	}

	stations, senders := l.stationsAndVehicles()
	if len(s.Nodes) > 0 || len(senders) == 0 {
		named, err := l.nodesIn("uplink.nodes", s.Nodes, roleConsumer)
		if err != nil {
			return err
		}
		senders = named
	}
	lacksPosition := func(node int32) bool { return !l.world.Nodes[node].HasPosition() }
	if len(stations) == 0 || slices.ContainsFunc(senders, lacksPosition) {
		return settings.Errorf("uplink", `it needs nodes with positions, and a group with places and the role "station"; add them`)
	}

	l.world.Uplink = &engine.Uplink{
		Uplink:      s.band(),
		Attenuation: s.Attenuation,
		Exponent:    s.Exponent,
		Stations:    stations,
		Nodes:       senders,
	}
	return l.checkLoad("uplink.slot", len(senders), 1/s.Slot.Seconds())
}

// stationsAndVehicles returns the stations that have a place, and the other nodes that move.
func (l *loader) stationsAndVehicles() (stations, vehicles []int32) {
	for i, n := range l.world.Nodes {
		switch {
		case n.Station && n.HasPosition():
			stations = append(stations, int32(i))
		case n.Mobile:
			vehicles = append(vehicles, int32(i))
		}
	}
	return stations, vehicles
}

// band is what a policy is told of its node's uplink.
func (u *Uplink) band() ndncache.Uplink {
	band := ndncache.Uplink{
		Slot:       u.Slot,
		Bandwidth:  ndncache.MHz(u.MHz),
		MilliWatts: u.MilliWatts,
		MinRate:    ndncache.Mbps(u.MinMbps),
	}
	if *u.Subcarriers > 0 {
		band.Subcarrier = band.Bandwidth / ndncache.MHz(*u.Subcarriers)
	}
	return band
}
