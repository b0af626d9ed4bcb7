package traceio_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"google.golang.org/protobuf/encoding/protowire"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

// Each sample has a block of 30 by 30 around a courtyard of 10 by 10, and a house of 10 by 10.
const (
	osmSample = `<?xml version="1.0"?>
<osm version="0.6">
 <bounds minlat="40.9" minlon="7.9" maxlat="41.1" maxlon="8.1"/>
 <node id="1" lat="41" lon="8"/><node id="2" lat="41" lon="8.0003"/>
 <node id="3" lat="41.0003" lon="8.0003"/><node id="4" lat="41.0003" lon="8"/>
 <node id="5" lat="41.0001" lon="8.0001"/><node id="6" lat="41.0001" lon="8.0002"/>
 <node id="7" lat="41.0002" lon="8.0002"/><node id="8" lat="41.0002" lon="8.0001"/>
 <node id="-1" lat="41" lon="8.0005"><tag k="building" v="yes"/></node><node id="-2" lat="41" lon="8.0006"/>
 <node id="-3" lat="41.0001" lon="8.0006"/><node id="-4" lat="41.0001" lon="8.0005"/>
 <way id="20"><nd ref="1"/><nd ref="2"/><nd ref="3"/></way>
 <way id="21"><nd ref="1"/><nd ref="4"/><nd ref="3"/></way>
 <way id="22"><nd ref="5"/><nd ref="6"/><nd ref="7"/><nd ref="8"/><nd ref="5"/></way>
 <way id="23"><nd ref="-1"/><nd ref="-2"/><nd ref="-3"/><nd ref="-4"/><nd ref="-1"/><tag k="building" v="house"/></way>
 <way id="24"><nd ref="1"/><nd ref="-2"/><nd ref="3"/><nd ref="1"/><tag k="building" v="no"/></way>
 <way id="25" action="delete"><nd ref="1"/><nd ref="-3"/><nd ref="3"/><nd ref="1"/><tag k="building" v="yes"/></way>
 <relation id="30">
  <member type="way" ref="22" role="inner"/><member type="way" ref="20" role="outer"/>
  <member type="way" ref="21" role="outer"/><member type="node" ref="1" role="entrance"/>
  <tag k="type" v="multipolygon"/><tag k="building" v="yes"/>
 </relation>
 <!--more-->
</osm>`
	// The older style has the tags on the outer way, and Overpass can put the places into the ways.
	overpassSample = `<osm>
 <way id="1"><bounds minlat="41" minlon="8" maxlat="41.0003" maxlon="8.0003"/>
  <nd ref="1" lat="41" lon="8"/><nd ref="2" lat="41" lon="8.0003"/><nd ref="3" lat="41.0003" lon="8.0003"/>
  <nd ref="4" lat="41.0003" lon="8"/><nd ref="1" lat="41" lon="8"/><tag k="building" v="yes"/></way>
 <way id="3"><nd lat="41" lon="8.0005"/><nd lat="41" lon="8.0006"/><nd lat="41.0001" lon="8.0006"/>
  <nd lat="41.0001" lon="8.0005"/><nd lat="41" lon="8.0005"/><tag k="building" v="yes"/></way>
 <relation id="1"><member type="way" ref="1" role="outer"/>
  <member type="way" ref="2" role="inner"><nd lat="41.0001" lon="8.0001"/><nd lat="41.0001" lon="8.0002"/>
   <nd lat="41.0002" lon="8.0002"/><nd lat="41.0002" lon="8.0001"/><nd lat="41.0001" lon="8.0001"/></member>
  <tag k="type" v="multipolygon"/></relation>
</osm>`
	geoJSONSample = `{"type": "FeatureCollection", "features": [
 {"type": "Feature", "properties": null, "geometry": {"type": "MultiPolygon", "coordinates": [[
  [[8, 41], [8.0003, 41], [8.0003, 41.0003], [8, 41.0003], [8, 41]],
  [[8.0001, 41.0001], [8.0002, 41.0001], [8.0002, 41.0002], [8.0001, 41.0002], [8.0001, 41.0001]]]]}},
 {"type": "Feature", "properties": {"building": "yes", "amenity": "cafe"}, "geometry": {"type": "Polygon", "coordinates": [
  [[8.0005, 41, 7], [8.0006, 41, 7], [8.0006, 41.0001, 7], [8.0005, 41.0001, 7], [8.0005, 41, 7]]]}},
 {"type": "Feature", "properties": {"leisure": "park"}, "geometry": {"type": "Polygon", "coordinates": [
  [[8, 41], [8.01, 41], [8, 41.01], [8, 41]]]}},
 {"type": "Feature", "properties": {"building": "yes"}, "geometry": {"type": "Point", "coordinates": [8, 41]}}
]}`
	sumoSample = `<additional>
 <poly id="block" type="building.yes" shape="0,0 30,0 30,30 0,30 0,0 10,10 10,20 20,20 20,10 10,10"/>
 <poly id="house" shape="50,0,3 60,0,3 60,10,3 50,10,3"/>
 <poly id="pond" type="natural.water" shape="0,0 500,0 0,500"/>
 <poi id="stop" x="1" y="1"/>
 <!--more-->
</additional>`
)

func field(number protowire.Number, parts ...[]byte) []byte {
	return protowire.AppendBytes(protowire.AppendTag(nil, number, protowire.BytesType), slices.Concat(parts...))
}

func varint(number protowire.Number, x uint64) []byte {
	return protowire.AppendVarint(protowire.AppendTag(nil, number, protowire.VarintType), x)
}

// steps packs each number as the step from the one before.
func steps(numbers ...int64) (packed []byte) {
	var before int64
	for _, n := range numbers {
		packed = protowire.AppendVarint(packed, protowire.EncodeZigZag(n-before))
		before = n
	}
	return packed
}

func pbfBlock(kind string, blob []byte) []byte {
	header := slices.Concat(field(1, []byte(kind)), varint(3, uint64(len(blob))))
	return slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(header))), header, blob)
}

// pbfSample counts in steps of 10⁻⁴ degrees from 41° north and 8° east.
func pbfSample(requires string) string {
	const building, yes, kind, multipolygon, outer, inner = 1, 2, 3, 4, 5, 6
	var words []byte
	for _, word := range []string{"", "building", "yes", "type", "multipolygon", "outer", "inner"} {
		words = append(words, field(1, []byte(word))...)
	}
	dense := field(2,
		field(1, steps(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)),
		field(8, steps(0, 0, 3, 3, 1, 1, 2, 2, 0, 0, 1)),
		field(9, steps(0, 3, 3, 0, 1, 2, 2, 1, 5, 6, 6)))
	plain := field(1, varint(1, protowire.EncodeZigZag(12)), varint(8, protowire.EncodeZigZag(1)), varint(9, protowire.EncodeZigZag(5)))
	ways := slices.Concat(
		field(3, varint(1, 20), field(8, steps(1, 2, 3, 4, 1))),
		field(3, varint(1, 22), field(8, steps(5, 6, 7, 8, 5))),
		field(3, varint(1, 23), field(2, []byte{building}), field(3, []byte{yes}), field(8, steps(9, 10, 11, 12, 9))))
	relation := field(4, varint(1, 30), field(2, []byte{building, kind}), field(3, []byte{yes, multipolygon}),
		field(8, []byte{outer, inner}), field(9, steps(20, 22)), field(10, []byte{1, 1}))
	data := slices.Concat(field(1, words), field(2, dense), field(2, plain), field(2, ways), field(2, relation),
		varint(17, 100_000), varint(19, 41e9), varint(20, 8e9))

	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = w.Write(data) // a buffer takes all
	_ = w.Close()
	return string(slices.Concat(pbfBlock("OSMHeader", field(1, field(4, []byte(requires)))), pbfBlock("OSMData", field(3, packed.Bytes()))))
}

func readBuildings(t testing.TB, content string) (*traceio.Buildings, error) {
	return traceio.ReadBuildings(t.Context(), "-", traceio.Options{Stdin: strings.NewReader(content)})
}

// indoors draws a row of places across the middle of a sample's courtyard, and one across its house.
func indoors(b *traceio.Buildings) string {
	var picture strings.Builder
	for _, y := range []float64{14, 4} {
		for x := 5.0; x < 70; x += 10 {
			p := orb.Point{x, y}
			if b.InDegrees {
				p = orb.Point{8 + x*1e-5, 41 + y*1e-5}
			}
			around := 0
			for _, ring := range slices.Concat(b.Outlines...) {
				if planar.RingContains(ring, p) {
					around++
				}
			}
			picture.WriteByte(".#"[around%2])
		}
		picture.WriteByte(' ')
	}
	return picture.String()
}

func TestEachFormatOfBuildings(t *testing.T) {
	for _, c := range []struct{ format, content, dropped string }{
		{format: "osm", content: osmSample, dropped: "map[]"},
		{format: "osm", content: overpassSample, dropped: "map[]"},
		{format: "osm-pbf", content: pbfSample("DenseNodes"), dropped: "map[]"},
		{format: "geojson", content: geoJSONSample, dropped: "map[not_a_building:1]"},
		{format: "sumo-polygons", content: sumoSample, dropped: "map[not_a_building:1]"},
	} {
		for _, content := range []string{c.content, tracetest.Gzipped(c.content)} {
			b := fixture.Must(readBuildings(t, content))(t)
			fixture.Equal(t, "format", b.Format, c.format)
			fixture.Equal(t, c.format+": buildings", len(b.Outlines), 2)
			fixture.Equal(t, c.format+": indoors", indoors(b), "#.#.... ###..#. ")
			fixture.Equal(t, c.format+": dropped", fmt.Sprint(b.Dropped), c.dropped)
			fixture.Equal(t, c.format+": states its area", b.Stated != nil, c.content == osmSample)
		}
	}
}

func TestABrokenOutlineIsCountedAndLeftOut(t *testing.T) {
	tagged := `<tag k="building" v="yes"/>`
	inOSM := func(more string) string { return strings.Replace(osmSample, "<!--more-->", more, 1) }
	inSUMO := func(shape string) string {
		return strings.Replace(sumoSample, "<!--more-->", `<poly id="x" shape="`+shape+`"/>`, 1)
	}
	inGeoJSON := func(rings string) string {
		return strings.Replace(geoJSONSample, "\n]}", ",\n"+`{"geometry": {"type": "Polygon", "coordinates": `+rings+`}}]}`, 1)
	}
	for _, c := range []struct{ content, note string }{
		{content: inOSM(`<way id="9"><nd ref="1"/><nd ref="2"/><nd ref="3"/>` + tagged + `</way>`), note: "stdin:21: way 9 has a ring that does not close"},
		{content: inOSM(`<way id="9"><nd ref="1"/><nd ref="99"/><nd ref="3"/><nd ref="1"/>` + tagged + `</way>`), note: "needs node 99"},
		{content: inOSM(`<way id="9">` + tagged + `</way>`), note: "has no outline"},
		{content: inOSM(`<relation id="9"><member type="way" ref="20"/><tag k="type" v="multipolygon"/>` + tagged + `</relation>`), note: "relation 9 has a ring that does not close"},
		{content: inSUMO("0,0 5,5"), note: `stdin:6: the polygon "x" has a ring of fewer than three corners`},
		{content: inSUMO("0,0 5,5 9,9"), note: "all on one line"},
		{content: inSUMO("0,0 5,five 9,0"), note: "not a list"},
		{content: inSUMO("0,0 5,5 1e30,0"), note: "no place"},
		{content: inGeoJSON("[[[8, 41], [8, 41.0001], [8.0001, null], [8, 41]]]"), note: "stdin:10: feature 5 has coordinates that are not rings"},
		{content: inGeoJSON("[]"), note: "has no outline"},
		{content: inGeoJSON("[[[8, 41], [8, 41.0001], [0, 0], [8, 41]]]"), note: "over 100 km across"},
	} {
		b := fixture.Must(readBuildings(t, c.content))(t)
		fixture.Equal(t, c.note+": buildings", len(b.Outlines), 2)
		fixture.Equal(t, c.note+": broken", b.Dropped["broken_outline"], 1)
		fixture.Fails(t, errors.New(strings.Join(b.Notes, "\n")), c.note)
	}
	twice := fixture.Must(readBuildings(t, inSUMO("60,10 60,0 50,0 50,10")))(t)
	fixture.Equal(t, "copies", twice.Dropped["duplicate"], 1)
}

func TestAnExportOfAWholeMapKeepsOnlyItsBuildings(t *testing.T) {
	feature := func(x int, kind, properties string) string {
		ring := fmt.Sprintf("[[%d, 0], [%d, 9], [%d, 0], [%[1]d, 0]]", x, x, x+9)
		if kind == "Polygon" {
			ring = "[" + ring + "]"
		}
		return fmt.Sprintf(`{"properties": {%s}, "geometry": {"type": %q, "coordinates": %s}}`+"\n", properties, kind, ring)
	}
	const marked, named = `"building": "yes"`, `"name": "a square"`
	houses := feature(0, "LineString", marked) + feature(10, "Polygon", marked)
	for content, want := range map[string]string{
		houses + feature(20, "Polygon", named):                        "2 map[not_a_building:1]",
		houses + feature(20, "Polygon", ""):                           "3 map[]",
		houses + feature(0, "Polygon", marked):                        "2 map[duplicate:1]",
		houses + feature(20, "LineString", named):                     "2 map[]",
		feature(20, "Polygon", named) + feature(30, "Polygon", named): "2 map[]",
	} {
		b := fixture.Must(readBuildings(t, content))(t)
		fixture.Equal(t, "buildings and what was dropped", fmt.Sprint(len(b.Outlines), b.Dropped), want)
	}
}

func TestWhatStandsInNobodysWayIsNoBuilding(t *testing.T) {
	const metro = `<way id="9"><nd ref="1"/><nd ref="-2"/><nd ref="3"/><nd ref="1"/>` +
		`<tag k="location" v="underground"/><tag k="building" v="yes"/></way>`
	for content, want := range map[string]int{
		strings.Replace(osmSample, "<!--more-->", metro, 1):                                             2,
		strings.Replace(sumoSample, "<!--more-->", `<poly type="building.no" shape="0,0 9,0 0,9"/>`, 1): 2,
		strings.Replace(geoJSONSample, `"amenity": "cafe"`, `"location": "underground"`, 1):             1,
	} {
		b := fixture.Must(readBuildings(t, content))(t)
		fixture.Equal(t, b.Format, len(b.Outlines), want)
	}
}

func TestAMapIsNoTrace(t *testing.T) {
	_, err := traceio.Read(t.Context(), []string{"-"}, traceio.Options{Stdin: strings.NewReader(osmSample)})
	fixture.Fails(t, err, "OpenStreetMap", "--buildings")
}

func TestWhatIsNoFileOfBuildings(t *testing.T) {
	pbf := pbfSample("DenseNodes")
	for _, c := range []struct {
		content, want string
		isOtherKind   bool
	}{
		{content: "", want: "it is empty", isOtherKind: true},
		{content: "id,lat,lon\n1,41,8\n", want: "give OpenStreetMap", isOtherKind: true},
		{content: "\x00\x01\x02\x03", want: "give OpenStreetMap", isOtherKind: true},
		{content: `<osm><node id="1" lat="41" lon="8"/></osm>`, want: "no outlines", isOtherKind: true},
		{content: `{"elements": [`, want: "cut off", isOtherKind: true},
		{content: geoJSONSample[:700], want: "cut off", isOtherKind: true},
		{content: osmSample[:700], want: "stdin:11: the file is cut off"},
		{content: strings.Replace(osmSample, "<!--more-->", "<remark> runtime error: Query timed out </remark>", 1), want: "stdin:21: the download is incomplete"},
		{content: "BZh61AY&SY\x00\x01", want: "bzip2; unpack it"},
		{content: pbf[:len(pbf)-9], want: "the PBF is cut off at block 2"},
		{content: pbf[:len(pbf)-9] + "123456789", want: "the PBF is corrupt at block 2"},
		{content: pbfSample("HistoricalInformation"), want: `the feature "HistoricalInformation"`},
		{content: `<shapes><poly type="park" shape="0,0 9,0 0,9"/></shapes>`, want: "marked as something other"},
		{content: `<shapes><poly shape="0,0"/></shapes>`, want: "every outline is broken"},
	} {
		_, err := readBuildings(t, c.content)
		fixture.Fails(t, err, c.want)
		fixture.Equal(t, c.want+": is of another kind", errors.Is(err, traceio.ErrNoBuildings), c.isOtherKind)
	}
}

// The counts are of the ways, relations and polygons that the files mark as buildings.
func TestRealBuildings(t *testing.T) {
	for name, want := range map[string]int{"porto-southwest.geojson": 4411, "paulista.osm.gz": 1399, "erlangen.poly.xml": 743} {
		b := fixture.Must(traceio.ReadBuildings(t.Context(), fixture.Path(t, "data/buildings/"+name), traceio.Options{}))(t)
		fixture.Equal(t, name, len(b.Outlines)+b.Dropped["broken_outline"], want)
		fixture.Equal(t, name+": hardly any is broken", b.Dropped["broken_outline"] <= 1, true)
	}
}

func FuzzBuildings(f *testing.F) {
	for _, sample := range []string{osmSample, overpassSample, pbfSample("DenseNodes"), geoJSONSample, sumoSample} {
		f.Add(sample)
	}
	f.Fuzz(func(t *testing.T, content string) {
		b, err := readBuildings(t, content)
		if err != nil {
			return
		}
		for _, ring := range slices.Concat(b.Outlines...) {
			fixture.Equal(t, "the ring is closed", ring.Closed(), true)
		}
	})
}
