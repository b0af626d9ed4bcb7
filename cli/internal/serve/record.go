package serve

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"time"

	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/ndncache"
)

const (
	logHeader = "format,time,node,name,size\n"
	// mostUnwritten bounds the rows that wait for a slow disk.
	mostUnwritten = 64 << 20
	// unknownSize is that of Data that never came. Its cell is left empty.
	unknownSize = 0
)

// A recorder writes the request log, in whole rows. A nil one writes nothing.
type recorder struct {
	file *os.File
	rows []byte
}

// newRecorder starts a log, or goes on with one.
func newRecorder(path string) (*recorder, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return nil, fmt.Errorf("--record: %w", err)
	}

	start := make([]byte, len(logHeader))
	count, _ := file.ReadAt(start, 0)
	if count == 0 {
		return &recorder{file: file, rows: []byte(logHeader)}, nil
	}
	if string(start) != logHeader {
		foreign := fmt.Errorf("--record: %s is not a request log of ours; name another file", path)
		return nil, errors.Join(foreign, file.Close())
	}
	return &recorder{file: file}, nil
}

// add reports false if the row had to be dropped.
func (r *recorder) add(at ndncache.Time, node string, name ndncache.Name, size int) bool {
	if r == nil {
		return true
	}
	if len(r.rows) > mostUnwritten {
		return false
	}

	sinceEpoch := time.Duration(at)
	seconds := int64(sinceEpoch / time.Second)
	microseconds := (sinceEpoch % time.Second).Microseconds()
	name, _, _ = name.CutDigest()
	r.rows = fmt.Appendf(r.rows, "1,%d.%06d,%s,%s,", seconds, microseconds, text.Cell(node), text.Cell(name.String()))
	if size > unknownSize {
		r.rows = strconv.AppendInt(r.rows, int64(size), 10)
	}
	r.rows = append(r.rows, '\n')
	return true
}

// take hands over the rows so far, so that they can be written without the server's lock.
func (r *recorder) take() []byte {
	if r == nil {
		return nil
	}
	rows := r.rows
	r.rows = nil
	return rows
}

func (r *recorder) write(rows []byte) error {
	if len(rows) == 0 {
		return nil
	}
	_, err := r.file.Write(rows)
	return err
}

func (r *recorder) close() error {
	if r == nil {
		return nil
	}
	err := r.write(r.take())
	return errors.Join(err, r.file.Close())
}
