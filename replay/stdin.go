package replay

import (
	"bytes"
	"errors"
	"io"
)

// A rewindable lets standard input be read again, as far as a limit.
type rewindable struct {
	source  io.Reader
	seen    bytes.Buffer
	tooLong bool
}

var errCannotRewind = errors.New("standard input would have to be read again in the zone or on the day of the " +
	"other traces; give --timezone and --date, or save it as a file")

func (r *rewindable) fromStart(source io.Reader) (io.Reader, error) {
	if r.tooLong {
		return nil, errCannotRewind
	}
	r.source = source
	return io.MultiReader(bytes.NewReader(r.seen.Bytes()), r), nil
}

func (r *rewindable) Read(p []byte) (int, error) {
	const mostHeld = 256 << 20
	n, err := r.source.Read(p)
	if r.tooLong || r.seen.Len()+n > mostHeld {
		r.tooLong = true
		r.seen = bytes.Buffer{}
	} else {
		r.seen.Write(p[:n])
	}
	return n, err
}
