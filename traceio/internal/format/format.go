// Package format says what a format brings: its name, a recogniser and a
// reader for each form that it comes in, and perhaps a writer.
//
// A reader puts what it finds into the layers of its input. It returns an
// error only if reading must stop, and settles the fault of a single row.
package format

import (
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/output"
	"github.com/ndnroam/ndnroam/traceio/internal/table"
)

// A Format is one kind of trace.
type Format struct {
	// Name is what --format calls it.
	Name string

	// These are the forms that it comes in, in the order in which they are
	// tried. Most formats have one, and leave the rest nil.
	Folder *Folder
	Binary *Binary
	Text   *Text
	Table  *Table

	// Writer is nil for a format that is only read.
	Writer *Writer
}

// A Folder is the form of files that make sense only together, on disk or in a
// zip file. Files that can be read one by one need none.
type Folder struct {
	// Noun is what messages call one, such as "a GTFS feed".
	Noun string
	// Depth is the number of levels of a folder on disk that Recognise needs
	// to see: 1 for the folder's own entries. An archive is listed whole.
	Depth int
	// Recognise looks at the paths in a folder or archive, which are written
	// with slashes. It returns the folder that Read is given, "." for the top.
	Recognise func(paths []string) (root string, found bool)
	// CheckArchive, if set, may refuse an archive that no format has recognised,
	// because it is one of this format with a part missing. Named is set if the user has said that it is.
	CheckArchive func(paths []string, named bool) error
	Read         func(*input.Folder) error
}

// A Binary is the form of a file that is not text.
type Binary struct {
	// Recognise looks at the first bytes of the unpacked file. See [input.Binary.Start].
	Recognise func(start []byte) bool
	// Read must refuse a file that is not of the format: --format may bring it one that Recognise has not passed.
	Read func(*input.Binary) error
	// Records is in place of Read, for a format that holds a table of any kind.
	Records func(*input.Binary) table.Records
}

// A Text is the form of a text file with a syntax of its own.
type Text struct {
	Clues []Clue
	Read  func(*input.Text) error
	// Records is in place of Read, for a format that holds a table of any kind.
	Records func(*input.Text) table.Records
}

// A Clue is something in the head of a text file that points to a format.
type Clue struct {
	Strength Strength
	Found    func(*input.Head) bool
}

// A Strength settles a file that has the clues of several formats. The
// strongest wins, and among equals the first in the [List].
type Strength int

const (
	// Shape is no more than how many numbers the lines have.
	Shape Strength = iota
	// Preamble is a first line of a set shape, which the next bears out.
	Preamble
	// Keyword is a word in its set place, which another file could have by chance.
	Keyword
	// Syntax is a piece of the format's own language, anywhere in the head.
	Syntax
	// Opening is the way that every document of the format begins.
	Opening
	// Schema tells a format from others that open in the same way, and claim every such file.
	Schema

	strongest = Schema
)

// A Table is the form of rows and columns. Text is taken for a table if it has no format's clue.
type Table struct {
	// Fits reports whether a table has the columns that Read needs. The first in the [List] that fits is taken.
	Fits func(column.Roles) bool
	// LastResort puts the format after all others that fit.
	LastResort bool
	// OnlyByName keeps the format for when the user names it, since nothing in a file tells it from others.
	OnlyByName bool
	// BareColumns, if set, are the first columns of a table without headings, when the user names the format.
	BareColumns []column.Role
	Read        func(*table.Table) error
}

// A Writer writes tracks in a format.
type Writer struct {
	// Name is what --as calls it.
	Name  string
	Write func(*output.Writer) error
}
