package input

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
)

// A Source is one file or folder of a reading.
type Source struct {
	*Reading
	// Name is what messages call it.
	Name string
	// Path is that of the file or folder on disk that it is or lies in, or "-".
	Path string
	// Label names it in the IDs of nodes. It is its stem, with as much more as tells it from the other files.
	Label string
}

// Inner returns the source of something inside s, which shares its label.
func (s *Source) Inner(name string) Source {
	return Source{Reading: s.Reading, Name: name, Path: s.Path, Label: s.Label}
}

// Stem returns the name without its folder and extensions.
func (s *Source) Stem() string { return Stem(s.Name) }

// Stem returns the last part of a path without its extensions.
func Stem(path string) string {
	name := strings.TrimSuffix(filepath.Base(path), ".gz")
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// Settle deals with the result of reading one line or record, by its number.
// It counts a fault, and returns an error only if reading must stop.
func (s *Source) Settle(number int, err error) error { return s.Ledger.Settle(s.Name, number, err) }

// UseUnits says what X and Y are in. The user's word settles units that are unlabelled.
func (s *Source) UseUnits(units gather.Units) error {
	if units == gather.Unlabelled && s.Given.Units != gather.NoUnits {
		units = s.Given.Units
	}
	if units == s.Given.Units {
		s.Heed(UnitsOption)
	}
	agreed := s.Store.Survey.Use(units)
	if !agreed {
		return fmt.Errorf("%s: files in degrees and files in metres have no common origin; read them apart", s.Path)
	}
	return nil
}

// UseHeights says that Z is a true height above the ground, even beside degrees.
func (s *Source) UseHeights() { s.Store.Survey.HasHeights = true }

// UseUnixTimes says that the times are seconds since 1970, so that a window can have
// a date and a zone. A format whose times go through the Clock has no need to.
func (s *Source) UseUnixTimes() { s.Clock.Dated = true }

// LocalNode returns the node with an ID that means nothing outside its file, and makes it if it is new.
func (s *Source) LocalNode(id []byte, kind gather.Kind) (*gather.Node, error) {
	if s.Several && len(id) > 0 {
		id = fmt.Appendf(nil, "%s/%s", s.Label, id)
	}
	return s.Store.Node(id, kind)
}

// AddPlace adds a node that stands still, and has no time.
func (s *Source) AddPlace(id []byte, p geo.Point) error {
	n, err := s.LocalNode(id, gather.Placed)
	if err != nil {
		return err
	}
	return s.Store.AddPlace(n, id, p)
}
