package replay

import (
	"errors"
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
	if fault, ok := errors.AsType[*settings.Error](settings.Complete(&s)); ok {
		return settings.Errorf("uplink."+fault.Path, "%s", fault.Problem)
	}
	u := &engine.Uplink{
		Uplink:      ndncache.Uplink{Slot: s.Slot, Bandwidth: ndncache.MHz(s.MHz), MilliWatts: s.MilliWatts, MinRate: ndncache.Mbps(s.MinMbps)},
		Attenuation: s.Attenuation, Exponent: s.Exponent,
	}
	if *s.Subcarriers > 0 {
		u.Subcarrier = u.Bandwidth / ndncache.MHz(*s.Subcarriers)
	}
	for i, n := range l.world.Nodes {
		if n.Station && len(n.Track.Paths) > 0 {
			u.Stations = append(u.Stations, int32(i))
		} else if n.Mobile {
			u.Nodes = append(u.Nodes, int32(i))
		}
	}
	if len(s.Nodes) > 0 || len(u.Nodes) == 0 {
		var err error
		if u.Nodes, err = l.nodesIn("uplink.nodes", s.Nodes, "consumer"); err != nil {
			return err
		}
	}
	if len(u.Stations) == 0 || slices.ContainsFunc(u.Nodes, func(i int32) bool { return len(l.world.Nodes[i].Track.Paths) == 0 }) {
		return settings.Errorf("uplink", `it needs nodes with positions, and a group with places and the role "station"; add them`)
	}
	l.world.Uplink = u
	return l.checkLoad("uplink.slot", len(u.Nodes), 1/s.Slot.Seconds())
}
