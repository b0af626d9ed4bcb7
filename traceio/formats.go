package traceio

import (
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/bonnmotion"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/contacts"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/fixes"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/geojson"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/geolife"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/gpx"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/gtfs"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/haggle"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/json"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/kml"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/nmea"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/ns2"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/one"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/onecontacts"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/parquet"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/places"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/porto"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/realtime"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/requests"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/sociopatterns"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/sumo"
	"github.com/ndnroam/ndnroam/traceio/internal/formats/tcx"
)

// formats is the one table of formats, in the order in which they are shown. Of
// two that a file suits equally, the earlier is taken. A new format is a package
// in internal/formats, and a row here.
var formats = format.List{
	porto.Format,
	fixes.Format, // read as "table", and written as "csv"
	gtfs.Format,
	realtime.Format,
	json.Format,
	parquet.Format,
	bonnmotion.Format,
	ns2.Format,
	sumo.Format,
	one.Format,
	gpx.Format,
	kml.Format,
	tcx.Format,
	nmea.Format,
	geolife.Format,
	geojson.Format,
	places.Format,
	contacts.Format,
	onecontacts.Format,
	haggle.Format,
	sociopatterns.Format,
	requests.Format,
}

// Formats lists the names that [Options.Format] takes.
func Formats() []string { return formats.Names() }

// OutputFormats lists the formats that [Write] takes.
func OutputFormats() []string { return formats.WriterNames() }

// formatNames gives [Options.Format] its choices.
type formatNames struct{}

func (formatNames) Choices() []string { return Formats() }
