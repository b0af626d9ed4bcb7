package nmea

import (
	"bytes"
	"math"
	"strconv"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// A report is what one sentence says.
type report struct {
	ofDay geo.Seconds
	// midnight is the Unix time at which its day began, if hasDate.
	midnight geo.Seconds
	place    geo.Point

	hasTime, hasDate bool
	// isFix is set for a sentence that is meant to give a place, and hasPlace if it does.
	isFix, hasPlace bool
}

// A layout gives the fields of a kind of sentence, or 0 for those that it lacks. The place takes four.
type layout struct {
	time, place, date int
	// status is the field that may say that there is no fix, by one of the letters of noFix.
	status int
	noFix  string
}

// layouts are by the three letters after the talker's two.
var layouts = map[string]layout{
	"RMC": {time: 1, status: 2, noFix: "V", place: 3, date: 9},
	"GGA": {time: 1, place: 2, status: 6, noFix: "0"},
	"GNS": {time: 1, place: 2, status: 6, noFix: "N"},
	"GLL": {place: 1, time: 5, status: 6, noFix: "V"},
	"ZDA": {time: 1, date: 2},
}

const nameLength = len("$GPRMC")

// findSentence returns the sentence in a line, after whatever a logger has put before it, if it is of a kind that is read.
func findSentence(line []byte) (sentence []byte, l layout, found bool) {
	start := bytes.LastIndexByte(line, '$')
	if start < 0 || len(line) <= start+nameLength || line[start+nameLength] != ',' || line[start+1] == 'P' {
		return nil, l, false // a P opens a maker's own
	}
	sentence = bytes.TrimSpace(line[start:])
	l, found = layouts[string(sentence[len("$GP"):nameLength])]
	return sentence, l, found
}

// checked returns what stands between the $ and the checksum, which is optional.
func checked(sentence []byte) ([]byte, error) {
	body, sum, hasSum := bytes.Cut(sentence[1:], []byte("*"))
	if !hasSum {
		return body, nil
	}
	var actual byte
	for _, c := range body {
		actual ^= c
	}
	stated, err := strconv.ParseUint(string(sum[:min(2, len(sum))]), 16, 8)
	if err != nil || byte(stated) != actual {
		return nil, ledger.Damaged("the sentence does not match its checksum")
	}
	return body, nil
}

func parse(sentence []byte, l layout) (r report, err error) {
	body, err := checked(sentence)
	if err != nil {
		return r, err
	}
	fields := bytes.Split(body, []byte(","))
	if len(fields) <= max(l.time, l.place+3, l.date, l.status) {
		return r, ledger.Damaged("the sentence has only %d fields", len(fields))
	}

	if field := fields[l.time]; len(field) > 0 {
		x, isNumber := number.Parse(field, number.DotMark)
		m, isTime := clock.HHMMSS.Moment(x, field)
		if !isNumber || !isTime {
			return r, ledger.Damaged("%.40q is not a time such as 123519", field)
		}
		r.ofDay = geo.Seconds(math.Round(1000*float64(m.OfDay)) / 1000)
		r.hasTime = true
	}

	r.isFix = l.place > 0
	status := fields[l.status]
	isLost := r.isFix && (len(fields[l.place]) == 0 || len(status) > 0 && len(bytes.Trim(status, l.noFix)) == 0)
	if isLost {
		return r, nil // its date, too, may be no more than the receiver's default
	}
	if r.isFix {
		r.place, err = parsePlace(fields[l.place:])
		r.hasPlace = true
	}
	if err == nil && l.date > 0 && len(fields[l.date]) > 0 {
		r.midnight, err = parseDate(fields[l.date:], r.isFix)
		r.hasDate = true
	}
	return r, err
}

// parsePlace reads ddmm.mmm, N or S, dddmm.mmm, and E or W.
func parsePlace(fields [][]byte) (p geo.Point, err error) {
	p.Y, err = parseAngle(fields[0], fields[1], "N", "S")
	if err != nil {
		return p, err
	}
	p.X, err = parseAngle(fields[2], fields[3], "E", "W")
	return p, err
}

func parseAngle(field, side []byte, positive, negative string) (float64, error) {
	x, ok := number.Parse(field, number.DotMark)
	degrees := math.Floor(x / 100)
	minutes := x - 100*degrees
	hasSide := string(side) == positive || string(side) == negative
	if !ok || x < 0 || minutes > 60 || !hasSide {
		return 0, ledger.Damaged("%.40q, %.10q is not degrees and minutes, and %s or %s", field, side, positive, negative)
	}
	if string(side) == negative {
		return -degrees - minutes/60, nil
	}
	return degrees + minutes/60, nil
}

// parseDate reads RMC's ddmmyy, or ZDA's three fields.
func parseDate(fields [][]byte, inOneField bool) (geo.Seconds, error) {
	text, form := string(fields[0]), "020106"
	if !inOneField {
		text, form = string(bytes.Join(fields[:min(3, len(fields))], []byte(","))), "2,1,2006"
	}
	date, err := time.Parse(form, text)
	if err != nil {
		return 0, ledger.Damaged("%.40q is not a date, day first", text)
	}
	return geo.Seconds(date.Unix()), nil
}
