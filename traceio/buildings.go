package traceio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/paulmach/orb"

	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/outlines"
)

// Buildings are those of one file, as seen from above.
type Buildings struct {
	// Format is "osm", "osm-pbf", "geojson" or "sumo-polygons".
	Format string
	// Outlines has the closed rings of each building, a courtyard after the ring around it. A place is
	// indoors if it is within an odd number of them, so a courtyard is not.
	Outlines []orb.Polygon
	// InDegrees is set if points are longitude and latitude, rather than x and y in metres.
	InDegrees bool
	// Stated is the area that the file says it covers, or nil.
	Stated *orb.Bound

	// Dropped counts the outlines that were left out, by reason, and Notes says where the first broken ones are.
	Dropped map[string]int
	Notes   []string
}

// ErrNoBuildings is in the error of [ReadBuildings] for a file that is of another kind.
var ErrNoBuildings = outlines.ErrNone

// ReadBuildings reads OpenStreetMap as XML or PBF, GeoJSON or SUMO's polygons,
// gzipped or not. Of the options it heeds Encoding, Strict and Stdin.
func ReadBuildings(ctx context.Context, path string, o Options) (*Buildings, error) {
	var stream io.Reader
	name := path
	if path == "-" && o.Stdin != nil {
		stream = o.Stdin
		name = "stdin"
	} else {
		file, err := os.Open(path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w; check the path", path, errors.Unwrap(err))
		}
		defer file.Close()
		if info, err := file.Stat(); err == nil && info.IsDir() {
			return nil, fmt.Errorf("%s: %w, since it is a folder; name one file", path, ErrNoBuildings)
		}
		stream = file
	}
	content, err := text.Unpack(ctx, stream)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}

	reading := &input.Reading{Context: ctx, Given: input.Given{Encoding: o.Encoding}}
	source := input.Source{Reading: reading, Name: name, Path: path}
	set, err := outlines.Read(&input.Binary{Source: source, Content: content}, o.Strict)
	if err != nil {
		return nil, err
	}
	return &Buildings{
		Format:    set.Format,
		Outlines:  set.Outlines,
		InDegrees: set.Units == gather.Degrees,
		Stated:    set.Stated,
		Dropped:   reading.Ledger.Dropped,
		Notes:     reading.Ledger.Notes,
	}, nil
}
