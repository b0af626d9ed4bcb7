package report

import (
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/replay"
)

// A number is one figure of a result, by its name in JSON.
type number struct {
	group string
	name  string
	value float64
}

// wholeNetwork is the group of a number that is not of one group's nodes.
const wholeNetwork = ""

// fullName is "group/name", or for the whole network the name alone.
func (n number) fullName() string { return strings.TrimPrefix(n.group+"/"+n.name, "/") }

// numbersOf lists all that the statistics hold of a result. A class's have its name in theirs, as in "classes.tiles.satisfied".
func numbersOf(r *replay.Result) []number {
	var all numberList
	all.addFields(wholeNetwork, "", reflect.ValueOf(*r))
	all.addMetrics(wholeNetwork, r.Metrics)
	for _, g := range r.Groups {
		all.addMetrics(g.Name, g.Metrics)
	}
	for _, class := range r.Classes {
		prefix := "classes." + class.Name + "."
		all.add(wholeNetwork, prefix+"satisfaction", class.Satisfaction())
		all.addFields(wholeNetwork, prefix, reflect.ValueOf(class))
		all.addFailures(wholeNetwork, prefix, class.Failures)
	}
	if r.Rollout != nil {
		all.addFields(wholeNetwork, "rollout_", reflect.ValueOf(*r.Rollout))
	}
	if r.Playback != nil {
		all.addFields(wholeNetwork, "playback_", reflect.ValueOf(*r.Playback))
		all.add(wholeNetwork, "playback_interrupted", r.Playback.Interrupted())
	}
	if r.Uplink != nil {
		all.addFields(wholeNetwork, "uplink_", reflect.ValueOf(*r.Uplink))
	}
	if !hasAirBooks(Run{Result: *r}) {
		return slices.DeleteFunc(all, func(n number) bool { return slices.Contains(laterNumbers, n.name) })
	}
	return all
}

// laterNumbers are those that a run without air books lacks, and would seem to have as 0.
var laterNumbers = []string{
	"requested_bytes", "bytes_met", "unfinished_bytes", "prefetched_bytes", "prefetched_unused_bytes",
	"radio_bytes", "airtime_s", "busiest_airtime",
	"playback_played_s", "playback_skipped_s", "playback_shown", "playback_mean_first_picture_s", "playback_breaks", "playback_interrupted",
}

// rowsOfCSV adds to numbersOf those that have no mean over seeds: each node's, and times that may never be reached.
func rowsOfCSV(r *replay.Result) []number {
	all := numberList(numbersOf(r))
	if r.Rollout != nil && r.Rollout.HalfAfter != nil {
		all.add(wholeNetwork, "rollout_p50_s", *r.Rollout.HalfAfter)
	}
	if r.Rollout != nil && r.Rollout.MostAfter != nil {
		all.add(wholeNetwork, "rollout_p90_s", *r.Rollout.MostAfter)
	}
	for _, node := range r.Nodes {
		all.addMetrics(node.Name, node.Metrics)
		all.addFields(node.Name, "", reflect.ValueOf(node))
	}
	return all
}

type numberList []number

func (l *numberList) add(group, name string, value float64) {
	*l = append(*l, number{group: group, name: name, value: value})
}

func (l *numberList) addMetrics(group string, m replay.Metrics) {
	l.add(group, "satisfaction", m.Satisfaction())
	l.add(group, "hit_ratio", m.HitRatio())
	l.add(group, "offloaded", m.Offloaded())
	l.add(group, "bytes_met", m.BytesMet())
	l.addFields(group, "", reflect.ValueOf(m))
	l.addFailures(group, "", m.Failures)
}

func (l *numberList) addFailures(group, prefix string, failures map[string]int64) {
	for _, reason := range slices.Sorted(maps.Keys(failures)) {
		l.add(group, prefix+"failed_"+reason, float64(failures[reason]))
	}
}

// addFields adds those of a struct's own fields that are signed integers or floats.
func (l *numberList) addFields(group, prefix string, fields reflect.Value) {
	for field, value := range fields.Fields() {
		key, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		name := prefix + key
		switch {
		case options == "omitempty" && value.IsZero():
			// It is left out, as in JSON.
		case value.CanInt():
			l.add(group, name, float64(value.Int()))
		case value.CanFloat():
			l.add(group, name, value.Float())
		}
	}
}
