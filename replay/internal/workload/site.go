package workload

import (
	"slices"
	"sort"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A Site is a cell, and the times for which some nodes are in it.
type Site struct {
	// Visits are in order of node, and then of time.
	Visits []Visit
}

// A Visit is one node's unbroken time at a site.
type Visit struct {
	Node        int32
	From, Until ndncache.Time
}

// Overlaps reports whether the visit has any of the time from one instant to another.
func (v *Visit) Overlaps(from, until ndncache.Time) bool { return v.From <= until && from <= v.Until }

// Has reports whether a node is there at any time from one to another.
func (s *Site) Has(node int32, from, until ndncache.Time) bool {
	i := sort.Search(len(s.Visits), func(i int) bool {
		v := &s.Visits[i]
		return v.Node > node || v.Node == node && v.Until >= from
	})
	return i < len(s.Visits) && s.Visits[i].Node == node && s.Visits[i].From <= until
}

// sitesOf returns the sites that some nodes visit. One that is there at the end stays, as its contacts do.
func (g *Grid) sitesOf(nodes []int32, trackOf func(int32) geo.Track, end ndncache.Time) map[Cell]*Site {
	sites := map[Cell]*Site{}
	for _, node := range slices.Compact(slices.Sorted(slices.Values(nodes))) {
		for _, path := range trackOf(node).Paths {
			for _, s := range g.staysOn(path) {
				if sites[s.cell] == nil {
					sites[s.cell] = new(Site)
				}
				if s.until >= end {
					s.until = ndncache.Never
				}
				sites[s.cell].Visits = append(sites[s.cell].Visits, Visit{Node: node, From: s.from, Until: s.until})
			}
		}
	}
	return sites
}
