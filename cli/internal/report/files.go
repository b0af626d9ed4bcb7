package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"

	"github.com/ndnroam/ndnroam/cli/internal/atomicfile"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

// A figure is one number of a result, by its name in JSON. The group of the whole network is empty.
type figure struct {
	group, name string
	value       float64
}

func figures(r *replay.Result) (all []figure) {
	numbersOf := func(group, prefix string, fields reflect.Value) {
		for field, value := range fields.Fields() {
			if name := prefix + field.Tag.Get("json"); value.CanInt() {
				all = append(all, figure{group, name, float64(value.Int())})
			} else if value.CanFloat() {
				all = append(all, figure{group, name, value.Float()})
			}
		}
	}
	numbersOf("", "", reflect.ValueOf(*r))
	for _, g := range slices.Concat([]replay.GroupResult{{Metrics: r.Metrics}}, r.Groups) {
		all = append(all, figure{g.Name, "satisfaction", g.Satisfaction()}, figure{g.Name, "hit_ratio", g.HitRatio()}, figure{g.Name, "offloaded", g.Offloaded()})
		numbersOf(g.Name, "", reflect.ValueOf(g.Metrics))
		for _, reason := range slices.Sorted(maps.Keys(g.Failures)) {
			all = append(all, figure{g.Name, "failed_" + reason, float64(g.Failures[reason])})
		}
	}
	if r.Playback != nil {
		numbersOf("", "playback_", reflect.ValueOf(*r.Playback))
	}
	if r.Uplink != nil {
		numbersOf("", "uplink_", reflect.ValueOf(*r.Uplink))
	}
	return all
}

// csv is tidy: a row for each figure of each run, and a column for each setting that was varied.
func (c *Comparison) csv() string {
	varied := slices.Sorted(maps.Keys(c.Results[0].Settings))
	t := text.Table{Rows: [][]string{slices.Concat([]string{"format"}, varied, []string{"policy", "seed", "group", "metric", "value"})}}
	for _, row := range c.withOracle() {
		for _, r := range row.runs {
			lead := []string{strconv.Itoa(c.Format)}
			for _, key := range varied {
				lead = append(lead, r.Settings[key])
			}
			for _, f := range figures(&r.Result) {
				t.Add(slices.Concat(lead, []string{r.Policy, strconv.FormatUint(r.Seed, 10), f.group, f.name, strconv.FormatFloat(f.value, 'f', -1, 64)})...)
			}
		}
	}
	return t.CSV()
}

// JSON writes any value as the commands print it.
func JSON[T any](value T) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(value)
	return out.Bytes(), err
}

// SaveJSON writes a value to a file, whole or not at all.
func SaveJSON[T any](path string, value T) error {
	encoded, err := JSON(value)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, encoded)
}

// Save writes results.json, results.csv, report.html and the report's charts into a folder.
func (c *Comparison) Save(folder string) error {
	return cmp.Or(
		SaveJSON(filepath.Join(folder, "results.json"), c),
		atomicfile.Write(filepath.Join(folder, "results.csv"), []byte(c.csv())),
		Page{Title: c.Title(), Finding: c.Finding(), Sections: c.Sections()}.Save(folder),
	)
}
