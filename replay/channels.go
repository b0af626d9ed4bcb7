package replay

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
	"github.com/ndnroam/ndnroam/replay/internal/link"
)

// disc is the model of a radio that has no channel.
const disc = "disc"

// modelNames gives [Channel.Model] its choices.
type modelNames struct{}

func (modelNames) Choices() []string { return append([]string{disc}, channel.KindNames()...) }

func (r *Radio) hasChannel() bool { return r.Channel != nil && r.Channel.Model != disc }

// firstWithChannel returns the index of a radio, or −1 if all are discs.
func (l *loader) firstWithChannel() int {
	return slices.IndexFunc(l.Radios, func(r Radio) bool { return r.hasChannel() })
}

func (l *loader) hasAnyChannel() bool { return l.firstWithChannel() >= 0 }

// namesAnyChannel also counts one that is called a disc.
func (l *loader) namesAnyChannel() bool {
	return slices.ContainsFunc(l.Radios, func(r Radio) bool { return r.Channel != nil })
}

func (c *Channel) kind() *channel.Kind { return channel.KindCalled(c.Model) }

// completed returns a checked copy with its defaults, or nil for nil.
func (c *Channel) completed() (*Channel, error) {
	if c == nil {
		return nil, nil
	}
	own := *c
	return &own, within("channel", settings.Complete(&own))
}

// completeChannels follows the completion of the rest of the scenario.
func (l *loader) completeChannels() (err error) {
	if l.Assume != nil {
		l.Assume.Channel, err = l.Assume.Channel.completed()
		if err != nil {
			return within("assume", err)
		}
	}
	for i := range l.Radios {
		r := &l.Radios[i]
		r.Channel, err = r.Channel.completed()
		if err != nil {
			return within(tablePath("radios", i), err)
		}
		if !r.kind().TakesChannel() {
			continue
		}
		// The defaults in the tags are those of a Friis budget. This kind has its own.
		var written Radio
		if i < len(l.written.Radios) {
			written = l.written.Radios[i]
		}
		r.DetectionDBm = written.DetectionDBm
		r.GHz = written.GHz
	}
	return nil
}

// fading is "none", "nakagami" or "rayleigh". To give an m is to ask for Nakagami's.
func (c *Channel) fading() string {
	if c.kind().Fades || c.M != 0 {
		return cmp.Or(c.Fading, "nakagami")
	}
	return cmp.Or(c.Fading, "none")
}

// model returns nil for a disc.
func (r *Radio) model() (*channel.Model, error) {
	if !r.hasChannel() {
		return nil, nil
	}
	if _, err := r.kind().Prepare(r.ownSettings()); err != nil {
		return nil, err
	}

	const usualExponent, usualHeight, usualNearM, usualFarM = 2.2, 1.5, 1.5, 0.75
	c := r.Channel
	s := channel.Settings{
		Kind:      c.kind(),
		Budget:    r.kind().Budget(r.ownSettings()),
		Exponent:  cmp.Or(c.Exponent, usualExponent),
		Height:    cmp.Or(c.Height, usualHeight),
		Shadowing: (*channel.DB)(c.ShadowingDB),
		Horizon:   c.Horizon,
	}
	switch c.fading() {
	case "nakagami":
		s.NearM = cmp.Or(c.M, usualNearM)
		s.FarM = cmp.Or(c.M, usualFarM)
	case "rayleigh":
		s.NearM = 1
		s.FarM = 1
	}
	return channel.NewModel(s), nil
}

// sceneOf returns nil for a disc.
func (l *loader) sceneOf(radio int) (*channel.Scene, error) {
	if l.models[radio] == nil {
		return nil, nil
	}
	nodes := l.nodesOn(radio)
	if i := slices.IndexFunc(nodes, func(node int32) bool { return !l.hasPlace(node) }); i >= 0 {
		problem := fmt.Errorf("a channel needs positions, and the nodes of %s have none; use a disc, which follows a contact list",
			l.groupInWords(l.world.Nodes[nodes[i]].Group))
		return nil, l.blameSetting(keyPath("radios", radio, "channel"), problem)
	}
	return channel.NewScene(l.models[radio], l.tracksOn(radio), l.span, l.city), nil
}

// farthestReaches returns, for each radio, the times at which anything at all could pass between two nodes.
func (r *Replay) farthestReaches(ctx context.Context) ([]*link.Reach, error) {
	var reaches []*link.Reach
	for _, radio := range r.world.Radios {
		reach := radio.Reach
		if scene := radio.Scene; scene != nil {
			contacts, err := geo.Contacts(ctx, scene.Tracks, scene.Horizon)
			if err != nil {
				return nil, fmt.Errorf("finding the ceiling within the channel's horizon of %v m: %w", scene.Horizon, err)
			}
			reach = link.NewReach(len(scene.Tracks), contacts, scene.Span)
		}
		reaches = append(reaches, reach)
	}
	return reaches, nil
}
