package serve

import (
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/ndncache"
)

const (
	logHeader = "format,time,node,name,size\n"
	// mostUnwritten bounds the rows that wait for a slow disk.
	mostUnwritten = 64 << 20
)

// A recorder writes the request log, in whole rows. A nil one writes nothing.
type recorder struct {
	file *os.File
	rows []byte
}

func newRecorder(path string) (*recorder, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return nil, fmt.Errorf("--record: %w", err)
	}
	start := make([]byte, len(logHeader))
	switch count, _ := file.ReadAt(start, 0); {
	case count == 0:
		return &recorder{file, []byte(logHeader)}, nil
	case string(start) != logHeader:
		return nil, errors.Join(fmt.Errorf("--record: %s is not a request log of ours; name another file", path), file.Close())
	}
	return &recorder{file: file}, nil
}

// add reports false if the row had to be dropped. A size of 0 is not known.
func (r *recorder) add(at ndncache.Time, node string, name ndncache.Name, size int) bool {
	if r == nil || len(r.rows) > mostUnwritten {
		return r == nil
	}
	name, _, _ = name.CutDigest()
	r.rows = fmt.Appendf(r.rows, "1,%d.%06d,%s,%s,", at/1e9, at%1e9/1e3, text.Cell(node), text.Cell(name.String()))
	if size > 0 {
		r.rows = strconv.AppendInt(r.rows, int64(size), 10)
	}
	r.rows = append(r.rows, '\n')
	return true
}

func (r *recorder) take() (rows []byte) {
	if r != nil {
		rows, r.rows = r.rows, nil
	}
	return rows
}

func (r *recorder) write(rows []byte) (err error) {
	if len(rows) > 0 {
		_, err = r.file.Write(rows)
	}
	return err
}

func (r *recorder) close() error {
	if r == nil {
		return nil
	}
	return errors.Join(r.write(r.take()), r.file.Close())
}
