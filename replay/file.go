package replay

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/text"
)

const (
	maxScenarioBytes = 16 << 20
	maxNesting       = 32
)

// An origin is the file that a scenario came from.
type origin struct {
	name  string
	lines map[string]int // by the path of a setting
	// guessed is set if it was not in Unicode.
	guessed bool
}

// ReadScenario reads a TOML scenario file. Paths in it are taken from its folder.
func ReadScenario(path string) (Scenario, error) {
	file, err := os.Open(path)
	if err != nil {
		return Scenario{}, fmt.Errorf("%s: %w; check the path", path, errors.Unwrap(err))
	}
	defer file.Close()
	s, err := ParseScenario(path, file)
	rebase := func(relative *string) {
		if *relative != "-" && !filepath.IsAbs(*relative) {
			*relative = filepath.Join(filepath.Dir(path), filepath.FromSlash(strings.ReplaceAll(*relative, `\`, "/")))
		}
	}
	for file := range s.files() {
		rebase(file)
	}
	return s, err
}

// files yields the settings that name files.
func (s *Scenario) files() iter.Seq[*string] {
	var all []*string
	for i := range s.Groups {
		g := &s.Groups[i]
		for j := range g.Trace {
			all = append(all, &g.Trace[j])
		}
		all = append(all, &g.Topology)
	}
	for i := range s.Requests {
		all = append(all, &s.Requests[i].Log)
	}
	return slices.Values(slices.DeleteFunc(all, func(file *string) bool { return *file == "" }))
}

// ParseScenario reads a scenario in TOML. Its errors, and those of [Load]
// later, give the name and the line, and suggest a remedy.
func ParseScenario(name string, r io.Reader) (Scenario, error) {
	content, guessed, err := readText(name, r)
	if err != nil {
		return Scenario{}, err
	}
	var document settings.Document
	if err = toml.Unmarshal(content, &document); err != nil {
		// Text copied from a page brings no-break spaces, which TOML does not take for blanks.
		content, document = bytes.ReplaceAll(content, []byte("\u00a0"), []byte(" ")), nil
		err = toml.Unmarshal(content, &document)
	}
	if err != nil && guessed {
		return Scenario{}, fmt.Errorf("%s: it is not valid TOML, and not in Unicode; save it as UTF-8", name)
	}
	if err != nil {
		line := 1
		if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ = syntax.Position()
		}
		return Scenario{}, fmt.Errorf(`%s:%d: %.200s; write each setting once, as key = value, with text in straight quotes `+
			`and a point in decimals ("ndnroam init" prints an example)`, name, line, strings.TrimPrefix(err.Error(), "toml: "))
	}
	s := Scenario{origin: &origin{name, keyLines(content), guessed}}
	if version, ok := document["format"].(int64); ok && version > FormatVersion {
		return Scenario{}, s.locate(settings.Errorf("format", "%d is newer than this release, which reads up to %d; upgrade ndnroam", version, FormatVersion))
	}
	if err := settings.Bind(&s, document); err != nil {
		return Scenario{}, s.locate(err)
	}
	return s, nil
}

// readText brings a file to UTF-8 with plain line ends.
func readText(name string, r io.Reader) (content []byte, guessed bool, err error) {
	unpacked, err := text.Unpack(context.Background(), r)
	if err != nil {
		return nil, false, fmt.Errorf("%s: %w", name, err)
	}
	file, err := text.New(name, unpacked, "")
	if err != nil {
		return nil, false, err
	}
	depth := 0
	for line, more := file.Line(); more; line, more = file.Line() {
		if content = append(append(content, line...), '\n'); len(content) > maxScenarioBytes {
			return nil, false, fmt.Errorf("%s: a scenario is limited to %d MiB; if this is a trace, pass it with --trace", name, maxScenarioBytes>>20)
		}
		code, _, _ := bytes.Cut(line, []byte("#"))
		for _, c := range code {
			if depth += strings.Count("[{", string(c)) - strings.Count("]}", string(c)); depth > maxNesting {
				return nil, false, fmt.Errorf("%s:%d: brackets are nested deeper than the limit of %d; close them", name, file.Number, maxNesting)
			}
		}
	}
	return content, file.Guessed(), file.Err()
}

// keyLines finds the line of every table and key in valid TOML.
func keyLines(content []byte) map[string]int {
	lines, tables := map[string]int{}, map[string]int{}
	var parser unstable.Parser
	var offset, line uint32
	// descend follows a dotted key from a path, into the latest table of each list on the way.
	descend := func(path string, key unstable.Iterator, opensTable bool) string {
		for key.Next() {
			if at := key.Node().Raw.Offset; at > offset {
				line, offset = line+uint32(bytes.Count(content[offset:at], []byte("\n"))), at
			}
			path = settings.Join(path, strings.ToLower(string(key.Node().Data)))
			lines[path] = cmp.Or(lines[path], int(line)+1)
			if opensTable && key.IsLast() {
				tables[path]++
			}
			if tables[path] > 0 {
				path = settings.Join(path, strconv.Itoa(tables[path]-1))
				lines[path] = cmp.Or(lines[path], int(line)+1)
			}
		}
		return path
	}
	var visit func(path string, n *unstable.Node)
	visit = func(path string, n *unstable.Node) {
		if n.Kind == unstable.KeyValue {
			visit(descend(path, n.Key(), false), n.Value())
			return
		}
		for i, children := 0, n.Children(); children.Next(); i++ {
			if n.Kind == unstable.Array {
				visit(settings.Join(path, strconv.Itoa(i)), children.Node())
			} else {
				visit(path, children.Node())
			}
		}
	}
	table := ""
	for parser.Reset(content); parser.NextExpression(); {
		if e := parser.Expression(); e.Kind == unstable.KeyValue {
			visit(table, e)
		} else {
			table = descend("", e.Key(), e.Kind == unstable.ArrayTable)
		}
	}
	return lines
}

// locate puts the file and the line before an error about a setting.
func (s *Scenario) locate(err error) error {
	fault, ok := errors.AsType[*settings.Error](err)
	if !ok || s.origin == nil {
		return err
	}
	for path := fault.Path; path != ""; path = path[:max(0, strings.LastIndexByte(path, '.'))] {
		// One table may stand for a list of one.
		if line := cmp.Or(s.origin.lines[path], s.origin.lines[strings.Replace(path, ".0", "", 1)]); line > 0 {
			return fmt.Errorf("%s:%d: %w", s.origin.name, line, err)
		}
	}
	return fmt.Errorf("%s: %w", s.origin.name, err)
}

// Line returns "file:line" for a top-level key of a scenario that was read from a file, or "".
func (s *Scenario) Line(key string) string {
	if s.origin == nil || s.origin.lines[key] == 0 {
		return ""
	}
	return fmt.Sprintf("%s:%d", s.origin.name, s.origin.lines[key])
}
