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

const mostRouters = 100_000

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
	section         string
	graph           Graph
	vertices, edges int
	// arcs is the header's count of edges, in which each counts once for each direction.
	arcs int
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
	for line, more := file.Line(); more; line, more = file.Line() {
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
		return nil, fmt.Errorf("%s:%d: the header promises %d vertices and %d edges, and there are %d and %d; it may be cut off, so fetch it again",
			name, file.Number, len(a.graph), a.arcs/2, a.vertices, a.edges)
	}
	return a.graph, nil
}

func (a *altReader) take(words []string) error {
	if len(words) == 0 {
		return nil
	}
	if heading := strings.ToUpper(words[0]); heading == "GRAPH" || heading == "VERTICES" || heading == "EDGES" {
		a.section = heading
		return nil
	}
	first, errFirst := strconv.Atoi(words[0])
	second, errSecond := strconv.Atoi(words[min(1, len(words)-1)])
	pair := errFirst == nil && errSecond == nil && len(words) > 1 && min(first, second) >= 0
	switch {
	case a.section == "": // a title
	case a.section == "GRAPH" && (!pair || a.graph != nil || first < 1 || first > mostRouters):
		return fmt.Errorf("expected the numbers of nodes, up to %d, and of edges, once; mend the line", mostRouters)
	case a.section == "GRAPH":
		a.graph, a.arcs = make(Graph, first), second
	case a.section == "VERTICES" && (errFirst != nil || first != a.vertices):
		return fmt.Errorf("expected vertex %d; list the vertices in order from 0", a.vertices)
	case a.section == "VERTICES":
		a.vertices++
	case !pair || max(first, second) >= len(a.graph) || first == second || 2*a.edges >= min(a.arcs, 40*mostRouters):
		return fmt.Errorf("expected one of the header's %d edges, between two different nodes below %d; mend the line", a.arcs/2, len(a.graph))
	default:
		a.graph.Join(int32(first), int32(second))
		a.edges++
	}
	return nil
}
