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

// numbersOf lists all that results.csv and the statistics hold of a result.
func numbersOf(r *replay.Result) []number {
	var all numberList
	all.addFields(wholeNetwork, "", reflect.ValueOf(*r))
	all.addMetrics(wholeNetwork, r.Metrics)
	for _, g := range r.Groups {
		all.addMetrics(g.Name, g.Metrics)
	}
	if r.Playback != nil {
		all.addFields(wholeNetwork, "playback_", reflect.ValueOf(*r.Playback))
	}
	if r.Uplink != nil {
		all.addFields(wholeNetwork, "uplink_", reflect.ValueOf(*r.Uplink))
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
	l.addFields(group, "", reflect.ValueOf(m))
	for _, reason := range slices.Sorted(maps.Keys(m.Failures)) {
		l.add(group, "failed_"+reason, float64(m.Failures[reason]))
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
