package report

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
	"strconv"

	"github.com/ndnroam/ndnroam/cli/internal/atomicfile"
	"github.com/ndnroam/ndnroam/cli/internal/version"
	"github.com/ndnroam/ndnroam/internal/text"
)

// The names of the files in a folder of results.
const (
	JSONFile = "results.json"
	CSVFile  = "results.csv"
	PageFile = "report.html"
)

// Save writes results.json, results.csv, report.html and the report's charts into a folder.
func (c *Comparison) Save(folder string) error {
	page := Page{Title: c.Title(), Finding: c.Finding(), Version: c.Version, Sections: c.Sections()}

	files := atomicfile.NewBatch(folder)
	AddJSON(files, JSONFile, c)
	files.Write(CSVFile, []byte(c.csv()))
	page.AddTo(files)
	return files.Commit()
}

// csv is tidy: a row for each figure of each run, and a column for each setting that was varied.
func (c *Comparison) csv() string {
	varied := slices.Sorted(maps.Keys(c.Results[0].Settings))
	var table text.Table
	table.Add(slices.Concat(
		[]string{"format"}, varied, []string{"policy", "seed", "group", "metric", "value"}, c.ifMixed("version"),
	)...)

	for _, r := range c.rowsWithOracle() {
		for _, run := range r.runs {
			runCells := c.cellsNaming(run, varied)
			for _, n := range rowsOfCSV(&run.Result) {
				value := strconv.FormatFloat(n.value, 'f', -1, 64)
				table.Add(slices.Concat(runCells, []string{n.group, n.name, value}, c.ifMixed(run.Version))...)
			}
		}
	}
	return table.CSV()
}

// ifMixed returns the cell of a column that only the runs of several builds have.
func (c *Comparison) ifMixed(cell string) []string {
	if c.Version != version.Mixed {
		return nil
	}
	return []string{cell}
}

// cellsNaming returns the cells that all of a run's rows begin with.
func (c *Comparison) cellsNaming(run Run, varied []string) []string {
	cells := []string{strconv.Itoa(c.Format)}
	for _, key := range varied {
		cells = append(cells, run.Settings[key])
	}
	return append(cells, run.Policy, strconv.FormatUint(run.Seed, 10))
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

// AddJSON adds a value to a folder's files.
func AddJSON[T any](files *atomicfile.Batch, name string, value T) {
	encoded, err := JSON(value)
	if err != nil {
		files.Fail(err)
		return
	}
	files.Write(name, encoded)
}
