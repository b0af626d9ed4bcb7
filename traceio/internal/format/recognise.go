package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/table"
)

// OfFolder returns the format of a folder or archive and the folder in it to
// read, or nil for files that are read one by one. The format that the user
// has named, if any, goes first. PathsTo lists the content to a depth.
func (l List) OfFolder(pathsTo func(depth int) []string, named string) (f *Format, root string) {
	candidates := l
	if first := l.Named(named); first != nil {
		candidates = append(List{first}, l...)
	}
	for _, f := range candidates {
		if f.Folder == nil {
			continue
		}
		if root, found := f.Folder.Recognise(pathsTo(f.Folder.Depth)); found {
			return f, root
		}
	}
	return nil, ""
}

// CheckArchive returns an error if an archive that has no format is an incomplete one of some format.
func (l List) CheckArchive(paths []string, named string) error {
	for _, f := range l {
		if f.Folder == nil || f.Folder.CheckArchive == nil {
			continue
		}
		if err := f.Folder.CheckArchive(paths, f.Name == named); err != nil {
			return err
		}
	}
	return nil
}

// ErrUnrecognised means that a text file is in no format that is known.
var ErrUnrecognised = errors.New("the format is not recognised")

// OfBinary returns the format of a file and the function that reads it, or nil for one that is to be read as text.
func (l List) OfBinary(file *input.Binary) (f *Format, read func(*input.Binary) error) {
	f = l.binaryFormat(file)
	switch {
	case f == nil:
		return nil, nil
	case f.Binary.Records == nil:
		return f, f.Binary.Read
	}
	return f, func(file *input.Binary) error { return l.readRecords(file.Source, f.Binary.Records(file)) }
}

func (l List) binaryFormat(file *input.Binary) *Format {
	named := l.Named(file.Given.Format)
	if named != nil && named.Binary != nil {
		mayBeText := named.Text != nil || named.Table != nil
		if mayBeText && !named.Binary.Recognise(file.Start()) {
			return nil
		}
		return named
	}
	for _, f := range l {
		if f.Binary == nil {
			continue
		}
		isAllowed := named == nil || named.Table != nil && f.Binary.Records != nil
		if isAllowed && f.Binary.Recognise(file.Start()) {
			return f
		}
	}
	return nil
}

// OfText returns the format of a text file, and the function that reads it.
func (l List) OfText(file *input.Text) (f *Format, read func() error, err error) {
	named := l.Named(file.Given.Format)
	switch {
	case named == nil && len(file.Given.Columns) == 0:
		f = l.byClues(file.Head())
	case named == nil || named.Text == nil && named.Table != nil:
		f = l.holdingTables().byClues(file.Head())
	default:
		f = named
	}

	switch {
	case f == nil:
		return l.ofTable(file)
	case f.Text == nil:
		return nil, nil, fmt.Errorf("%s: %s is a folder or a zip file; give the path of that", file.Name, f.Folder.Noun)
	case f.Text.Records != nil:
		return f, func() error { return l.readRecords(file.Source, f.Text.Records(file)) }, nil
	}
	return f, func() error { return f.Text.Read(file) }, nil
}

// holdingTables returns the text formats whose content is records.
func (l List) holdingTables() List {
	return slices.DeleteFunc(slices.Clone(l), func(f *Format) bool { return f.Text == nil || f.Text.Records == nil })
}

// byClues returns the format with the strongest clue in a head, or nil.
func (l List) byClues(head *input.Head) *Format {
	for strength := strongest; strength >= Shape; strength-- {
		for _, f := range l {
			if f.Text != nil && f.Text.hasClue(head, strength) {
				return f
			}
		}
	}
	return nil
}

func (t *Text) hasClue(head *input.Head, strength Strength) bool {
	for _, clue := range t.Clues {
		if clue.Strength == strength && clue.Found(head) {
			return true
		}
	}
	return false
}

func (l List) ofTable(file *input.Text) (f *Format, read func() error, err error) {
	if head := file.Head(); head.OpensWith("<") && head.Contains("<osm ") {
		return nil, nil, fmt.Errorf("%s:1: %w, since it is a map from OpenStreetMap and has no tracks; give it with --buildings",
			file.Name, ErrUnrecognised)
	}
	t, err := table.Recognise(file, l.wanted(file.Given))
	if errors.Is(err, table.ErrNoTable) {
		return nil, nil, fmt.Errorf("%s:1: %w; name a table's columns with --columns, or give --format, one of %s",
			file.Name, ErrUnrecognised, strings.Join(l.Names(), ", "))
	}
	if err != nil {
		return nil, nil, err
	}
	f = l.Named(t.Format)
	return f, func() error { return f.Table.Read(t) }, nil
}

func (l List) readRecords(source input.Source, records table.Records) error {
	read := func(t *table.Table) error { return l.Named(t.Format).Table.Read(t) }
	return table.OfRecords(source, records, l.wanted(source.Given), read)
}

// wanted returns the kind of table that the user has named, or else all that their columns can show.
func (l List) wanted(given input.Given) table.Wanted {
	if named := l.Named(given.Format); named != nil && named.Table != nil {
		return table.Wanted{FormatOf: List{named}.byColumns, BareColumns: named.Table.BareColumns}
	}
	candidates := slices.DeleteFunc(slices.Clone(l), func(f *Format) bool { return f.Table == nil || f.Table.OnlyByName })
	return table.Wanted{FormatOf: candidates.byColumns}
}

// byColumns returns the name of the format that has these columns, or "".
func (l List) byColumns(roles column.Roles) string {
	lastResort := ""
	for _, f := range l {
		if !f.Table.Fits(roles) {
			continue
		}
		if !f.Table.LastResort {
			return f.Name
		}
		if lastResort == "" {
			lastResort = f.Name
		}
	}
	return lastResort
}
