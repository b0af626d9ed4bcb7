package clock

import (
	"fmt"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// A stamp is a time as one row gives it, without regard to the rows around it.
type stamp struct {
	at   geo.Seconds
	kind stampKind
}

type stampKind uint8

const (
	// certain stamps can mean only one instant.
	certain stampKind = iota
	// local stamps have a date and no offset, and so may be in the hour that comes twice.
	local
	// ofDay stamps have no date.
	ofDay
)

// stamp reads a time, whose date is nil unless it is in a field of its own.
func (r *Reader) stamp(field, date []byte) (stamp, error) {
	if date == nil {
		return r.stampOfField(field)
	}
	date = r.plainDate(date)
	x, isNumber := number.Parse(field, r.Mark)
	if !isNumber {
		return r.stampOfTexts(field, date)
	}

	sinceMidnight, err := r.stampOfNumber(x, field)
	if err != nil {
		return stamp{}, err
	}
	day, ok := ParseMoment(string(date))
	if !ok || !day.HasDate || sinceMidnight.at < 0 || sinceMidnight.at > 2*Day {
		return stamp{}, ledger.Damaged("%.40q and %.40q are not a date and a time of day", date, field)
	}
	return r.stampOfMoment(day.At(sinceMidnight.at), date)
}

// stampOfTexts joins a date and a time, either of which a database may have filled out with a blank other.
func (r *Reader) stampOfTexts(field, date []byte) (stamp, error) {
	day, isDate := ParseMoment(string(date))
	time, isTime := ParseMoment(string(field))
	if isDate && isTime && day.HasDate && day.OfDay == 0 && !time.HasDate && time.OfDay < Day {
		return r.stampOfMoment(day.At(time.OfDay), date)
	}
	return r.stampOfField(fmt.Appendf(nil, "%s %s", date, field))
}

// plainDate writes out a date that is a number: a spreadsheet's day, or digits such as 20240513.
func (r *Reader) plainDate(date []byte) []byte {
	if couldBeISO := len(date) > len("2006") && date[len("2006")] == '-'; couldBeISO {
		return date
	}
	x, isNumber := number.Parse(date, r.Mark)
	if !isNumber {
		return date
	}
	for _, form := range []Form{Days, YYYYMMDDHHMMSS} {
		if day, ok := form.Moment(x, date); ok && day.HasDate {
			return []byte(day.ISODate())
		}
	}
	return date
}

func (r *Reader) stampOfField(field []byte) (stamp, error) {
	if !startsWithISODate(field) {
		if x, isNumber := number.Parse(field, r.Mark); isNumber {
			return r.stampOfNumber(x, field)
		}
	}
	m, ok := ParseMoment(string(field))
	if !ok {
		return stamp{}, ledger.Damaged("%.40q is not a time such as 2024-05-13 10:00:00", field)
	}
	return r.stampOfMoment(m, field)
}

// stampOfNumber reads a field whose value is x.
func (r *Reader) stampOfNumber(x float64, field []byte) (stamp, error) {
	if r.Form == BySize {
		if m, isDate := fullCompactDate(field); isDate {
			return r.stampOfMoment(m, field)
		}
		at, err := r.Clock.bySize(x, field)
		return stamp{at: at}, err
	}
	if perSecond, counts := unitsPerSecond[r.Form]; counts {
		at := geo.Seconds(x / perSecond)
		r.Clock.Dated = r.Clock.Dated || at >= EarliestUnix
		return stamp{at: at}, nil
	}

	m, ok := r.Form.Moment(x, field)
	if !ok {
		return stamp{}, ledger.Damaged("%.40q is not a time in the form %s", field, r.Form)
	}
	return r.stampOfMoment(m, field)
}

// stampOfMoment places a moment, whose text is for messages.
func (r *Reader) stampOfMoment(m Moment, text []byte) (stamp, error) {
	if !m.HasDate {
		return stamp{at: m.OfDay, kind: ofDay}, nil
	}
	c := r.Clock
	if r.InUTC && !m.hasOffset {
		m.hasOffset = true
		m.offset = r.East
	}
	if m.hasUnknownZone && c.zoneFrom == nowhere {
		return stamp{}, ledger.Damaged("%.40q names a zone that could be one of several; give --timezone", text)
	}
	if err := c.orderDate(&m); err != nil {
		return stamp{}, fmt.Errorf("%.40q: %w", text, err)
	}
	if !m.valid() {
		return stamp{}, ledger.Damaged("%.40q is not a date", text)
	}
	c.learnZone(&m)
	c.Dated = true
	if m.hasOffset {
		return stamp{at: m.In(c.Zone), kind: certain}, nil
	}
	return stamp{at: m.In(c.Zone), kind: local}, nil
}

// startsWithISODate spares the usual date and time a slow failure as a number.
func startsWithISODate(field []byte) bool {
	return len(field) > len("2006-01-02") && field[len("2006")] == '-'
}
