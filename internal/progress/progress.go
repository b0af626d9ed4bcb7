// Package progress lets long work tell whoever is waiting how far it has got.
// The listener travels in the context, as a trace does in net/http/httptrace,
// so that the layers between need know nothing of it.
package progress

import (
	"context"
	"fmt"
)

// A Listener may be called from several goroutines at once.
type Listener interface {
	// Begin starts a task. Show is told the share done, as often as the work likes.
	Begin(doing string) (show func(share float64), end func())
	// Note is for a change of plan that does not alter the results.
	Note(line string)
}

type listenerKey struct{}

// WithListener returns a context whose work is told to a listener.
func WithListener(ctx context.Context, l Listener) context.Context {
	return context.WithValue(ctx, listenerKey{}, l)
}

func listenerOf(ctx context.Context) Listener {
	if l, found := ctx.Value(listenerKey{}).(Listener); found {
		return l
	}
	return nobody{}
}

// Begin is [Listener.Begin] for the context's listener, if it has one.
func Begin(ctx context.Context, doing string) (show func(share float64), end func()) {
	return listenerOf(ctx).Begin(doing)
}

// Notef is [Listener.Note] for the context's listener, if it has one.
func Notef(ctx context.Context, format string, args ...any) {
	listenerOf(ctx).Note(fmt.Sprintf(format, args...))
}

// Part returns the show of a step that takes the whole from one share to another.
func Part(show func(share float64), from, to float64) func(share float64) {
	return func(share float64) { show(from*(1-share) + to*share) }
}

// Renamed returns a context whose tasks go by another name.
func Renamed(ctx context.Context, doing string) context.Context {
	return WithListener(ctx, renamer{Listener: listenerOf(ctx), doing: doing})
}

type renamer struct {
	Listener
	doing string
}

func (r renamer) Begin(string) (show func(float64), end func()) { return r.Listener.Begin(r.doing) }

type nobody struct{}

func (nobody) Begin(string) (show func(float64), end func()) { return func(float64) {}, func() {} }

func (nobody) Note(string) {}
