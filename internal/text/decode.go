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

// An otherFormat is known by its opening, by a mark further on, or by both.
type otherFormat struct {
	opening, mark string
	markAt        int
	whatItIs      string
}

func (f *otherFormat) matches(head []byte) bool {
	hasMark := len(head) >= f.markAt && bytes.HasPrefix(head[f.markAt:], []byte(f.mark))
	return hasMark && bytes.HasPrefix(head, []byte(f.opening))
}

// otherFormats are the files that are mistaken for text.
var otherFormats = []otherFormat{
	{opening: "\xfd7zXZ", whatItIs: "packed with xz; unpack it, or pipe it in"},
	{opening: "\x28\xb5\x2f\xfd", whatItIs: "packed with zstd; unpack it, or pipe it in"},
	{opening: "7z\xbc\xaf", whatItIs: "a 7-Zip archive; unpack it"},
	{opening: "PAR1", whatItIs: "a Parquet file, which is not text; leave out --format"},
	{opening: "\xd0\xcf\x11\xe0", whatItIs: "an Excel workbook; save it as CSV"},
	{opening: "BZh", mark: "1AY&SY", markAt: 4, whatItIs: "packed with bzip2; unpack it, or pipe it in"},
	{mark: "ustar", markAt: 257, whatItIs: "a tar archive; unpack it"},
}

// ErrNotText is the error for bytes that are neither text nor anything that is known.
var ErrNotText = errors.New("it is not a text file; check that this is the right one, or unpack it")

// headSize is how much of a file its encoding is judged by.
const headSize = 512

// decode turns content into UTF-8 from the encoding that it shows, or else the one named, or else the one it declares.
func decode(content *bufio.Reader, name string) (io.Reader, error) {
	head, err := content.Peek(headSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, Explain(err)
	}
	if wide := wideEncoding(head); wide != nil {
		return wide.NewDecoder().Reader(content), nil
	}
	if err := checkIsText(head); err != nil {
		return nil, err
	}

	name = cmp.Or(name, declaredEncoding(head))
	// A file saved again as UTF-8 or UTF-16 often keeps its old declaration.
	if name == "" || strings.HasPrefix(strings.ToLower(name), "utf") {
		return content, nil
	}
	named, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("the encoding %.40q is not known; give --encoding a name such as windows-1250", name)
	}
	return named.NewDecoder().Reader(content), nil
}

func checkIsText(head []byte) error {
	for _, other := range otherFormats {
		if other.matches(head) {
			return errors.New("it is " + other.whatItIs)
		}
	}
	unpadded := bytes.TrimRight(head, "\x00")
	onlyZeros := len(unpadded) == 0 && len(head) > 0
	if onlyZeros || bytes.IndexByte(unpadded, 0) >= 0 {
		return ErrNotText
	}
	return nil
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark or, for UTF-16 without one, by its zeros.
func wideEncoding(head []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	evenZeros, oddZeros := countZeros(head)
	many := len(head) * 3 / 8
	few := many / 8

	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case starts("\xff\xfe"), oddZeros > many && evenZeros < few:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), evenZeros > many && oddZeros < few:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// countZeros counts the zero bytes at even and at odd offsets.
func countZeros(head []byte) (even, odd int) {
	for i, b := range head {
		if b != 0 {
			continue
		}
		if i%2 == 0 {
			even++
		} else {
			odd++
		}
	}
	return even, odd
}

// declaredEncoding returns the encoding that an XML declaration names, or "".
func declaredEncoding(head []byte) string {
	declaration, _, _ := strings.Cut(string(head), "?>")
	_, rest, found := strings.Cut(declaration, "encoding=")
	if !found || !strings.HasPrefix(declaration, "<?xml") {
		return ""
	}
	words := strings.FieldsFunc(rest, isQuote)
	if len(words) == 0 {
		return ""
	}
	return words[0]
}

func isQuote(r rune) bool { return r == '"' || r == '\'' }

// A repairer passes UTF-8 through, and reads any other byte as Windows-1252.
type repairer struct {
	transform.NopResetter
	used bool
}

func (r *repairer) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if len(src) <= len(dst) && utf8.Valid(src) {
		copy(dst, src)
		return len(src), len(src), nil
	}
	for read < len(src) {
		c, size := utf8.DecodeRune(src[read:])
		if c == utf8.RuneError && size == 1 {
			if !atEOF && !utf8.FullRune(src[read:]) {
				return written, read, transform.ErrShortSrc
			}
			c = charmap.Windows1252.DecodeByte(src[read])
			r.used = true
		}
		if written+utf8.RuneLen(c) > len(dst) {
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], c)
		read += size
	}
	return written, read, nil
}
