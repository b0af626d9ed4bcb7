// Package walk finds the files behind paths, in folders, archives and standard
// input, and hands each to its format.
package walk

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// The path that stands for standard input, and its name in messages.
const stdinPath, stdinName = "-", "stdin"

// A Walker reads files into the layers of one reading.
type Walker struct {
	Formats format.List
	Reading *input.Reading
	// Stdin and Progress may be nil.
	Stdin    io.Reader
	Progress func(share float64)

	meter progressMeter
	// found is the names of the formats so far.
	found []string
	// labels are those that files have taken.
	labels map[string]bool
	// firstSkipped is why the first file that was passed over could not be read.
	firstSkipped error
	// passedOver is a folder that was not read, because there are files beside it.
	passedOver string
}

// Read reads all that the paths lead to, and returns the names of its formats, joined by "+".
func (w *Walker) Read(paths []string) (formats string, err error) {
	files, err := w.list(paths)
	if err != nil {
		return "", err
	}
	w.Reading.Several = len(files) > 1
	w.meter = progressMeter{report: w.Progress}
	filePaths := make([]string, len(files))
	for i, f := range files {
		w.meter.total += f.size
		filePaths[i] = f.path
	}

	for i, label := range w.takeLabels(filePaths) {
		source := input.Source{Reading: w.Reading, Name: files[i].path, Path: files[i].path, Label: label}
		err := w.readPath(source)
		if files[i].wasFound {
			err = w.skipIfUnreadable(err)
		}
		if err != nil {
			return "", err
		}
	}
	if len(w.found) == 0 && w.firstSkipped != nil {
		if w.passedOver != "" {
			return "", fmt.Errorf("%w; if the traces are in folders such as %s, name those", w.firstSkipped, w.passedOver)
		}
		return "", w.firstSkipped
	}
	return strings.Join(w.found, "+"), nil
}

func (w *Walker) noteFormat(name string) {
	if !slices.Contains(w.found, name) {
		w.found = append(w.found, name)
	}
}

// skipIfUnreadable counts a file of a folder or an archive that is no trace, such as
// a server's page of error among its polls. It returns any other error.
func (w *Walker) skipIfUnreadable(err error) error {
	isNoTrace := errors.Is(err, format.ErrUnrecognised) || errors.Is(err, text.ErrNotText)
	l := w.Reading.Ledger
	if !isNoTrace || l.IsStrict() {
		return err
	}
	w.firstSkipped = cmp.Or(w.firstSkipped, err)
	l.Drop(ledger.UnreadableFile)
	reason, _, _ := strings.Cut(err.Error(), "; ")
	l.Warn("%s, so the file was passed over; --strict stops at such a file", reason)
	return nil
}

func (w *Walker) readPath(source input.Source) error {
	if source.Path == stdinPath {
		if w.Stdin == nil {
			return errors.New("there is no standard input here; name a file")
		}
		return w.readStream(source.Inner(stdinName), w.Stdin, nil)
	}
	if f, root := w.formatOfFolder(source.Path); f != nil {
		return w.readFolder(source, f, os.DirFS(source.Path), root)
	}
	return w.readFile(source)
}

func (w *Walker) readFile(source input.Source) error {
	file, err := os.Open(source.Path)
	if err != nil {
		return err
	}
	defer file.Close()

	onDisk, magic := randomAccess(file)
	onDisk = w.meter.watchWhole(onDisk)
	switch {
	case isZip(magic):
		return w.readArchive(source, onDisk)
	case text.IsGzipped(magic):
		return w.readStream(source, w.meter.watch(file), nil)
	}
	return w.readStream(source, w.meter.watch(file), onDisk)
}

// randomAccess returns the content of a regular file and its first few bytes, or nil for a pipe or a device.
func randomAccess(file *os.File) (content *input.Whole, magic []byte) {
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return nil, nil
	}
	magic = make([]byte, len(zipMagic))
	count, _ := file.ReadAt(magic, 0) // an error comes again when the file is read
	return &input.Whole{ReaderAt: file, Size: info.Size()}, magic[:count]
}

// readStream reads one file, which may be packed. OnDisk is the same bytes if it is not, or else nil.
func (w *Walker) readStream(source input.Source, stream io.Reader, onDisk *input.Whole) error {
	content, err := text.Unpack(w.Reading.Context, stream)
	if err != nil {
		return fmt.Errorf("%s: %w", source.Name, err)
	}
	file := &input.Binary{Source: source, Content: content, OnDisk: onDisk}
	if magic, _ := content.Peek(len(zipMagic)); isZip(magic) {
		return w.readStreamedArchive(file)
	}
	if f, read := w.Formats.OfBinary(file); f != nil {
		w.noteFormat(f.Name)
		return file.ReadBytes(read)
	}
	return file.ReadText(w.readText)
}

func (w *Walker) readText(file *input.Text) error {
	if file.IsEmpty() {
		return w.readEmpty(file)
	}
	f, read, err := w.Formats.OfText(file)
	if err != nil {
		return err
	}
	w.noteFormat(f.Name)
	return read()
}

// readEmpty lets one of several files be empty.
func (w *Walker) readEmpty(file *input.Text) error {
	if !file.Several {
		return fmt.Errorf("%s: the file is empty; check that it was copied whole", file.Name)
	}
	file.Ledger.Note("%s is empty", file.Name)
	return nil
}
