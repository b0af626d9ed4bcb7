package replay

import "github.com/ndnroam/ndnroam/replay/internal/engine"

func (l *loader) addBeacons() error {
	for i, b := range l.Beacons {
		radio, err := l.radioCalled(keyPath("beacons", i, "radio"), b.Radio)
		if err != nil {
			return err
		}
		senders := l.nodesOn(radio)
		if err := l.checkLoad(keyPath("beacons", i, "period"), len(senders), 1/b.Period.Seconds()); err != nil {
			return err
		}
		beacon := engine.Beacon{Nodes: senders, Radio: radio, Size: int32(b.Size), Period: b.Period}
		l.world.Beacons = append(l.world.Beacons, beacon)
	}
	return nil
}
