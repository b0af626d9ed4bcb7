// Package input is what a format is given to read: a text file, a binary file
// or a folder, each with the layers that its content goes into.
package input

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/window"
)

// Given is what the user has said about the files. Whatever is zero is left to their content.
type Given struct {
	Format   string
	Columns  column.Choices
	Units    gather.Units
	Encoding string
	TimeForm clock.Form
	// RouteTypes picks among a timetable's routes, as the user wrote it.
	RouteTypes   string
	NamesAreURLs bool
}

// An Option is the key of something in [Given] that only some files have a use for.
type Option string

// The options.
const (
	ColumnsOption    Option = "columns"
	UnitsOption      Option = "units"
	EncodingOption   Option = "encoding"
	TimeFormOption   Option = "time_form"
	RouteTypesOption Option = "route_types"
)

// A Reading is the layers that the files of one trace share.
type Reading struct {
	Context context.Context
	Given   Given
	// Several is set if there is more than one file.
	Several bool

	Clock  *clock.Clock
	Window *window.Window
	Ledger *ledger.Ledger
	Store  *gather.Store

	heeded []Option
}

// Heed records that a file has had a use for an option, whether or not it was given.
func (r *Reading) Heed(o Option) {
	if !r.Heeded(o) {
		r.heeded = append(r.heeded, o)
	}
}

// Heeded reports whether any file has had a use for an option.
func (r *Reading) Heeded(o Option) bool { return slices.Contains(r.heeded, o) }

// NothingRead reports whether there has yet to be a sound row.
func (r *Reading) NothingRead() bool { return !r.Window.SawTimes() && r.Store.Held() == 0 }

// Close settles the window and the order of the nodes, once every file has been read.
func (r *Reading) Close() error {
	if len(r.Store.Nodes) == 0 || r.NothingRead() {
		return r.emptyError()
	}
	r.Window.Close()
	if r.Window.From >= r.Window.To {
		return errors.New("the window ends before it starts; make --to later than --from")
	}
	r.Store.DropStrays()
	r.Store.SortByID()
	return nil
}

func (r *Reading) emptyError() error {
	if fault := r.Ledger.FirstFault; fault != nil {
		return fmt.Errorf("no row could be read; the first fault is %w; check --format and --columns", fault)
	}
	if len(r.Ledger.Dropped) > 0 {
		return fmt.Errorf("every row was left out (%s); check that this is the right file", text.Tally(r.Ledger.Dropped))
	}
	return errors.New("it has no rows of data; check that it is the right file, and was saved whole")
}
