// Package geolife reads Microsoft Research's GeoLife set, and other OziExplorer
// tracks: six lines of heading, then "lat,lon,break,altitude,days,date,time" in UTC.
package geolife

import (
	"bytes"
	"cmp"
	"io/fs"
	"math"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/logbook"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// Format is that of a .plt file, or of a folder with USER/Trajectory/*.plt.
var Format = &format.Format{
	Name:   "geolife",
	Folder: &format.Folder{Noun: "a GeoLife set", Depth: depth, Recognise: isSet, Read: readSet},
	Text: &format.Text{
		Clues: []format.Clue{{Strength: format.Opening, Found: isTrack}},
		Read:  read,
	},
}

// depth is that of Data/USER/Trajectory/FILE.
const depth = 4

// The fields of a row.
const (
	latField = iota
	_        // the longitude
	breakField
	_ // the altitude
	daysField
	dateField
	timeField
)

func isTrack(head *input.Head) bool {
	return head.OpensWith("Geolife trajectory") || head.OpensWith("OziExplorer Track Point File")
}

func isTrajectory(p string) bool {
	return strings.EqualFold(path.Base(path.Dir(p)), "Trajectory") &&
		strings.HasSuffix(strings.TrimSuffix(strings.ToLower(p), ".gz"), ".plt")
}

// isSet takes a folder with trajectories, and no other traces.
func isSet(paths []string) (root string, found bool) {
	isFolder := map[string]bool{}
	for _, p := range paths {
		isFolder[path.Dir(p)] = true
	}
	isForeign := func(p string) bool {
		return !isTrajectory(p) && !isFolder[p] && path.Ext(p) != ""
	}
	return ".", slices.ContainsFunc(paths, isTrajectory) && !slices.ContainsFunc(paths, isForeign)
}

func readSet(folder *input.Folder) error {
	return fs.WalkDir(folder.Files, ".", func(p string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !isTrajectory(p) || strings.HasPrefix(entry.Name(), ".") {
			return err
		}
		return folder.ReadText(p, read)
	})
}

// userOf returns the folder around a file's Trajectory folder, or "" if it is in none.
func userOf(name string) string {
	whole, err := filepath.Abs(name)
	if err != nil || !isTrajectory(filepath.ToSlash(whole)) {
		return ""
	}
	return filepath.Base(filepath.Dir(filepath.Dir(whole)))
}

type reader struct {
	*input.Text
	times clock.Reader
	// A trajectory of the set goes to its user's node, and any other file to a book.
	user []byte
	book *logbook.Book
}

func read(file *input.Text) error {
	book, err := logbook.New(file)
	if err != nil {
		return err
	}
	r := reader{Text: file, book: book, user: []byte(userOf(file.Name))}
	r.times = clock.Reader{Clock: file.Clock, Form: clock.Days, Mark: number.DotMark, InUTC: true}

	const headingLines = 6
	var fields [][]byte
	for line, more := file.File.Line(); more; line, more = file.File.Line() {
		fields = slices.AppendSeq(fields[:0], bytes.SplitSeq(line, []byte(",")))
		isHeading := file.File.Number <= headingLines && !looksLikeFix(fields)
		if isHeading || len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		if err := file.Settle(file.File.Number, r.readFix(fields)); err != nil {
			return err
		}
	}
	return cmp.Or(file.File.Err(), book.Close())
}

func looksLikeFix(fields [][]byte) bool {
	return len(fields) > daysField && bytes.Contains(fields[latField], []byte(".")) && number.Is(fields[daysField])
}

func (r *reader) readFix(fields [][]byte) (err error) {
	if len(fields) <= daysField {
		return ledger.Damaged("the row has %d fields, not latitude, longitude, 0, altitude and day", len(fields))
	}
	for i := range fields {
		fields[i] = bytes.TrimSpace(fields[i])
	}
	var w geo.Waypoint
	if err := number.ParseInto(fields[latField:], &w.Y, &w.X); err != nil {
		return err
	}
	w.T, err = r.timeOf(fields)
	if err != nil {
		return err
	}

	if len(r.user) == 0 {
		if string(fields[breakField]) == "1" {
			r.book.StartSegment()
		}
		return r.book.Add(w)
	}
	n, err := r.Store.Node(r.user, gather.Measured)
	if err != nil {
		return err
	}
	return r.Store.Add(n, gather.Fix{Waypoint: w})
}

// timeOf takes the date and time where they are GeoLife's. OziExplorer's are in its user's language.
func (r *reader) timeOf(fields [][]byte) (geo.Seconds, error) {
	isGeoLife := len(fields) > timeField && len(fields[dateField]) == len(time.DateOnly) && fields[dateField][4] == '-'
	if isGeoLife && len(fields[timeField]) == len(time.TimeOnly) {
		at, _, err := r.times.Try(fields[timeField], fields[dateField])
		return at, err
	}
	at, isOfDay, err := r.times.Try(fields[daysField], nil)
	if err == nil && isOfDay || len(fields[daysField]) == 0 {
		return 0, ledger.Expected(ledger.NoTime)
	}
	return geo.Seconds(math.Round(float64(at)*10) / 10), err // seven decimals of a day are good to 10 ms
}
