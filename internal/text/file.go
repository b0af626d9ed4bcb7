// Package text is the one layer between files and everything that reads or
// prints them: packing, encodings and line ends on the way in, and escaping on
// the way out.
package text

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/transform"
)

// MaxLine is the limit on the length of a line of any input.
const MaxLine = 16 << 20

const (
	firstBufferSize = 64 << 10
	byteOrderMark   = "\ufeff"
	// Old tools end a file with Ctrl-Z, and some pad it with zeros.
	endPadding = "\x1a\x00"
)

// A File is an input as UTF-8, whatever it was packed or encoded in.
type File struct {
	// Name is what messages call the file.
	Name string
	// Number is the number of the line last returned, from 1.
	Number int
	// Unterminated is set once a last line without a line end has been returned.
	Unterminated bool
	// IsWide is set if the file is in UTF-16 or UTF-32, so that no encoding could be named for it.
	IsWide bool

	source io.Reader
	repair *repairer
	// buffer[start:end] is what has been decoded and not yet returned.
	buffer     []byte
	start, end int
	// nextLF and nextCR are where the search for each line end has got to.
	nextLF, nextCR int
	err            error
}

// New reads unpacked content as text. The encoding is a name such as
// "windows-1250", or "" to go by the content.
func New(name string, content *bufio.Reader, encoding string) (*File, error) {
	head, _ := content.Peek(headSize) // an error comes again when it is decoded
	isWide := wideEncoding(head) != nil
	decoded, err := decode(content, encoding)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	repair := new(repairer)
	f := &File{
		Name:   name,
		IsWide: isWide,
		source: transform.NewReader(decoded, repair),
		repair: repair,
		buffer: make([]byte, firstBufferSize),
	}
	if string(f.Peek(len(byteOrderMark))) == byteOrderMark {
		f.start = len(byteOrderMark)
	}
	return f, nil
}

// Guessed reports whether bytes that were not UTF-8 have been read as Windows-1252.
func (f *File) Guessed() bool { return f.repair.used }

// Err returns the error that stopped the reading, if any.
func (f *File) Err() error {
	if f.err == nil || errors.Is(f.err, io.EOF) {
		return nil
	}
	return fmt.Errorf("%s:%d: %w", f.Name, f.Number+1, Explain(f.err))
}

// fill reads more, and reports whether there was any.
func (f *File) fill() bool {
	if f.err != nil {
		return false
	}
	if f.end == len(f.buffer) {
		f.makeRoom()
	}
	var n int
	for n == 0 && f.err == nil {
		n, f.err = f.source.Read(f.buffer[f.end:])
	}
	f.end += n
	return n > 0
}

// makeRoom moves the unread bytes to the front of the buffer, which it doubles if they fill most of it.
func (f *File) makeRoom() {
	if f.start < len(f.buffer)/2 {
		f.buffer = append(f.buffer, make([]byte, len(f.buffer))...)
	}
	copy(f.buffer, f.buffer[f.start:f.end])
	f.end -= f.start
	f.nextLF -= f.start
	f.nextCR -= f.start
	f.start = 0
}

// Peek returns up to n unread bytes. It spoils the line last returned.
func (f *File) Peek(n int) []byte {
	for f.end-f.start < n {
		if !f.fill() {
			break
		}
	}
	return f.buffer[f.start:min(f.end, f.start+n)]
}

// Read makes the file an io.Reader, for formats that are not made of lines.
func (f *File) Read(p []byte) (int, error) {
	if f.start == f.end {
		if !f.fill() {
			return 0, Explain(f.err)
		}
	}
	n := copy(p, f.buffer[f.start:f.end])
	f.start += n
	return n, nil
}

// Line returns the next line without its end, which may be LF, CRLF or CR. It
// is valid until the next call. After false, see [File.Err].
func (f *File) Line() ([]byte, bool) {
	stop := f.findLineEnd()
	if stop-f.start > MaxLine {
		f.err = fmt.Errorf("the line is longer than the limit of %d MiB; check that this is the right file", MaxLine>>20)
		f.start = f.end
		return nil, false
	}
	if stop == f.end {
		return f.lastLine()
	}

	line := f.buffer[f.start:stop]
	f.start = stop + 1
	isCRLF := stop == f.nextCR && f.start == f.nextLF && f.start < f.end
	if isCRLF {
		f.start++
	}
	f.Number++
	return line, true
}

// lastLine returns what follows the last line end, if that is a line.
func (f *File) lastLine() ([]byte, bool) {
	line := bytes.TrimRight(f.buffer[f.start:f.end], endPadding)
	f.start = f.end
	if len(bytes.TrimSpace(line)) == 0 || f.Err() != nil {
		return nil, false
	}
	f.Unterminated = true
	f.Number++
	return line, true
}

// findLineEnd reads on until it has a line end, the end of the file or too long a line, and returns that place.
func (f *File) findLineEnd() int {
	more := true
	for {
		f.nextLF = f.find('\n', f.nextLF)
		f.nextCR = f.find('\r', f.nextCR)
		stop := min(f.nextLF, f.nextCR)

		// A CR may yet be followed by LF.
		undecided := stop == f.end || stop == f.nextCR && stop+1 == f.end
		if !undecided || !more || stop-f.start > MaxLine {
			return stop
		}
		more = f.fill()
	}
}

// find returns the place of the next c, or f.end. From is where the last search stopped.
func (f *File) find(c byte, from int) int {
	from = max(from, f.start)
	if i := bytes.IndexByte(f.buffer[from:f.end], c); i >= 0 {
		return from + i
	}
	return f.end
}
