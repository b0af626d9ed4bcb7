// Package text is the one layer between files and everything that reads or
// prints them: packing, encodings and line ends on the way in, and escaping on
// the way out.
package text

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/flate"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/transform"
)

// The limits on any input.
const (
	MaxLine     = 16 << 20
	MaxUnpacked = 32 << 30
	// Text seldom packs better than 50 to 1; deflate stops near 1,000 to 1.
	maxRatio   = 400
	ratioGrace = 64 << 20
)

// A File is an input as UTF-8, whatever it was packed or encoded in.
type File struct {
	// Name is what messages call the file.
	Name string
	// Number is the number of the line last returned, from 1.
	Number int
	// Unterminated is set once a last line without a line end has been returned.
	Unterminated bool

	source     io.Reader
	repair     *repairer
	buffer     []byte
	start, end int
	// nextLF and nextCR are where the search for each line end has got to.
	nextLF, nextCR int
	err            error
}

// Unpack returns the content of r, gunzipped if it is gzip data, and stops at
// the limits on size or when ctx ends.
func Unpack(ctx context.Context, r io.Reader) (*bufio.Reader, error) {
	packed := &meter{ctx: ctx, source: r}
	content := bufio.NewReader(packed)
	for range 3 {
		if magic, _ := content.Peek(2); string(magic) != "\x1f\x8b" {
			return content, nil
		}
		unzipped, err := gzip.NewReader(content)
		if err != nil {
			return nil, explain(err)
		}
		content = bufio.NewReader(&meter{ctx: ctx, source: unzipped, packed: packed})
	}
	return nil, errors.New("it is gzipped more than twice; unpack it first")
}

// CheckPacking refuses content that unpacks beyond the limits.
func CheckPacking(unpacked, packed uint64) error {
	switch {
	case unpacked > MaxUnpacked:
		return fmt.Errorf("it is larger than the limit of %d GiB; split it", MaxUnpacked>>30)
	case unpacked > ratioGrace && unpacked/maxRatio > packed:
		return fmt.Errorf("it unpacks to over %d times its size, the limit; if it is sound, unpack it first", maxRatio)
	}
	return nil
}

type meter struct {
	ctx    context.Context
	source io.Reader
	count  uint64
	packed *meter
}

func (m *meter) Read(p []byte) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	if err := CheckPacking(m.count, cmp.Or(m.packed, m).count); err != nil {
		return 0, err
	}
	n, err := m.source.Read(p)
	m.count += uint64(n)
	return n, err
}

func explain(err error) error {
	var corrupt flate.CorruptInputError
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("the file is cut off before its end; copy or download it again")
	case errors.Is(err, gzip.ErrChecksum), errors.Is(err, gzip.ErrHeader), errors.As(err, &corrupt):
		return errors.New("the packed data is corrupt; copy or download it again")
	}
	return err
}

// New reads unpacked content as text. The encoding is a name such as
// "windows-1250", or "" to go by the content.
func New(name string, content *bufio.Reader, encoding string) (*File, error) {
	decoded, err := decode(content, encoding)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	f := &File{Name: name, repair: new(repairer), buffer: make([]byte, 64<<10)}
	f.source = transform.NewReader(decoded, f.repair)
	if bytes.HasPrefix(f.Peek(3), []byte("\ufeff")) {
		f.start = 3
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
	return fmt.Errorf("%s:%d: %w", f.Name, f.Number+1, explain(f.err))
}

// fill reads more, and reports whether there was any.
func (f *File) fill() bool {
	if f.err != nil {
		return false
	}
	if f.end == len(f.buffer) {
		if f.start < len(f.buffer)/2 {
			f.buffer = append(f.buffer, make([]byte, len(f.buffer))...)
		}
		copy(f.buffer, f.buffer[f.start:f.end])
		f.start, f.end, f.nextLF, f.nextCR = 0, f.end-f.start, f.nextLF-f.start, f.nextCR-f.start
	}
	var n int
	for n == 0 && f.err == nil {
		n, f.err = f.source.Read(f.buffer[f.end:])
	}
	f.end += n
	return n > 0
}

// Peek returns up to n unread bytes. It spoils the line last returned.
func (f *File) Peek(n int) []byte {
	for f.end-f.start < n && f.fill() {
		continue
	}
	return f.buffer[f.start:min(f.end, f.start+n)]
}

// Read makes the file an io.Reader, for formats that are not made of lines.
func (f *File) Read(p []byte) (int, error) {
	if f.start == f.end && !f.fill() {
		return 0, explain(f.err)
	}
	n := copy(p, f.buffer[f.start:f.end])
	f.start += n
	return n, nil
}

// find returns the place of the next c, or f.end. From is where the last search stopped.
func (f *File) find(c byte, from int) int {
	from = max(from, f.start)
	if i := bytes.IndexByte(f.buffer[from:f.end], c); i >= 0 {
		return from + i
	}
	return f.end
}

// Line returns the next line without its end, which may be LF, CRLF or CR. It
// is valid until the next call. After false, see [File.Err].
func (f *File) Line() ([]byte, bool) {
	for more := true; ; more = f.fill() {
		f.nextLF, f.nextCR = f.find('\n', f.nextLF), f.find('\r', f.nextCR)
		stop := min(f.nextLF, f.nextCR)
		if stop-f.start > MaxLine {
			f.err = fmt.Errorf("the line is longer than the limit of %d MiB; check that this is the right file", MaxLine>>20)
			f.start = f.end
			return nil, false
		}
		if more && (stop == f.end || stop == f.nextCR && stop+1 == f.end) {
			continue // a CR may yet be followed by LF
		}
		line := f.buffer[f.start:stop]
		if f.start = min(stop+1, f.end); stop == f.nextCR && f.start == f.nextLF && f.start < f.end {
			f.start++
		}
		if stop == f.end {
			// Old tools end a file with Ctrl-Z, and some pad it with zeros.
			if line = bytes.TrimRight(line, "\x1a\x00"); len(bytes.TrimSpace(line)) == 0 || f.Err() != nil {
				return nil, false
			}
			f.Unterminated = true
		}
		f.Number++
		return line, true
	}
}
