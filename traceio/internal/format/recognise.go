package format

import (
	"errors"
	"fmt"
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

// OfBinary returns the format of a file, or nil for one that is to be read as text.
func (l List) OfBinary(file *input.Binary) *Format {
	if named := l.Named(file.Given.Format); named != nil {
		if named.Binary == nil {
			return nil
		}
		mayBeText := named.Text != nil || named.Table != nil
		if mayBeText && !named.Binary.Recognise(file.Start()) {
			return nil
		}
		return named
	}
	for _, f := range l {
		if f.Binary != nil && f.Binary.Recognise(file.Start()) {
			return f
		}
	}
	return nil
}

// OfText returns the format of a text file, and the function that reads it.
func (l List) OfText(file *input.Text) (f *Format, read func() error, err error) {
	f = l.Named(file.Given.Format)
	knownToBeTable := len(file.Given.Columns) > 0
	if f == nil && !knownToBeTable {
		f = l.byClues(file.Head())
	}
	switch {
	case f == nil:
		return l.ofTable(file)
	case f.Text != nil:
		return f, func() error { return f.Text.Read(file) }, nil
	case f.Table != nil:
		return l.ofTable(file)
	}
	return nil, nil, fmt.Errorf("%s: %s is a folder or a zip file; give the path of that", file.Name, f.Folder.Noun)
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
	candidates := l
	var bareColumns []column.Role
	if named := l.Named(file.Given.Format); named != nil {
		candidates = List{named}
		bareColumns = named.Table.BareColumns
	}

	t, err := table.Recognise(file, table.Wanted{FormatOf: candidates.byColumns, BareColumns: bareColumns})
	if errors.Is(err, table.ErrNoTable) {
		return nil, nil, fmt.Errorf("%s:1: the format is not recognised; "+
			"name a table's columns with --columns, or give --format, one of %s",
			file.Name, strings.Join(l.Names(), ", "))
	}
	if err != nil {
		return nil, nil, err
	}
	f = l.Named(t.Format)
	return f, func() error { return f.Table.Read(t) }, nil
}

// byColumns returns the name of the format that has these columns, or "".
func (l List) byColumns(roles column.Roles) string {
	lastResort := ""
	for _, f := range l {
		if f.Table == nil || !f.Table.Fits(roles) {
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
