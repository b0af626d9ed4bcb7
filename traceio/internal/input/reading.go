// Package input is what a format is given to read: a text file, a binary file
// or a folder, each with the layers that its content goes into.
package input

import (
	"context"
	"errors"
	"fmt"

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
}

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
}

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
	r.Store.SortByID()
	return nil
}

func (r *Reading) emptyError() error {
	if fault := r.Ledger.FirstFault; fault != nil {
		return fmt.Errorf("no row could be read; the first fault is %w; check --format and --columns", fault)
	}
	return fmt.Errorf("it holds nothing with a time and a node (left out: %v); check that this is the right file",
		r.Ledger.Dropped)
}
