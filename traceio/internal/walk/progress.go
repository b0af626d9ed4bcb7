package walk

import "io"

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
