package input

import (
	"bytes"

	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

const (
	headBytes = 128 << 10
	headLines = 200
)

// A Head is the start of a text file, by which its format is recognised.
type Head struct {
	// Lines are the first lines. The last may be cut short, unless LastIsWhole.
	Lines       [][]byte
	LastIsWhole bool

	trimmed []byte
	sample  *Sample
}

// IsEmpty reports whether the file has nothing but white space.
func (t *Text) IsEmpty() bool {
	start := t.File.Peek(headBytes)
	return len(start) < headBytes && len(bytes.TrimSpace(start)) == 0
}

// Head returns the start of the file without consuming it. The first call must come before any reading.
func (t *Text) Head() *Head {
	if t.head == nil {
		t.head = newHead(t.File.Peek(headBytes))
	}
	return t.head
}

func newHead(start []byte) *Head {
	start = bytes.Clone(start)
	head := &Head{trimmed: bytes.TrimSpace(start)}
	var rest []byte
	head.Lines, rest = cutLines(start, headLines)
	head.LastIsWhole = len(rest) == 0 || len(head.Lines) == headLines || len(start) < headBytes
	if len(rest) > 0 && len(head.Lines) < headLines {
		head.Lines = append(head.Lines, rest)
	}
	return head
}

// cutLines returns up to so many lines that have their ends, and what follows them.
func cutLines(text []byte, count int) (lines [][]byte, rest []byte) {
	for len(lines) < count {
		end := bytes.IndexAny(text, "\r\n")
		if end < 0 {
			break
		}
		lines = append(lines, text[:end])
		text = bytes.TrimPrefix(text[end:], []byte("\r"))
		text = bytes.TrimPrefix(text, []byte("\n"))
	}
	return lines, text
}

// FirstLines returns up to so many lines, and whether the file has no more. It must come before any reading.
func (t *Text) FirstLines(count int) (lines [][]byte, isWhole bool) {
	const usualLength, mostBytes = 400, 8 << 20
	size := min(max(headBytes, count*usualLength), mostBytes)
	start := t.File.Peek(size)
	lines, rest := cutLines(bytes.Clone(start), count)
	if len(lines) == count {
		return lines, len(start) < size && len(rest) == 0
	}
	const fewestLines = 2 // a line that is cut short is better than none
	if len(rest) > 0 && (len(start) < size || len(lines) < fewestLines) {
		lines = append(lines, rest)
	}
	return lines, len(start) < size
}

// Bytes returns the head without the white space around it.
func (h *Head) Bytes() []byte { return h.trimmed }

// OpensWith reports whether s is the first thing in the file, after any white space.
func (h *Head) OpensWith(s string) bool { return bytes.HasPrefix(h.trimmed, []byte(s)) }

// Contains reports whether s is anywhere in the head.
func (h *Head) Contains(s string) bool { return bytes.Contains(h.trimmed, []byte(s)) }

// A Sample is the first lines of a file, in words. It ends at a table's headings, if they come before any row.
type Sample struct {
	Lines [][][]byte
	// Rows are the lines from the first that opens with numbers, less comments and blank lines.
	Rows [][][]byte
}

// Sample returns enough lines to show the shape of the file.
func (h *Head) Sample() *Sample {
	if h.sample == nil {
		h.sample = newSample(h.Lines)
	}
	return h.sample
}

func newSample(lines [][]byte) *Sample {
	const enoughWords, enoughRows = 2000, 5
	s := new(Sample)
	wordCount := 0
	for _, line := range lines {
		if wordCount >= enoughWords && len(s.Rows) >= enoughRows {
			break
		}
		words := AppendWords(nil, line)
		wordCount += len(words)
		s.Lines = append(s.Lines, words)

		if s.isRow(words) {
			s.Rows = append(s.Rows, words)
		} else if len(s.Rows) == 0 && areHeadings(words) {
			break
		}
	}
	return s
}

// isRow takes the lines before the first row of numbers for comments or a title.
func (s *Sample) isRow(words [][]byte) bool {
	if len(words) == 0 {
		return false
	}
	followsRow := len(s.Rows) > 0 && !isComment(words)
	return followsRow || number.All(words[:min(2, len(words))])
}

func areHeadings(words [][]byte) bool { return len(column.FromHeadings(words)) > 1 }
