package sweep

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ndnroam/ndnroam/internal/text"
)

// remarks are the lines of one kind that the cells' summaries have, such as what was assumed.
type remarks struct {
	// lines are in the order in which they first came.
	lines   []string
	cellsOf map[string][]int
}

// add takes the cells in order, each any number of times.
func (r *remarks) add(cell int, lines []string) {
	if r.cellsOf == nil {
		r.cellsOf = map[string][]int{}
	}
	for _, line := range lines {
		cells := r.cellsOf[line]
		if cells == nil {
			r.lines = append(r.lines, line)
		}
		if cells == nil || cells[len(cells)-1] != cell {
			r.cellsOf[line] = append(cells, cell)
		}
	}
}

// qualified returns the lines. One that is not of all so many cells says which it is of.
func (p *Plan) qualified(r remarks, cells int) []string {
	lines := []string{} // a list in JSON
	for _, line := range r.lines {
		if of := r.cellsOf[line]; len(of) < cells {
			line = fmt.Sprintf("with %s: %s", p.cellsInWords(of), line)
		}
		lines = append(lines, line)
	}
	return lines
}

// cellsInWords gives the settings that some cells share, if no other cell has those too.
func (p *Plan) cellsInWords(cells []int) string {
	shared := p.settingsOf(cells[0])
	for _, cell := range cells[1:] {
		own := p.settingsOf(cell)
		maps.DeleteFunc(shared, func(key, value string) bool { return own[key] != value })
	}

	withShared := 1
	for _, axis := range p.Grid {
		if _, isShared := shared[axis.Key]; !isShared {
			withShared *= len(axis.Values)
		}
	}
	if withShared == len(cells) {
		return shared.String()
	}
	return fmt.Sprintf("%v and in %s more of the cells", p.settingsOf(cells[0]), text.Count(len(cells)-1))
}

// idleAxes returns the keys along which no run differs from any other. Digests are those of the results, by run.
func (p *Plan) idleAxes(digests map[int]uint64) (keys []string) {
	stride := p.runsPerCell() // from a run to the same with an axis's next value
	for _, axis := range slices.Backward(p.Grid) {
		compared, differing := 0, 0
		for index, digest := range digests {
			value := index / stride % len(axis.Values)
			withFirstValue, isThere := digests[index-value*stride]
			if value == 0 || !isThere {
				continue
			}
			compared++
			if digest != withFirstValue {
				differing++
			}
		}
		if compared > 0 && differing == 0 {
			keys = append(keys, axis.Key)
		}
		stride *= len(axis.Values)
	}
	slices.Reverse(keys)
	return keys
}
