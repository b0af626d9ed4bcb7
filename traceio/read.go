package traceio

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/text"
)

// Read reads files into one trace. A path may be a folder, for a GTFS feed or
// for all the files in it, and "-" is [Options.Stdin]. In GPS tables one ID is
// one node across all the files.
func Read(ctx context.Context, paths []string, o Options) (*Trace, error) {
	if err := settings.Complete(&o); err != nil {
		return nil, err
	}
	r := &reader{ctx: ctx, Options: o, byID: map[string]*node{}, trace: &Trace{Dropped: map[string]int{}}}
	var err error
	if r.chosen, err = parseColumns(o.Columns); err != nil {
		return nil, err
	}
	if r.clock, err = newClock(o); err != nil {
		return nil, err
	}
	if r.window, err = newWindow(o, r.clock); err != nil {
		return nil, err
	}
	files, err := r.list(paths)
	if err != nil {
		return nil, err
	}
	r.several = len(files) > 1
	for _, path := range files {
		if err := r.readPath(path); err != nil {
			return nil, err
		}
	}
	label := paths[0]
	if len(paths) > 1 {
		label += " and the rest"
	}
	if err := r.finish(); err != nil {
		return nil, fmt.Errorf("%s: %w", label, err)
	}
	return r.trace, nil
}

// A reader gathers what the files of one Read hold.
type reader struct {
	Options
	ctx    context.Context
	trace  *Trace
	chosen map[role]string
	clock  *clock
	window *window

	path    string
	file    *text.File
	several bool
	// bytesRead and bytesInAll measure progress.
	bytesRead, bytesInAll int64

	units  units
	nodes  []*node
	byID   map[string]*node
	last   *node
	kept   int // points held now
	pruned int // points held after the last pruning
	links  []linkEvent

	// These tell a receiver's 0°, 0° for "no fix" from a trace that really is there.
	sawZero, nearZero bool
	somewhere         geo.LatLon // away from zero

	damage     int
	firstFault error
}

func isFeed(folder string) bool {
	entries, _ := os.ReadDir(folder)
	return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return feedFileName(e.Name()) == "stop_times.txt" })
}

// list replaces each plain folder by the files in it.
func (r *reader) list(paths []string) ([]string, error) {
	var files []string
	for _, path := range paths {
		info, err := os.Stat(path)
		switch {
		case path == "-":
			files = append(files, path)
		case err != nil:
			return nil, fmt.Errorf("%s: %w; check the path", path, errors.Unwrap(err))
		case !info.IsDir() || isFeed(path):
			files = append(files, path)
			r.bytesInAll += info.Size()
		default:
			entries, err := os.ReadDir(path)
			if err != nil {
				return nil, err
			}
			for _, e := range entries {
				if info, err := e.Info(); err == nil && !e.IsDir() && !isAside(e.Name()) {
					files = append(files, filepath.Join(path, e.Name()))
					r.bytesInAll += info.Size()
				}
			}
		}
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("no file to read in %q; name one, or - for standard input", paths)
	}
	return files, nil
}

// isAside reports whether a file in a folder or archive is not one of its traces.
func isAside(name string) bool {
	name = strings.ToLower(name)
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "_") || strings.HasPrefix(name, "readme") || strings.HasSuffix(name, "params")
}

type progressReader struct {
	io.Reader
	r *reader
}

func (p progressReader) Read(b []byte) (int, error) {
	n, err := p.Reader.Read(b)
	const every = 1 << 20
	before := p.r.bytesRead
	if p.r.bytesRead += int64(n); p.r.Progress != nil && before/every != p.r.bytesRead/every {
		p.r.Progress(min(1, float64(p.r.bytesRead)/float64(max(1, p.r.bytesInAll))))
	}
	return n, err
}

func (r *reader) readPath(path string) error {
	if r.path = path; path == "-" {
		if r.Stdin == nil {
			return errors.New("there is no standard input here; name a file")
		}
		return r.readStream("stdin", r.Stdin)
	}
	if isFeed(path) {
		return r.readFeed(path, os.DirFS(path))
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		var magic [4]byte
		if _, err := file.ReadAt(magic[:], 0); err == nil && string(magic[:]) == zipMagic {
			return r.readArchive(path, file, info.Size())
		}
	}
	return r.readStream(path, progressReader{file, r})
}

func (r *reader) readStream(name string, source io.Reader) error {
	content, err := text.Unpack(r.ctx, source)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if magic, _ := content.Peek(4); string(magic) == zipMagic {
		return r.readStreamedArchive(name, content)
	}
	return r.readText(name, content, func() error {
		format, read, err := r.recognise()
		if err != nil {
			return err
		}
		r.noteFormat(format)
		return read()
	})
}

// readText runs read on a text file, and then says what the text layer noticed.
func (r *reader) readText(name string, content *bufio.Reader, read func() error) (err error) {
	if r.file, err = text.New(name, content, r.Encoding); err != nil {
		return err
	}
	if err := read(); err != nil || r.file.Err() != nil {
		return cmp.Or(r.file.Err(), err)
	}
	if r.file.Guessed() {
		r.note("%s is not UTF-8, so it was read as Windows-1252; --encoding names another code page", name)
	}
	if r.file.Unterminated {
		r.note("%s:%d: the last line has no line end, so the file may be cut off", name, r.file.Number)
	}
	return nil
}

func (r *reader) noteFormat(format string) {
	if !slices.Contains(strings.Split(r.trace.Format, "+"), format) {
		r.trace.Format = strings.TrimPrefix(r.trace.Format+"+"+format, "+")
	}
}

// stem is the name of the file being read, without its folder and extensions.
func (r *reader) stem() string {
	name := strings.TrimSuffix(filepath.Base(r.file.Name), ".gz")
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// sidecar returns a number from a file of settings beside the one being read.
// It is the word after key on a line of the file whose name ends as given.
func (r *reader) sidecar(ending, key string) (geo.Seconds, bool) {
	file, err := os.Open(filepath.Join(filepath.Dir(r.path), r.stem()+ending))
	if err != nil {
		return 0, false
	}
	defer file.Close()
	lines, err := text.New(ending, bufio.NewReader(io.LimitReader(file, 1<<20)), "")
	for err == nil {
		line, more := lines.Line()
		if !more {
			break
		}
		if value, found := bytes.CutPrefix(line, []byte(key)); found {
			x, ok := parseNumber(bytes.Trim(value, " \t="), eitherMark)
			return geo.Seconds(x), ok && x > 0
		}
	}
	return 0, false
}
