package replay

import (
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
)

const maxNodes = 1_000_000

// A listedNode is a node of a contact list, which has no position.
type listedNode struct {
	source *source
	id     string
}

// A stage is a group's turn to be laid out. Each goes around those of the stages before.
type stage int

const (
	ownPlaces stage = iota
	generated
	counted
	stages
)

func (g *Group) stage() stage {
	switch {
	case g.Generate != nil:
		return generated
	case g.Count > 0:
		return counted
	}
	return ownPlaces
}

func (l *loader) addNodes() error {
	l.sourceOf = padded(l.sourceOf, len(l.Groups))
	tracks, err := l.layOut()
	if err != nil {
		return err
	}
	for i := range l.Groups {
		if err := l.addGroup(i, tracks[i]); err != nil {
			return err
		}
	}
	return nil
}

// layOut returns the tracks of each group.
func (l *loader) layOut() ([][]geo.Track, error) {
	tracks := make([][]geo.Track, len(l.Groups))
	l.takeUpPinnedSites()
	var moving, standing []geo.Track
	for stage := range stages {
		placed := moving
		if len(placed) == 0 {
			placed = standing
		}
		for i := range l.Groups {
			if l.Groups[i].stage() != stage {
				continue
			}
			candidates, err := l.candidates(i, l.guideFor(&l.Groups[i], placed))
			if err != nil {
				return nil, err
			}
			tracks[i], err = l.pick(i, candidates)
			if err != nil {
				return nil, err
			}
			if l.moves(i) {
				moving = append(moving, tracks[i]...)
			} else {
				standing = append(standing, tracks[i]...)
			}
		}
	}
	return tracks, nil
}

func (l *loader) moves(group int) bool {
	if l.Groups[group].Generate != nil {
		return true
	}
	s := l.sourceOf[group]
	return s != nil && !s.Fixed && !s.isLog()
}

func (l *loader) addGroup(i int, tracks []geo.Track) error {
	g := &l.Groups[i]
	if g.Store > 0 && g.StoreBytes > 0 {
		return settings.Errorf(keyPath("groups", i, "store_bytes"), "the group has store too; keep one of the two")
	}
	if len(l.world.Nodes)+len(tracks) > maxNodes {
		return settings.Errorf(keyPath("groups", i, "name"), "the scenario has over %d nodes, the limit; use fewer", maxNodes)
	}
	radios, err := l.radiosOf(i)
	if err != nil {
		return err
	}

	var members []int32
	for _, track := range tracks {
		members = append(members, l.addNode(i, track, radios))
	}
	l.members = append(l.members, members)
	l.summary.Groups = append(l.summary.Groups, GroupSummary{Name: g.Name, Nodes: len(members)})
	return nil
}

// radiosOf returns a group's radios, each once.
func (l *loader) radiosOf(group int) ([]int, error) {
	var radios []int
	for _, name := range l.Groups[group].Radios {
		radio, err := l.radioCalled(keyPath("groups", group, "radios"), name)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(radios, radio) {
			radios = append(radios, radio)
		}
	}
	return radios, nil
}

func (l *loader) addNode(group int, track geo.Track, radios []int) (id int32) {
	g := &l.Groups[group]
	id = int32(len(l.world.Nodes))
	if g.Stay {
		track = staying(track, l.span)
	}
	if !hasPosition(track) {
		l.listed[listedNode{source: l.sourceOf[group], id: track.ID}] = id
	}
	l.world.Nodes = append(l.world.Nodes, engine.Node{
		Name:     g.Name + "/" + track.ID,
		Group:    group,
		Relay:    !g.hasRole(roleLeaf),
		Radios:   radios,
		Track:    track,
		Presence: presence(track, l.span),
		Node: ndncache.Node{
			ID:       ndncache.NodeID(id),
			Capacity: g.Store + g.StoreBytes, // at most one is set
			InBytes:  g.StoreBytes > 0,
			Mobile:   l.moves(group),
			Station:  g.hasRole(roleStation),
		},
	})
	return id
}
