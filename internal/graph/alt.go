package graph

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/ndnroam/ndnroam/internal/text"
)

const (
	mostRouters = 100_000
	mostArcs    = 40 * mostRouters
)

// ReadAlt reads a graph in the text format of GT-ITM's sgb2alt.
func ReadAlt(ctx context.Context, path string) (Graph, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; check the path", path, errors.Unwrap(err))
	}
	defer file.Close()
	return parseAlt(ctx, path, file)
}

// An altReader gathers the three sections of a file.
type altReader struct {
	section         altSection
	graph           Graph
	vertices, edges int
	// arcs is the header's count of edges, in which each counts once for each direction.
	arcs int
}

// An altSection reads the words of a line below its heading.
type altSection func(a *altReader, words []string) error

var altSections = map[string]altSection{
	"GRAPH":    (*altReader).takeHeader,
	"VERTICES": (*altReader).takeVertex,
	"EDGES":    (*altReader).takeEdge,
}

func parseAlt(ctx context.Context, name string, r io.Reader) (Graph, error) {
	content, err := text.Unpack(ctx, r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	file, err := text.New(name, content, "")
	if err != nil {
		return nil, err
	}

	var a altReader
	for {
		line, more := file.Line()
		if !more {
			break
		}
		if err := a.take(strings.Fields(string(line))); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, file.Number, err)
		}
	}

	switch {
	case file.Err() != nil:
		return nil, file.Err()
	case a.graph == nil:
		return nil, fmt.Errorf("%s: there is no GRAPH section; give a file made by GT-ITM's sgb2alt", name)
	case a.vertices != len(a.graph) || 2*a.edges != a.arcs:
		return nil, fmt.Errorf("%s:%d: the header promises %d vertices and %d edges, and there are %d and %d; "+
			"it may be cut off, so fetch it again",
			name, file.Number, len(a.graph), a.arcs/2, a.vertices, a.edges)
	}
	return a.graph, nil
}

// take reads one line.
func (a *altReader) take(words []string) error {
	if len(words) == 0 {
		return nil
	}
	if section, isHeading := altSections[strings.ToUpper(words[0])]; isHeading {
		a.section = section
		return nil
	}
	if a.section == nil {
		return nil // a title
	}
	return a.section(a, words)
}

func (a *altReader) takeHeader(words []string) error {
	nodes, arcs, ok := twoCounts(words)
	repeated := a.graph != nil
	inRange := nodes >= 1 && nodes <= mostRouters
	if !ok || repeated || !inRange {
		return fmt.Errorf("expected the numbers of nodes, up to %d, and of edges, once; mend the line", mostRouters)
	}
	a.graph = make(Graph, nodes)
	a.arcs = arcs
	return nil
}

func (a *altReader) takeVertex(words []string) error {
	index, err := strconv.Atoi(words[0])
	if err != nil || index != a.vertices {
		return fmt.Errorf("expected vertex %d; list the vertices in order from 0", a.vertices)
	}
	a.vertices++
	return nil
}

func (a *altReader) takeEdge(words []string) error {
	from, to, ok := twoCounts(words)
	joinsTwoNodes := ok && from != to && max(from, to) < len(a.graph)
	expected := 2*a.edges < min(a.arcs, mostArcs)
	if !joinsTwoNodes || !expected {
		return fmt.Errorf("expected one of the header's %d edges, between two different nodes below %d; mend the line",
			a.arcs/2, len(a.graph))
	}
	a.graph.Join(int32(from), int32(to))
	a.edges++
	return nil
}

// twoCounts reads the first two words as whole numbers from 0 up.
func twoCounts(words []string) (first, second int, ok bool) {
	if len(words) < 2 {
		return 0, 0, false
	}
	first, errFirst := strconv.Atoi(words[0])
	second, errSecond := strconv.Atoi(words[1])
	areNumbers := errFirst == nil && errSecond == nil
	return first, second, areNumbers && first >= 0 && second >= 0
}
