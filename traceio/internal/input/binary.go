package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/ndnroam/ndnroam/internal/text"
)

const (
	startBytes = 4 << 10
	// mostHeld is the limit on a file that is read out of order and is not on disk as it is.
	mostHeld = 1 << 30
)

// A Binary is a file's bytes, once it has been unpacked.
type Binary struct {
	Source
	// Content streams the bytes from the first.
	Content *bufio.Reader
	// OnDisk is the same bytes, if they are a plain file. See [Binary.RandomAccess].
	OnDisk *Whole
}

// A Whole is all of a file's bytes, to be read in any order.
type Whole struct {
	io.ReaderAt
	Size int64
}

// Start returns the first 4 KiB, or all that there is, without consuming it.
func (b *Binary) Start() []byte {
	start, _ := b.Content.Peek(startBytes) // an error comes again when the bytes are read
	return start
}

// ReadBytes runs read on the bytes. A stream that broke off is an error, whatever
// read made of it: to a format, a cut in gzip data looks like a short last record.
func (b *Binary) ReadBytes(read func(*Binary) error) error {
	stream := &watchedStream{source: b.Content}
	readErr := read(&Binary{Source: b.Source, Content: bufio.NewReader(stream), OnDisk: b.OnDisk})
	if stream.failure != nil {
		return fmt.Errorf("%s: %w", b.Name, text.Explain(stream.failure))
	}
	return readErr
}

// A watchedStream remembers why it ended, if that was not its proper end.
type watchedStream struct {
	source  io.Reader
	failure error
}

func (s *watchedStream) Read(p []byte) (int, error) {
	n, err := s.source.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		s.failure = err
	}
	return n, err
}

// RandomAccess returns the bytes for a format that reads them out of order, in
// place of Content. Those from a pipe, an archive or gzip data are held in memory.
// What is the format's name for its files, such as "a zip file".
func (b *Binary) RandomAccess(what string) (*Whole, error) {
	if b.OnDisk != nil {
		return b.OnDisk, nil
	}
	all, err := io.ReadAll(io.LimitReader(b.Content, mostHeld+1))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", b.Name, err)
	}
	if len(all) > mostHeld {
		return nil, fmt.Errorf("%s: %s from a pipe is limited to %d GiB; save it and give its path",
			b.Name, what, mostHeld>>30)
	}
	return &Whole{ReaderAt: bytes.NewReader(all), Size: int64(len(all))}, nil
}
