package replay

import (
	"cmp"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/link"
)

const maxRadios = 16

// standardNames gives [Radio.Standard] its choices.
type standardNames struct{}

func (standardNames) Choices() []string { return link.KindNames() }

func (r *Radio) kind() *link.Kind { return link.KindCalled(r.Standard) }

func isCellular(r Radio) bool { return r.kind().Face == forward.Cellular }

// reach is the radio's range as a disc, given or derived.
func (r *Radio) reach() geo.Metres { return r.kind().Range(r.ownSettings()) }

// ownSettings are those that do not depend on the rest of the scenario.
func (r *Radio) ownSettings() link.RadioSettings {
	return link.RadioSettings{
		Range:         r.Range,
		Mbps:          r.Mbps,
		StationMbps:   r.StationMbps,
		PowerDBm:      r.PowerDBm,
		DetectionDBm:  r.DetectionDBm,
		GHz:           r.GHz,
		Queue:         r.Queue,
		Delay:         r.Delay,
		HasChannel:    r.hasChannel(),
		IsCalledDisc:  r.Channel != nil && !r.hasChannel(),
		NoiseFigureDB: r.NoiseFigureDB,
		Shared:        r.Shared,
		WiFi: link.WiFiSettings{
			CarrierSenseDBm: r.CarrierSenseDBm,
			Decoder:         r.Decoder,
			AdaptRate:       r.AdaptRate,
			AMPDUBytes:      r.AMPDUBytes,
			ShortGuard:      r.ShortGuard,
		},
		Sidelink: link.SidelinkSettings{
			Numerology:      r.Numerology,
			MHz:             r.MHz,
			Subchannels:     r.Subchannels,
			SelectionWindow: r.SelectionWindow,
			Repeats:         r.Repeats,
			Retries:         r.Retries,
			Keep:            r.Keep,
		},
	}
}

// modelRadios gives each radio its range, and those that have a channel its model.
func (l *loader) modelRadios() error {
	if len(l.Radios) > maxRadios {
		return settings.Errorf(keyPath("radios", maxRadios, "name"), "there are over %d radios, the limit; use fewer", maxRadios)
	}
	for i := range l.Radios {
		model, err := l.Radios[i].model()
		if err != nil {
			return within(tablePath("radios", i), err)
		}
		reach := l.Radios[i].reach()
		if model != nil {
			reach = model.Range()
		}
		l.models = append(l.models, model)
		l.ranges = append(l.ranges, reach)
	}
	return nil
}

func (l *loader) addRadios() error {
	for i := range l.Radios {
		if err := l.addRadio(i); err != nil {
			return err
		}
	}
	return nil
}

func (l *loader) addRadio(i int) error {
	r := l.Radios[i]
	if isCellular(r) && slices.ContainsFunc(l.Radios[:i], isCellular) {
		return settings.Errorf(keyPath("radios", i, "standard"), "there is a cellular link already; keep one")
	}

	nodes := l.world.Nodes
	s := r.ownSettings()
	s.Overhear = l.Forwarding.overhears()
	s.IsStation = func(node int32) bool { return nodes[node].Station }
	open, err := r.kind().Prepare(s)
	if err != nil {
		return within(tablePath("radios", i), err)
	}

	scene, err := l.sceneOf(i)
	if err != nil {
		return err
	}
	contacts, err := l.contactsOn(i)
	if err != nil {
		return err
	}
	if isCellular(r) {
		// It joins only a device to a station.
		contacts = slices.DeleteFunc(contacts, func(c geo.Contact) bool { return s.IsStation(c.A) == s.IsStation(c.B) })
	}

	l.world.Radios = append(l.world.Radios, engine.Radio{
		Link:     len(l.world.Links),
		Kind:     r.kind().Face,
		Range:    l.ranges[i],
		PeakMbps: r.kind().PeakMbps(s),
		Reach:    link.NewReach(len(nodes), contacts, l.span),
		Scene:    scene,
		Open:     open,
	})
	l.world.Links = append(l.world.Links, r.Name)
	l.summary.Contacts += len(contacts)
	return nil
}

func (l *loader) hasRadio(node int32, radio int) bool {
	return slices.Contains(l.world.Nodes[node].Radios, radio)
}

// nodesOn returns the nodes that have a radio.
func (l *loader) nodesOn(radio int) []int32 {
	var nodes []int32
	for node := range int32(len(l.world.Nodes)) {
		if l.hasRadio(node, radio) {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// tracksOn returns a track for each node, which is empty if it lacks a radio.
func (l *loader) tracksOn(radio int) []geo.Track {
	tracks := make([]geo.Track, len(l.world.Nodes))
	for _, node := range l.nodesOn(radio) {
		tracks[node] = l.world.Nodes[node].Track
	}
	return tracks
}

// contactsOn returns the contacts among the nodes that have a radio, in order of
// time: those of their tracks, and those that contact lists give whatever the range.
func (l *loader) contactsOn(radio int) ([]geo.Contact, error) {
	contacts, err := l.findContacts(radio, l.tracksOn(radio))
	if err != nil {
		return nil, err
	}
	if listed := append(l.listedContactsOn(radio), l.contactsWithMast(radio)...); len(listed) > 0 {
		contacts = append(contacts, listed...)
		slices.SortStableFunc(contacts, func(a, b geo.Contact) int { return cmp.Compare(a.Up, b.Up) })
	}
	return contacts, nil
}

func (l *loader) listedContactsOn(radio int) []geo.Contact {
	var contacts []geo.Contact
	for _, s := range l.sources {
		nodeOf := func(track int32) (node int32, isOnRadio bool) {
			node, isPicked := l.listed[listedNode{source: s, id: s.Tracks[track].ID}]
			return node, isPicked && l.hasRadio(node, radio)
		}
		for _, c := range s.Contacts {
			a, aIsOn := nodeOf(c.A)
			b, bIsOn := nodeOf(c.B)
			up := c.Up - s.zero
			if aIsOn && bIsOn && up < l.span {
				contacts = append(contacts, geo.Contact{A: a, B: b, Up: up, Down: c.Down - s.zero})
			}
		}
	}
	return contacts
}
