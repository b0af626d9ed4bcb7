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
)

// MaxUnpacked is the limit on the size of any input.
const MaxUnpacked = 32 << 30

const (
	// Text seldom packs better than 50 to 1; deflate stops near 1,000 to 1.
	maxRatio = 400
	// ratioGrace is the size up to which any ratio will do.
	ratioGrace = 64 << 20

	gzipMagic      = "\x1f\x8b"
	mostGzipLayers = 2
)

// IsGzipped reports whether the first bytes of a file are those of gzip data.
func IsGzipped(head []byte) bool { return bytes.HasPrefix(head, []byte(gzipMagic)) }

// Unpack returns the content of r, gunzipped if it is gzip data, and stops at
// the limits on size or when ctx ends.
func Unpack(ctx context.Context, r io.Reader) (*bufio.Reader, error) {
	packed := &meter{ctx: ctx, source: r}
	content := bufio.NewReader(packed)
	for range mostGzipLayers + 1 {
		if head, _ := content.Peek(len(gzipMagic)); !IsGzipped(head) {
			return content, nil
		}
		unzipped, err := gzip.NewReader(content)
		if err != nil {
			return nil, Explain(err)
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

// A meter counts the bytes that pass, and holds them to the limits.
type meter struct {
	ctx    context.Context
	source io.Reader
	count  uint64
	// packed counts the bytes that these were unpacked from. It is nil for the file's own.
	packed *meter
}

func (m *meter) Read(p []byte) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	packed := cmp.Or(m.packed, m)
	if err := CheckPacking(m.count, packed.count); err != nil {
		return 0, err
	}
	n, err := m.source.Read(p)
	m.count += uint64(n)
	return n, err
}

// Explain puts the errors of unpacking in a user's words.
func Explain(err error) error {
	var corrupt flate.CorruptInputError
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("the file is cut off before its end; copy or download it again")
	case errors.Is(err, gzip.ErrChecksum), errors.Is(err, gzip.ErrHeader), errors.As(err, &corrupt):
		return errors.New("the packed data is corrupt; copy or download it again")
	}
	return err
}
