// Package report presents results: in a terminal, as files, and as a page.
package report

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/cli/internal/version"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

// A Comparison is the results of a replay or a sweep. It is what "run --json" prints.
type Comparison struct {
	Format int `json:"format"`
	// Version is that of the build that did the runs.
	Version  string         `json:"version"`
	Scenario replay.Summary `json:"scenario"`
	Results  []Run          `json:"results"`
	// Statistics is there if any policy ran with several seeds.
	Statistics []Statistics `json:"statistics,omitempty"`
	Bounds     []Bounds     `json:"bounds,omitempty"`
	// Map is drawn in the page, if it is set.
	Map *Map `json:"-"`
}

// A Run is a result, and the scenario's settings if a sweep varied them.
type Run struct {
	replay.Result
	Settings Settings `json:"settings,omitempty"`
	// Version is set only if the runs are of several builds.
	Version string `json:"version,omitempty"`
}

// Bounds are the yardsticks of one seed, and the scenario's settings if a sweep varied them.
type Bounds struct {
	replay.Bounds
	Settings Settings `json:"settings,omitempty"`
	// Version is set only if the runs are of several builds.
	Version string `json:"version,omitempty"`
}

// Settings are the values of what a sweep varies, by key.
type Settings map[string]string

func (s Settings) String() string {
	var pairs []string
	for _, key := range slices.Sorted(maps.Keys(s)) {
		pairs = append(pairs, key+"="+s[key])
	}
	return strings.Join(pairs, " ")
}

// Runs wraps results that vary no setting.
func Runs(results []replay.Result) []Run {
	runs := make([]Run, len(results))
	for i, r := range results {
		runs[i].Result = r
	}
	return runs
}

// New returns the comparison of runs, in which those of one policy and settings are together.
func New(scenario replay.Summary, runs []Run) *Comparison {
	c := &Comparison{Format: replay.FormatVersion, Version: version.String(), Scenario: scenario, Results: runs}
	// A sweep's summary is that of its first cell, whose consumers may be the only ones that do not retransmit.
	if !c.every(func(r Run) bool { return r.Retransmissions == 0 }) {
		c.Scenario.RequestsDependOnPolicy = true
	}

	rows := c.rows()
	severalSeeds := len(rows) < len(runs)
	if severalSeeds {
		for _, r := range rows {
			c.Statistics = append(c.Statistics, r.statistics())
		}
	}
	return c
}

// SetVersion records another build than the one that is running. Unless that is mixed, no run needs its own.
func (c *Comparison) SetVersion(build string) {
	c.Version = build
	if build == version.Mixed {
		return
	}
	for i := range c.Results {
		c.Results[i].Version = ""
	}
	for i := range c.Bounds {
		c.Bounds[i].Version = ""
	}
}

// Warn adds to the scenario's warnings, which are among its notes.
func (c *Comparison) Warn(warning string) {
	c.Scenario.Notes = append(c.Scenario.Notes, warning)
	c.Scenario.Warnings = append(c.Scenario.Warnings, warning)
}

// ErrNoRequests is for runs that have nothing to show.
var ErrNoRequests = errors.New("no request was made in the time measured; " +
	"raise the rate of requests, lengthen the replay or shorten the warm-up")

// Check refuses runs of which none measured anything, since their figures would all be 0. If only some did not, it warns.
func (c *Comparison) Check() error {
	empty := 0
	for _, r := range c.Results {
		if measuredNothing(r) {
			empty++
		}
	}
	if empty == len(c.Results) {
		return ErrNoRequests
	}
	if empty > 0 {
		c.Warn(fmt.Sprintf("%s of the %s runs made no request, and count as satisfying none; "+
			"raise the rate of requests, or lengthen the replay", text.Count(empty), text.Count(len(c.Results))))
	}
	return nil
}

func measuredNothing(r Run) bool {
	hasBeacons := slices.ContainsFunc(r.Links, func(link replay.LinkResult) bool { return link.BeaconBytes > 0 })
	return hasNoRequests(r) && !hasUplink(r) && !hasBeacons
}

// every reports whether something holds of all runs.
func (c *Comparison) every(holds func(Run) bool) bool {
	for _, r := range c.Results {
		if !holds(r) {
			return false
		}
	}
	return true
}

func hasNoRequests(r Run) bool { return r.Requests == 0 }
func hasUplink(r Run) bool     { return r.Uplink != nil }
func hasPlayback(r Run) bool   { return r.Playback != nil }
func hasRollout(r Run) bool    { return r.Rollout != nil }

// hasAirBooks is false of a stored run from before results had classes, bytes over the air and prefetches.
func hasAirBooks(r Run) bool { return r.Classes != nil }

func hasCellular(r Run) bool {
	isCellular := func(link replay.LinkResult) bool { return link.Kind == "cellular" }
	return r.Requests > 0 && slices.ContainsFunc(r.Links, isCellular)
}

// Title says in a line what was replayed.
func (c *Comparison) Title() string {
	s := c.Scenario
	var groups []string
	for _, g := range s.Groups {
		groups = append(groups, text.Count(g.Nodes)+" "+g.Name)
	}
	duration := time.Duration(float64(s.Duration) * float64(time.Second)).Round(time.Millisecond)

	title := fmt.Sprintf("%s; %v from %s; %s contacts",
		strings.Join(groups, ", "), duration, s.Start, text.Count(s.Contacts))
	if len(c.Results) > 0 && !hasOnlyDiscs(c.Results[0]) { // a sweep's summary is that of its first cell
		title += " if every line were clear"
	}
	if s.Synthetic && !strings.Contains(s.Name, "synthetic") {
		title += "; synthetic tracks"
	}
	return strings.TrimPrefix(s.Name+": "+title, ": ") // a scenario may have no name
}

// String lays the comparison out for a terminal.
func (c *Comparison) String() string {
	parts := []string{text.Printable(c.Title()) + "\n"}
	for _, section := range c.tables() {
		parts = append(parts, section.Table.String())
	}
	if len(c.rows()) > 1 || c.hasGoal() {
		parts = append(parts, text.Printable(c.Finding())+"\n")
	}
	return strings.Join(parts, "\n")
}
