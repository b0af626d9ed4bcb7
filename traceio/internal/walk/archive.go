package walk

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"path"

	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
)

const zipMagic = "PK\x03\x04"

func isZip(start []byte) bool { return bytes.HasPrefix(start, []byte(zipMagic)) }

// readStreamedArchive holds the archive in memory, because a zip file is read from its end.
func (w *Walker) readStreamedArchive(file *input.Binary) error {
	if isMember := file.Name != file.Path && file.Path != stdinPath; isMember {
		return fmt.Errorf("%s: it is an archive inside an archive; unpack the outer one", file.Name)
	}
	content, err := file.RandomAccess("a zip file")
	if err != nil {
		return err
	}
	return w.readArchive(file.Source, content)
}

// readArchive reads a zip file as one folder if that has a format, or else every file in it.
func (w *Walker) readArchive(source input.Source, content *input.Whole) error {
	archive, err := zip.NewReader(content, content.Size)
	if err != nil {
		return fmt.Errorf("%s: the zip file is cut off or corrupt (%w); copy or download it again", source.Name, err)
	}
	members, err := membersOf(archive, content.Size)
	if err != nil {
		return fmt.Errorf("%s: %w", source.Name, err)
	}
	paths := make([]string, len(members))
	for i, member := range members {
		paths[i] = member.Name
	}

	named := source.Given.Format
	atAnyDepth := func(int) []string { return paths }
	if f, root := w.Formats.OfFolder(atAnyDepth, named); f != nil {
		return w.readFolder(source, f, archive, root)
	}
	if err := w.Formats.CheckArchive(paths, named); err != nil {
		return fmt.Errorf("%s: %w", source.Name, err)
	}
	return w.readMembers(source, members, w.takeInnerLabels(paths, source.Label))
}

// membersOf returns the files that may be traces. It refuses an archive that would unpack beyond the limits.
func membersOf(archive *zip.Reader, packedSize int64) ([]*zip.File, error) {
	var members []*zip.File
	var unpackedSize uint64
	for _, file := range archive.File {
		unpackedSize += min(file.UncompressedSize64, text.MaxUnpacked+1) // so that the sum cannot overflow
		if err := text.CheckPacking(unpackedSize, uint64(packedSize)); err != nil {
			return nil, err
		}
		name := path.Base(file.Name)
		if name == "[Content_Types].xml" || name == "mimetype" {
			return nil, errors.New("it is a spreadsheet's own file; save it as CSV")
		}
		if !file.FileInfo().IsDir() && !text.IsAside(name) {
			members = append(members, file)
		}
	}
	return members, nil
}

func (w *Walker) readMembers(archive input.Source, members []*zip.File, labels []string) error {
	if len(members) > 1 {
		w.Reading.Several = true
	}
	for i, member := range members {
		stream, err := member.Open()
		if err != nil {
			return fmt.Errorf("%s: %w", archive.Name, err)
		}
		source := archive.Inner(archive.Name + "!/" + member.Name)
		source.Label = labels[i]
		readErr := w.skipIfUnreadable(w.readStream(source, stream, nil))
		if err := errors.Join(readErr, stream.Close()); err != nil {
			return err
		}
	}
	return nil
}
