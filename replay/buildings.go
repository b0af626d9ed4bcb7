package replay

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/buildings"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio"
)

// addBuildings reads the scenario's own, or else fills the blocks of a generated grid of streets.
func (l *loader) addBuildings() error {
	if l.Buildings != "" {
		if err := l.readBuildings(); err != nil {
			return l.blameSetting("buildings", err)
		}
	}
	if l.chosen.byTheRoad {
		l.moveToTheRoad()
	}

	switch {
	case !l.heedsBuildings():
		l.unused("buildings", `no radio has a channel that they stand in the way of; give it "urban" or "walls", as with --channel`)
	case l.city != nil:
		l.noteCover()
		l.noteIndoors()
	default:
		l.assumeBuildings()
	}
	return nil
}

func (l *loader) heedsBuildings() bool {
	return slices.ContainsFunc(l.Radios, func(r Radio) bool { return r.hasChannel() && r.Channel.kind().HeedsBuildings() })
}

func (l *loader) readBuildings() error {
	options := traceio.Options{Strict: slices.ContainsFunc(l.Groups, func(g Group) bool { return g.Strict })}
	file, err := traceio.ReadBuildings(l.ctx, l.Buildings, options)
	if err != nil {
		return err
	}
	for reason, count := range file.Dropped {
		l.summary.Dropped[reason] += count
	}
	l.summary.Notes = append(l.summary.Notes, file.Notes...)

	tracks := l.placedTracks()
	if len(tracks) == 0 {
		return fmt.Errorf("%s: no node has a position to set the buildings against; leave them out", l.Buildings)
	}
	survey := buildings.Survey{Name: l.Buildings, Outlines: file.Outlines, InDegrees: file.InDegrees, Stated: file.Stated}
	l.city, err = survey.Around(tracks, l.projection)
	return err
}

func (l *loader) placedTracks() (tracks []geo.Track) {
	for i := range l.world.Nodes {
		if n := &l.world.Nodes[i]; n.HasPosition() {
			tracks = append(tracks, n.Track)
		}
	}
	return tracks
}

const leftToChance = "a line is clear with the chance that one as long has in Porto"

func (l *loader) noteCover() {
	tracks := movingTracks(&l.world)
	if len(tracks) == 0 {
		tracks = l.placedTracks()
	}
	share := l.city.ShareCovered(tracks)
	note := fmt.Sprintf("%s has %s near the nodes, and covers where they are for %.0f%% of their time",
		filepath.Base(l.Buildings), text.Counted(l.city.Len(), "building"), 100*share)
	if share < buildings.NearlyAll {
		note += "; elsewhere " + leftToChance
	}
	l.summary.Notes = append(l.summary.Notes, note)
}

func (l *loader) noteIndoors() {
	indoors := 0
	for i := range l.world.Nodes {
		if n := &l.world.Nodes[i]; !n.Mobile && n.HasPosition() && l.city.Holds(n.Track.Paths[0][0].Point) {
			indoors++
		}
	}
	if indoors > 0 {
		note := fmt.Sprintf("a building holds %s, and is not in the way of a node that it holds", text.Counted(indoors, "fixed node"))
		l.summary.Notes = append(l.summary.Notes, note)
	}
}

// assumeBuildings is for a channel that heeds them, where there is no file.
func (l *loader) assumeBuildings() {
	grid := l.streetGrid()
	if grid == nil {
		l.assume("no buildings are known, so %s", leftToChance)
		return
	}
	l.city = buildings.Blocks(grid.blocks, grid.spacing)
	l.assume("buildings fill the %s between the streets", text.Counted(l.city.Len(), "block"))
	l.noteIndoors()
}

// A streetGrid has so many blocks a side, from the origin.
type streetGrid struct {
	blocks  int
	spacing geo.Metres
}

// streetGrid returns that of the vehicles, if all are generated on one that is not vast. Otherwise it is nil.
func (l *loader) streetGrid() *streetGrid {
	const mostBlocks = 500
	if areMovedElsewhere := len(l.sources) > 0 || l.projection != nil; areMovedElsewhere {
		return nil
	}
	var grid *streetGrid
	for _, group := range l.movingGroups() {
		m := l.mobilityOf(group)
		_ = settings.Complete(&m) // it has been generated
		own := streetGrid{blocks: max(1, int(m.Side/m.Block)), spacing: min(m.Block, m.Side)}
		isOnStreets := m.Model == "streets" || m.Model == "routes"
		if !isOnStreets || own.blocks > mostBlocks || grid != nil && own.spacing != grid.spacing {
			return nil
		}
		if grid == nil || own.blocks > grid.blocks {
			grid = &own
		}
	}
	return grid
}
