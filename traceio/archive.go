package traceio

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/internal/text"
)

const (
	zipMagic = "PK\x03\x04"
	// A zip file is read from its end, so one from a pipe is held in memory.
	maxStreamedArchive = 1 << 30
)

func (r *reader) readStreamedArchive(name string, content io.Reader) error {
	if strings.Count(name, "!") > 0 {
		return fmt.Errorf("%s: it is an archive inside an archive; unpack the outer one", name)
	}
	all, err := io.ReadAll(io.LimitReader(content, maxStreamedArchive+1))
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if len(all) > maxStreamedArchive {
		return fmt.Errorf("%s: a zip file from a pipe is limited to 1 GiB; save it and give its path", name)
	}
	return r.readArchive(name, bytes.NewReader(all), int64(len(all)))
}

// readArchive reads a zipped GTFS feed, or else every file in the archive.
func (r *reader) readArchive(name string, content io.ReaderAt, size int64) error {
	archive, err := zip.NewReader(content, size)
	if err != nil {
		return fmt.Errorf("%s: the zip file is cut off or corrupt (%w); copy or download it again", name, err)
	}
	var members []*zip.File
	var unpacked uint64
	feed := ""
	for _, f := range archive.File {
		unpacked += min(f.UncompressedSize64, text.MaxUnpacked+1)
		if err := text.CheckPacking(unpacked, uint64(size)); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		switch base := path.Base(f.Name); {
		case base == "[Content_Types].xml" || base == "mimetype":
			return fmt.Errorf("%s: it is a spreadsheet's own file; save it as CSV", name)
		case f.FileInfo().IsDir() || isAside(base):
		case feedFileName(base) == "stop_times.txt":
			feed = path.Dir(f.Name)
		default:
			members = append(members, f)
		}
	}
	if feed != "" {
		folder, err := fs.Sub(archive, feed)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return r.readFeed(name, folder)
	}
	if r.Format == "gtfs" || slices.ContainsFunc(members, func(f *zip.File) bool { return path.Base(f.Name) == "trips.txt" }) {
		return fmt.Errorf("%s: the feed has no stop_times.txt; fetch the whole feed", name)
	}
	r.several = r.several || len(members) > 1
	for _, f := range members {
		member, err := f.Open()
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if err := errors.Join(r.readStream(name+"!/"+f.Name, member), member.Close()); err != nil {
			return err
		}
	}
	return nil
}
