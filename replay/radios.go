package replay

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/link"
)

const maxRadios = 16

func (l *loader) radioCalled(at, name string) (int, error) {
	return lookUp(at, "radio", name, l.Radios, func(r Radio) string { return r.Name })
}

func (l *loader) addRadios() error {
	if len(l.Radios) > maxRadios {
		return settings.Errorf(path("radios", maxRadios, "name"), "there are over %d radios, the limit; use fewer", maxRadios)
	}
	for i, r := range l.Radios {
		if isCellular(r) && slices.ContainsFunc(l.Radios[:i], isCellular) {
			return settings.Errorf(path("radios", i, "standard"), "there is a cellular link already; keep one")
		}
		radio, err := l.newRadio(i)
		if err != nil {
			return err
		}
		contacts, err := l.contactsOn(i)
		if err != nil {
			return err
		}
		if radio.Cellular {
			nodes := l.world.Nodes
			contacts = slices.DeleteFunc(contacts, func(c geo.Contact) bool { return nodes[c.A].Station == nodes[c.B].Station })
		}
		l.ranges = append(l.ranges, r.reach())
		radio.Link, radio.Reach = len(l.world.Links), link.NewReach(len(l.world.Nodes), contacts, l.span)
		l.world.Links, l.world.Radios = append(l.world.Links, r.Name), append(l.world.Radios, radio)
		l.summary.Contacts += len(contacts)
	}
	return nil
}

func isCellular(r Radio) bool { return r.Standard == "5g-cellular" }

// reach is the radio's range, given or derived.
func (r *Radio) reach() geo.Metres {
	power, budgeted := map[string]float64{"5g-d2d": 10, "5g-cellular": 23}[r.Standard]
	if r.Range == 0 && budgeted {
		return geo.Metres(link.FriisRange(*cmp.Or(r.PowerDBm, &power), r.DetectionDBm, r.GHz))
	}
	return cmp.Or(r.Range, 300)
}

func (l *loader) scheduledRadio(r Radio) engine.Radio {
	nodes, radio := l.world.Nodes, engine.Radio{Kind: forward.ClearRadio, Cellular: isCellular(r)}
	s := link.ScheduledSettings{
		AccessDelay: *cmp.Or(r.Delay, new(250*time.Millisecond)), UpMbps: cmp.Or(r.Mbps, 50), DownMbps: r.StationMbps,
		IsStation: func(node int32) bool { return nodes[node].Station }, Queue: r.Queue, Overhear: l.Forwarding.overhears() && !radio.Cellular,
	}
	radio.Open = func(env link.Environment, n *link.Neighbours, _ *rand.Rand) link.Medium {
		s := s
		if isCellular(r) {
			s.Hears = env.Serves
		}
		return link.NewScheduled(env, s, n)
	}
	if radio.Cellular {
		radio.Kind = forward.Cellular
	}
	return radio
}

func (l *loader) newRadio(i int) (engine.Radio, error) {
	r, overhear := l.Radios[i], l.Forwarding.overhears()
	if strings.HasPrefix(r.Standard, "5g") {
		return l.scheduledRadio(r), nil
	}
	if r.PowerDBm != nil {
		return engine.Radio{}, settings.Errorf(path("radios", i, "power_dbm"), "only 5G has a link budget; set the range instead")
	}
	if r.Standard == "ideal" {
		if r.Mbps != 0 {
			return engine.Radio{}, settings.Errorf(path("radios", i, "mbps"), "an ideal radio has no rate; remove this, or set its delay")
		}
		s := link.IdealSettings{Delay: *cmp.Or(r.Delay, new(time.Millisecond)), Overhear: overhear}
		return engine.Radio{Kind: forward.ClearRadio, Open: func(env link.Environment, n *link.Neighbours, _ *rand.Rand) link.Medium {
			return link.NewIdeal(env, s, n)
		}}, nil
	}
	if r.Delay != nil {
		return engine.Radio{}, settings.Errorf(path("radios", i, "delay"), "%s works out its own timing; remove this", r.Standard)
	}
	standard, err := link.NewStandard(r.Standard, r.Mbps)
	if err != nil {
		return engine.Radio{}, settings.Errorf(path("radios", i, "mbps"), "%v", err)
	}
	s := link.WiFiSettings{Standard: standard, Queue: r.Queue, Overhear: overhear}
	return engine.Radio{Kind: forward.Radio, Open: func(env link.Environment, n *link.Neighbours, random *rand.Rand) link.Medium {
		return link.NewWiFi(env, s, n, random)
	}}, nil
}

// contactsOn returns the contacts among the nodes that have a radio: those of
// their tracks, and those that contact lists give whatever the range.
func (l *loader) contactsOn(radio int) ([]geo.Contact, error) {
	tracks := make([]geo.Track, len(l.world.Nodes))
	has := func(node int32) bool { return slices.Contains(l.world.Nodes[node].Radios, radio) }
	for i, n := range l.world.Nodes {
		if has(int32(i)) {
			tracks[i] = n.Track
		}
	}
	contacts, err := geo.Contacts(l.ctx, tracks, l.Radios[radio].reach())
	found := len(contacts)
	for _, s := range l.sources {
		for _, c := range s.Contacts {
			a, hasA := l.listed[listedNode{s, s.Tracks[c.A].ID}]
			b, hasB := l.listed[listedNode{s, s.Tracks[c.B].ID}]
			if hasA && hasB && has(a) && has(b) && c.Up-s.zero < l.span {
				contacts = append(contacts, geo.Contact{A: a, B: b, Up: c.Up - s.zero, Down: c.Down - s.zero})
			}
		}
	}
	if len(contacts) > found {
		slices.SortStableFunc(contacts, func(a, b geo.Contact) int { return cmp.Compare(a.Up, b.Up) })
	}
	return contacts, err
}

func (l *loader) addBeacons() error {
	for i, b := range l.Beacons {
		radio, err := l.radioCalled(path("beacons", i, "radio"), b.Radio)
		if err != nil {
			return err
		}
		beacon := engine.Beacon{Radio: radio, Size: int32(b.Size), Period: b.Period}
		for j, n := range l.world.Nodes {
			if slices.Contains(n.Radios, radio) {
				beacon.Nodes = append(beacon.Nodes, int32(j))
			}
		}
		if err := l.checkLoad(path("beacons", i, "period"), len(beacon.Nodes), 1/b.Period.Seconds()); err != nil {
			return err
		}
		l.world.Beacons = append(l.world.Beacons, beacon)
	}
	return nil
}
