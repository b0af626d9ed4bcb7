package parquet

import (
	"fmt"

	meta "github.com/parquet-go/parquet-go/format"
)

// A column is a leaf of the schema.
type column struct {
	// name is its path, as in position.latitude.
	name string
	kind meta.Type
	// width is the size of a value, or 0 if that varies.
	width int
	// definedAt is the definition level of a value that is not null.
	definedAt uint64
	// repeats is set for a column that holds a list in each row. Those are passed over.
	repeats bool
	render  renderer
}

// widths are those of the types of a set size. A truth value takes a byte once it is decoded.
var widths = map[meta.Type]int{meta.Boolean: 1, meta.Int32: 4, meta.Int64: 8, meta.Int96: 12, meta.Float: 4, meta.Double: 8}

// A schema is the elements that have yet to be read, in depth-first order, and the columns so far.
type schema struct {
	rest    []meta.SchemaElement
	columns []column
}

func columnsOf(elements []meta.SchemaElement) ([]column, error) {
	if len(elements) == 0 {
		return nil, errCorrupt
	}
	s := schema{rest: elements[1:]}
	err := s.readChildren(&elements[0], column{}, 1)
	return s.columns, err
}

func (s *schema) readChildren(group *meta.SchemaElement, parent column, depth int) error {
	const mostColumns = 10_000
	if depth > maxNesting {
		return fmt.Errorf("its columns are nested deeper than the limit of %d; check that this is the right file", maxNesting)
	}
	for range group.NumChildren.V {
		if len(s.rest) == 0 {
			return errCorrupt
		}
		if len(s.columns) == mostColumns {
			return fmt.Errorf("it has over %d columns, the limit; save only the node, the time and the place", mostColumns)
		}
		element := &s.rest[0]
		s.rest = s.rest[1:]
		if err := s.readElement(element, parent, depth); err != nil {
			return err
		}
	}
	return nil
}

func (s *schema) readElement(element *meta.SchemaElement, c column, depth int) error {
	if c.name != "" {
		c.name += "."
	}
	c.name += fmt.Sprintf("%.100s", element.Name)
	if element.RepetitionType.V != meta.Required {
		c.definedAt++
	}
	c.repeats = c.repeats || element.RepetitionType.V == meta.Repeated
	if isGroup := element.NumChildren.V > 0 || !element.Type.Valid; isGroup {
		return s.readChildren(element, c, depth+1)
	}

	c.kind = element.Type.V
	c.width = widths[c.kind]
	if c.kind == meta.FixedLenByteArray {
		c.width = int(element.TypeLength.V)
	}
	if c.width <= 0 && c.kind != meta.ByteArray {
		return errCorrupt
	}
	c.render = rendererOf(element)
	s.columns = append(s.columns, c)
	return nil
}
