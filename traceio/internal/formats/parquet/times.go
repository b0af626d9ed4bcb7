package parquet

import (
	"encoding/binary"
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go/deprecated"
	meta "github.com/parquet-go/parquet-go/format"
)

const (
	utcLayout   = time.RFC3339Nano
	localLayout = "2006-01-02T15:04:05.999999999"
	ofDayLayout = "15:04:05.999999999"
	day         = 24 * time.Hour
)

// timeRendererOf returns nil for a column of integers that are not times.
func timeRendererOf(e *meta.SchemaElement) renderer {
	switch logical := e.LogicalType.Value.(type) {
	case *meta.TimestampType:
		if logical.IsAdjustedToUTC {
			return timeRenderer(unitOf(logical.Unit), utcLayout)
		}
		return timeRenderer(unitOf(logical.Unit), localLayout)
	case *meta.TimeType:
		return timeRenderer(unitOf(logical.Unit), ofDayLayout)
	case *meta.DateType:
		return timeRenderer(day, time.DateOnly)
	}
	if !e.ConvertedType.Valid {
		return nil
	}

	switch e.ConvertedType.V {
	case deprecated.TimestampMillis:
		return timeRenderer(time.Millisecond, utcLayout)
	case deprecated.TimestampMicros:
		return timeRenderer(time.Microsecond, utcLayout)
	case deprecated.TimeMillis:
		return timeRenderer(time.Millisecond, ofDayLayout)
	case deprecated.TimeMicros:
		return timeRenderer(time.Microsecond, ofDayLayout)
	case deprecated.Date:
		return timeRenderer(day, time.DateOnly)
	}
	return nil
}

func unitOf(unit meta.TimeUnit) time.Duration {
	switch unit.Value.(type) {
	case *meta.MilliSeconds:
		return time.Millisecond
	case *meta.MicroSeconds:
		return time.Microsecond
	}
	return time.Nanosecond
}

// timeRenderer writes a count of units since 1970, or since midnight.
func timeRenderer(unit time.Duration, layout string) renderer {
	return func(text, value []byte) []byte { return sinceEpoch(signed(value), unit).AppendFormat(text, layout) }
}

func sinceEpoch(count int64, unit time.Duration) time.Time {
	if unit >= time.Second {
		return time.Unix(count*int64(unit/time.Second), 0).UTC()
	}
	perSecond := int64(time.Second / unit)
	return time.Unix(count/perSecond, count%perSecond*int64(unit)).UTC()
}

// appendInt96 writes the timestamp of Spark and Impala: nanoseconds of the day, and then a Julian day.
func appendInt96(text, value []byte) []byte {
	const julianDayOf1970 = 2_440_588
	days := int64(binary.LittleEndian.Uint32(value[8:])) - julianDayOf1970
	return sinceEpoch(days, day).Add(time.Duration(signed(value[:8]))).AppendFormat(text, utcLayout)
}

// renderDurations has the columns that pandas calls timedelta64 written in seconds. To Parquet they are bare integers.
func renderDurations(columns []column, notes []keyValue) {
	var pandas struct {
		Columns []struct {
			Name string `json:"field_name"`
			Type string `json:"numpy_type"`
		} `json:"columns"`
	}
	at := slices.IndexFunc(notes, func(note keyValue) bool { return note.Key == "pandas" })
	if at < 0 || json.Unmarshal([]byte(notes[at].Value), &pandas) != nil {
		return
	}
	units := map[string]time.Duration{}
	for _, c := range pandas.Columns {
		if unit, isDuration := strings.CutPrefix(c.Type, "timedelta64["); isDuration {
			units[c.Name], _ = time.ParseDuration("1" + strings.TrimSuffix(unit, "]"))
		}
	}
	for i := range columns {
		if unit := units[columns[i].name]; unit > 0 && columns[i].kind == meta.Int64 {
			columns[i].render = func(text, value []byte) []byte {
				return strconv.AppendFloat(text, float64(signed(value))*float64(unit)/float64(time.Second), 'f', -1, 64)
			}
		}
	}
}
