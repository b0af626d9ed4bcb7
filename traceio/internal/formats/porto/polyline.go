package porto

import (
	"bytes"
	"strconv"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// appendPolyline appends the points of [[lon,lat],…].
func appendPolyline(points []geo.LatLon, polyline []byte) ([]geo.LatLon, error) {
	s := scanner{text: polyline}
	if !s.take('[') {
		return nil, badFrom(1)
	}
	for closed := s.take(']'); !closed; {
		p, ok := s.point()
		points = append(points, p)
		if !ok {
			return nil, badFrom(len(points))
		}
		if s.take(',') {
			continue
		}
		closed = s.take(']')
		if !closed {
			return nil, badFrom(len(points))
		}
	}
	if s.at < len(s.text) {
		return nil, badFrom(max(1, len(points)))
	}
	return points, nil
}

func badFrom(point int) error {
	return ledger.Damaged("the POLYLINE is not a list of [lon,lat] from its point %d on", point)
}

// A scanner reads a polyline from the front.
type scanner struct {
	text []byte
	at   int
}

// take reads any spaces and then c, and reports whether c was there.
func (s *scanner) take(c byte) bool {
	for s.at < len(s.text) && s.text[s.at] == ' ' {
		s.at++
	}
	found := s.at < len(s.text) && s.text[s.at] == c
	if found {
		s.at++
	}
	return found
}

// point reads [lon,lat].
func (s *scanner) point() (p geo.LatLon, ok bool) {
	if !s.take('[') {
		return p, false
	}
	p.Lon, ok = s.numberBefore(',')
	if !ok {
		return p, false
	}
	p.Lat, ok = s.numberBefore(']')
	return p, ok
}

// numberBefore reads a number and the byte that ends it.
func (s *scanner) numberBefore(end byte) (float64, bool) {
	rest := s.text[s.at:]
	x, length := number.ScanDecimal(rest)
	if isPlain := length > 0 && length < len(rest) && rest[length] == end; isPlain {
		s.at += length + 1
		return x, true
	}

	length = bytes.IndexByte(rest, end)
	if length < 0 {
		return 0, false
	}
	s.at += length + 1
	x, err := strconv.ParseFloat(string(bytes.TrimSpace(rest[:length])), 64)
	return x, err == nil
}
