package walk

import (
	"io"

	"github.com/ndnroam/ndnroam/traceio/internal/input"
)

// reportEvery is the number of bytes between reports of progress.
const reportEvery = 1 << 20

// A progressMeter reports now and then what share of the files' bytes has been read.
type progressMeter struct {
	report      func(share float64) // may be nil
	read, total int64
}

// watch returns a reader of the same bytes that counts them.
func (m *progressMeter) watch(file io.Reader) io.Reader { return watchedReader{file: file, meter: m} }

func (m *progressMeter) add(count int) {
	before := m.read
	m.read += int64(count)
	isDue := before/reportEvery != m.read/reportEvery
	if isDue && m.report != nil {
		share := float64(m.read) / float64(max(1, m.total))
		m.report(min(1, share))
	}
}

type watchedReader struct {
	file  io.Reader
	meter *progressMeter
}

func (r watchedReader) Read(p []byte) (int, error) {
	n, err := r.file.Read(p)
	r.meter.add(n)
	return n, err
}

// watchWhole is watch for a file that is read in any order. It returns nil for nil.
func (m *progressMeter) watchWhole(file *input.Whole) *input.Whole {
	if file == nil {
		return nil
	}
	return &input.Whole{ReaderAt: watchedWhole{file: file, meter: m}, Size: file.Size}
}

type watchedWhole struct {
	file  io.ReaderAt
	meter *progressMeter
}

func (r watchedWhole) ReadAt(p []byte, offset int64) (int, error) {
	n, err := r.file.ReadAt(p, offset)
	r.meter.add(n)
	return n, err
}
