package text

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// otherFormats are the opening bytes of files that are mistaken for text.
var otherFormats = [][2]string{
	{"BZh9", "packed with bzip2; unpack it, or pipe it in"},
	{"\xfd7zXZ", "packed with xz; unpack it, or pipe it in"},
	{"\x28\xb5\x2f\xfd", "packed with zstd; unpack it, or pipe it in"},
	{"7z\xbc\xaf", "a 7-Zip archive; unpack it"},
	{"PAR1", "a Parquet file; save it as CSV"},
	{"\xd0\xcf\x11\xe0", "an Excel workbook; save it as CSV"},
}

func decode(content *bufio.Reader, name string) (io.Reader, error) {
	head, err := content.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, explain(err)
	}
	if marked := wideEncoding(head); marked != nil {
		return marked.NewDecoder().Reader(content), nil
	}
	for _, other := range otherFormats {
		if bytes.HasPrefix(head, []byte(other[0])) {
			return nil, errors.New("it is " + other[1])
		}
	}
	if trimmed := bytes.TrimRight(head, "\x00"); bytes.IndexByte(trimmed, 0) >= 0 || len(trimmed) == 0 && len(head) > 0 {
		return nil, errors.New("it is not a text file; check that this is the right one, or unpack it")
	}
	// A file saved again as UTF-8 or UTF-16 often keeps its old declaration.
	if name = cmp.Or(name, declaredEncoding(head)); name == "" || strings.HasPrefix(strings.ToLower(name), "utf") {
		return content, nil
	}
	named, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("the encoding %.40q is not known; give --encoding a name such as windows-1250", name)
	}
	return named.NewDecoder().Reader(content), nil
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark or, for UTF-16 without one, by its zeros.
func wideEncoding(head []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch most := len(head) * 3 / 8; {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case starts("\xff\xfe"), zeros[1] > most && zeros[0] < most/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), zeros[0] > most && zeros[1] < most/8:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func declaredEncoding(head []byte) string {
	declaration, _, _ := strings.Cut(string(head), "?>")
	if _, rest, found := strings.Cut(declaration, "encoding="); found && strings.HasPrefix(declaration, "<?xml") {
		if words := strings.FieldsFunc(rest, func(r rune) bool { return r == '"' || r == '\'' }); len(words) > 0 {
			return words[0]
		}
	}
	return ""
}

// A repairer passes UTF-8 through, and reads any other byte as Windows-1252.
type repairer struct {
	transform.NopResetter
	used bool
}

func (r *repairer) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if len(src) <= len(dst) && utf8.Valid(src) {
		return copy(dst, src), len(src), nil
	}
	for read < len(src) {
		c, size := utf8.DecodeRune(src[read:])
		if c == utf8.RuneError && size == 1 {
			if !atEOF && !utf8.FullRune(src[read:]) {
				return written, read, transform.ErrShortSrc
			}
			c, r.used = charmap.Windows1252.DecodeByte(src[read]), true
		}
		if written+utf8.RuneLen(c) > len(dst) {
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], c)
		read += size
	}
	return written, read, nil
}
