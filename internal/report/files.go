package report

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"

	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

// figures lists the metrics of a result, by their names in JSON.
func figures(m *replay.Metrics) iter.Seq2[string, float64] {
	return func(yield func(string, float64) bool) {
		more := yield("satisfaction", m.Satisfaction()) && yield("hit_ratio", m.HitRatio())
		for field, value := range reflect.ValueOf(m).Elem().Fields() {
			if value.CanInt() {
				more = more && yield(field.Tag.Get("json"), float64(value.Int()))
			} else if value.CanFloat() {
				more = more && yield(field.Tag.Get("json"), value.Float())
			}
		}
	}
}

// Rows returns a result as tidy rows of group, metric and value. The group of the whole network is empty.
func Rows(r *replay.Result) (rows [][]string) {
	add := func(group, name string, value float64) {
		rows = append(rows, []string{group, name, strconv.FormatFloat(value, 'f', -1, 64)})
	}
	add("", "control_bytes", float64(r.ControlBytes))
	add("", "median_latency_s", r.MedianLatency)
	add("", "p95_latency_s", r.TailLatency)
	for _, g := range slices.Concat([]replay.GroupResult{{Metrics: r.Metrics}}, r.Groups) {
		for name, value := range figures(&g.Metrics) {
			add(g.Name, name, value)
		}
		for _, reason := range slices.Sorted(maps.Keys(g.Failures)) {
			add(g.Name, "failed_"+reason, float64(g.Failures[reason]))
		}
	}
	return rows
}

func (c *Comparison) csv() string {
	t := text.Table{Rows: [][]string{{"format", "policy", "seed", "group", "metric", "value"}}}
	for _, r := range c.Results {
		for _, row := range Rows(&r) {
			t.Add(append([]string{strconv.Itoa(c.Format), r.Policy, strconv.FormatUint(r.Seed, 10)}, row...)...)
		}
	}
	return t.CSV()
}

// Save writes results.json and results.csv into a folder.
func (c *Comparison) Save(folder string) error {
	encoded, err := JSON(c)
	if err != nil {
		return err
	}
	return cmp.Or(WriteWhole(filepath.Join(folder, "results.json"), encoded), WriteWhole(filepath.Join(folder, "results.csv"), []byte(c.csv())))
}

// WriteWhole writes a file so that it is there whole or not at all, even if the process is killed.
func WriteWhole(path string, content []byte) error {
	return StreamWhole(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// StreamWhole is WriteWhole for what write writes.
func StreamWhole(path string, write func(io.Writer) error) error {
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		// A device, a pipe or a link is written through, not replaced.
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_TRUNC, 0)
		if err != nil {
			return err
		}
		return errors.Join(write(file), file.Close())
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	partial := filepath.Join(filepath.Dir(path), fmt.Sprintf(".%s.%s.partial", filepath.Base(path), rand.Text()))
	file, err := os.OpenFile(partial, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if err = errors.Join(write(file), file.Sync(), file.Close()); err != nil {
		return errors.Join(err, os.Remove(partial))
	}
	return os.Rename(partial, path)
}
