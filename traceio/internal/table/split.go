package table

import (
	"bytes"
	"slices"
)

// anySpace is the delimiter that stands for any run of spaces and tabs.
const anySpace = ' '

func isBlank(r row) bool {
	return !slices.ContainsFunc(r, func(field []byte) bool { return len(field) > 0 })
}

func cloneRow(r row) row {
	fields := make(row, len(r))
	for i, field := range r {
		fields[i] = bytes.Clone(field)
	}
	return fields
}

// split appends the trimmed, unquoted fields of a line. It reports false if a quote stays open.
func split(fields row, line []byte, delimiter byte) (_ row, closed bool) {
	isPadding := func(c byte) bool { return c == ' ' || c == '\t' && delimiter != '\t' }
	for {
		for len(line) > 0 && isPadding(line[0]) {
			line = line[1:]
		}
		if delimiter == anySpace && len(line) == 0 {
			return fields, true
		}

		if len(line) > 1 && line[0] == '=' && line[1] == '"' {
			line = line[1:] // how spreadsheets are told to keep digits as text
		}
		var quoted []byte
		if len(line) > 0 && line[0] == '"' {
			quoted, line, closed = unquote(line[1:])
			if !closed {
				return append(fields, quoted), false
			}
		}

		var end int
		if delimiter == anySpace {
			end = slices.IndexFunc(line, isPadding)
		} else {
			end = bytes.IndexByte(line, delimiter)
		}
		field := line
		if end >= 0 {
			field = line[:end]
		}
		if len(quoted) > 0 {
			field = append(slices.Clip(quoted), bytes.TrimSpace(field)...)
		}
		fields = append(fields, bytes.TrimSpace(field))

		if end < 0 {
			return fields, true
		}
		line = line[end+1:]
	}
}

// unquote reads up to the closing quote. It copies only if a quote is doubled.
func unquote(line []byte) (content, rest []byte, closed bool) {
	from := 0
	for {
		distance := bytes.IndexByte(line[from:], '"')
		if distance < 0 {
			return line, nil, false
		}
		quote := from + distance
		isDoubled := quote+1 < len(line) && line[quote+1] == '"'
		if isDoubled {
			from = quote + 2
			continue
		}

		content = line[:quote]
		if anyDoubled := from > 0; anyDoubled {
			content = bytes.ReplaceAll(content, []byte(`""`), []byte(`"`))
		}
		return content, line[quote+1:], true
	}
}
