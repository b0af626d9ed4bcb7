package replay

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/ndnroam/ndnroam/internal/settings"
)

// Line returns "file:line" for a top-level key of a scenario that was read from a file, or "".
func (s *Scenario) Line(key string) string {
	if s.origin == nil || s.origin.lines[key] == 0 {
		return ""
	}
	return fmt.Sprintf("%s:%d", s.origin.name, s.origin.lines[key])
}

// locate puts the file and the line before an error about a setting.
func (s *Scenario) locate(err error) error {
	fault, isSetting := errors.AsType[*settings.Error](err)
	if isSetting && s.use != nil {
		return fmt.Errorf("the use %s: %w", s.use.name, err)
	}
	if !isSetting || s.origin == nil {
		return err
	}
	if line, found := s.origin.nearestLine(fault.Path); found {
		return fmt.Errorf("%s:%d: %w", s.origin.name, line, err)
	}
	return fmt.Errorf("%s: %w", s.origin.name, err)
}

// nearestLine returns the line of a setting or, if it was not written, that of the innermost table around it.
func (o *origin) nearestLine(path string) (line int, found bool) {
	for path != "" {
		if line, found := o.lines[path]; found {
			return line, true
		}
		// One table may stand for a list of one.
		if line, found := o.lines[strings.Replace(path, ".0", "", 1)]; found {
			return line, true
		}
		lastDot := strings.LastIndexByte(path, '.')
		path = path[:max(0, lastDot)]
	}
	return 0, false
}

// keyLines finds the line of every table and key in valid TOML.
func keyLines(content []byte) map[string]int {
	finder := lineFinder{content: content, line: 1, lines: map[string]int{}, listLengths: map[string]int{}}
	var parser unstable.Parser
	parser.Reset(content)
	table := ""
	for parser.NextExpression() {
		expression := parser.Expression()
		if expression.Kind == unstable.KeyValue {
			finder.visit(table, expression)
		} else {
			table = finder.descend("", expression)
		}
	}
	return finder.lines
}

// A lineFinder goes through a document once, and notes where each path first occurs.
type lineFinder struct {
	content []byte
	// offset is that of the latest key, which is on this line.
	offset uint32
	line   int

	lines map[string]int
	// listLengths counts the [[tables]] so far at each path.
	listLengths map[string]int
}

// visit notes the keys in a value, however deep.
func (f *lineFinder) visit(path string, n *unstable.Node) {
	if n.Kind == unstable.KeyValue {
		f.visit(f.descend(path, n), n.Value())
		return
	}
	children := n.Children()
	for i := 0; children.Next(); i++ {
		inner := path
		if n.Kind == unstable.Array {
			inner = tablePath(path, i)
		}
		f.visit(inner, children.Node())
	}
}

// descend follows a node's dotted key from a path, into the latest table of each list on the way.
func (f *lineFinder) descend(path string, n *unstable.Node) string {
	key := n.Key()
	for key.Next() {
		part := key.Node()
		f.advanceTo(part.Raw.Offset)
		path = settings.Join(path, strings.ToLower(string(part.Data)))
		f.note(path)
		if n.Kind == unstable.ArrayTable && key.IsLast() {
			f.listLengths[path]++
		}
		if length := f.listLengths[path]; length > 0 {
			path = tablePath(path, length-1)
			f.note(path)
		}
	}
	return path
}

func (f *lineFinder) advanceTo(offset uint32) {
	if offset > f.offset {
		f.line += bytes.Count(f.content[f.offset:offset], []byte("\n"))
		f.offset = offset
	}
}

func (f *lineFinder) note(path string) {
	if _, seen := f.lines[path]; !seen {
		f.lines[path] = f.line
	}
}
