package outlines

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/jsonfile"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/xmlfile"
)

// ErrNone is in the error of a file that has no outlines at all, sound or broken.
var ErrNone = errors.New("it has no outlines of buildings")

const remedy = "give OpenStreetMap as XML or PBF, GeoJSON with polygons, or SUMO's polygons"

// A textFormat is a format that is not binary.
type textFormat struct {
	name string
	is   func(*input.Head) bool
	read func(*Set, *input.Text) error
}

var textFormats = []textFormat{
	{name: "osm", is: hasRoot("osm"), read: (*Set).readOSMXML},
	{name: "sumo-polygons", is: hasRoot("additional", "shapes"), read: (*Set).readSUMO},
	{name: "geojson", is: jsonfile.Opens, read: (*Set).readGeoJSON},
}

// Read reads a file of any of the formats, which it knows by their content.
func Read(file *input.Binary, strict bool) (*Set, error) {
	s := &Set{seen: map[uint64]struct{}{}}
	file.Ledger = ledger.New(strict, func() bool { return len(s.Outlines) == 0 })

	var err error
	if isPBF(file.Start()) {
		s.Format = "osm-pbf"
		err = file.ReadBytes(s.readPBF)
	} else {
		err = file.ReadText(s.readText)
	}
	if errors.Is(err, text.ErrNotText) {
		return nil, fmt.Errorf("%s: %w; %s, plain or gzipped", file.Name, ErrNone, remedy)
	}
	if err != nil {
		return nil, err
	}

	if s.Units == gather.NoUnits {
		s.Units = s.unitsBySize()
	}
	s.dropImpossible(&file.Source)
	if len(s.Outlines) == 0 {
		return nil, whyEmpty(&file.Source)
	}
	return s, nil
}

func (s *Set) readText(file *input.Text) error {
	if file.IsEmpty() {
		return fmt.Errorf("%s: %w, since it is empty; check that it was copied whole", file.Name, ErrNone)
	}
	for _, f := range textFormats {
		if f.is(file.Head()) {
			s.Format = f.name
			return s.doubtIfEmpty(f.read(s, file))
		}
	}
	return fmt.Errorf("%s: %w; %s", file.Name, ErrNone, remedy)
}

// doubtIfEmpty adds ErrNone to an error in JSON that had shown no outline, since that may as well be a trace.
func (s *Set) doubtIfEmpty(err error) error {
	if err != nil && s.Format == "geojson" && len(s.Outlines) == 0 {
		return noneError{error: err}
	}
	return err
}

// A noneError is also ErrNone, but keeps its own words.
type noneError struct{ error }

func (e noneError) Unwrap() []error { return []error{e.error, ErrNone} }

// hasRoot recognises XML by its outermost element.
func hasRoot(names ...string) func(*input.Head) bool {
	return func(head *input.Head) bool {
		root := xmlfile.Root(head)
		return slices.ContainsFunc(names, func(name string) bool { return xmlfile.Named(root, name) })
	}
}

func whyEmpty(file *input.Source) error {
	switch l := file.Ledger; {
	case l.FirstFault != nil:
		return fmt.Errorf("%s: every outline is broken; the first fault is %w; export the file again", file.Name, l.FirstFault)
	case l.Dropped[brokenOutline] > 0:
		return fmt.Errorf("%s: every outline is off the globe, or over 100 km across; "+
			"give longitude and then latitude, or metres", file.Name)
	case l.Dropped[notABuilding] > 0:
		return fmt.Errorf(`%s: each of its %s polygons is marked as something other than a building; `+
			`give those that are a property "building" in GeoJSON, or type="building" in SUMO`,
			file.Name, text.Count(l.Dropped[notABuilding]))
	}
	return fmt.Errorf("%s: %w; %s", file.Name, ErrNone, remedy)
}
