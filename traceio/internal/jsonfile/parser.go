package jsonfile

import (
	"fmt"
)

// A parser builds each document in turn.
type parser struct {
	scanner
	visit func(*Value) error
	// batch is the number of values at which a document is passed on in parts.
	batch int
	// inLines is set once the file has shown itself to have a document on each line.
	inLines bool

	root Value
	// values and bytes are what the root holds, and depth and arrays the containers that are open.
	values, bytes int
	depth, arrays int
	visits        int
}

func (p *parser) topDocument() error {
	firstLine, visitsBefore := p.line, p.visits
	p.depth = 0
	p.arrays = 0
	p.linesEndValues = p.inLines
	if err := p.document(); err != nil {
		return err
	}
	hadContent := p.visits > visitsBefore && p.values > 1
	p.inLines = p.inLines || p.line == firstLine && hadContent
	return nil
}

// document reads a value that lies in no object, and visits it or its items.
func (p *parser) document() error {
	first, err := p.peek(withinDocument)
	switch {
	case err != nil:
		return err
	case first != '{' && first != '[':
		return unexpected(first, "{ or [")
	case first == '[' && p.opensList():
		return p.eachItem(']', p.documentOrNull)
	}

	if p.values > worthReusing {
		p.root = Value{}
	}
	p.values = 0
	p.bytes = 0
	if err := p.value(&p.root); err != nil {
		return err
	}
	return p.visitRoot()
}

func (p *parser) documentOrNull() error {
	first, err := p.peek(withinDocument)
	if err == nil && first == 'n' {
		var null Value
		return p.word(&null)
	}
	return p.document()
}

func (p *parser) visitRoot() error {
	p.visits++
	if err := p.visit(&p.root); err != nil {
		return visitError{error: err}
	}
	return nil
}

func (p *parser) value(v *Value) error {
	first, err := p.peek(withinDocument)
	if err != nil {
		return err
	}
	v.Line = p.line
	v.Text = v.Text[:0]
	v.Items = v.Items[:0]
	p.values++
	if p.values > maxValues || p.bytes > maxBytes {
		return fmt.Errorf("one record has over %d values or %d MiB, the limit; "+
			"save the file as JSON Lines, with a record for each fix", maxValues, maxBytes>>20)
	}

	switch first {
	case '{':
		v.Kind = Object
		return p.eachItem('}', func() error { return p.member(v.addItem()) })
	case '[':
		v.Kind = Array
		return p.array(v)
	case '"':
		v.Kind = String
		v.Text, err = p.appendString(v.Text)
	default:
		err = p.word(v)
	}
	p.bytes += len(v.Text)
	return err
}

func (p *parser) member(v *Value) (err error) {
	if err := p.expect('"', "a name in quotes"); err != nil {
		return err
	}
	v.Key, err = p.appendString(v.Key)
	if err != nil {
		return err
	}
	p.bytes += len(v.Key)
	if err := p.expect(':', ":"); err != nil {
		return err
	}
	p.skip()
	return p.value(v)
}

// array passes on the document so far whenever its outermost array of objects has grown long.
func (p *parser) array(v *Value) error {
	p.arrays++
	err := p.eachItem(']', func() error {
		item := v.addItem()
		if err := p.value(item); err != nil {
			return err
		}
		isFull := p.values >= p.batch || p.bytes >= maxBytes/16
		if !isFull || p.arrays > 1 || item.Kind != Object {
			return nil
		}
		err := p.visitRoot()
		items := v.Items
		p.root.emptyLists()
		if p.values <= worthReusing {
			v.Items = items[:0]
		}
		p.values = 0
		p.bytes = 0
		return err
	})
	p.arrays--
	return err
}

// eachItem reads from an opening bracket to its closing one. It allows a comma after the last item.
func (p *parser) eachItem(closing byte, read func() error) error {
	p.skip()
	p.depth++
	if p.depth > maxNesting {
		return fmt.Errorf("values are nested to a depth beyond the limit of %d; check that this is the right file",
			maxNesting)
	}
	for {
		next, err := p.peek(withinDocument)
		if err != nil {
			return err
		}
		if next == closing {
			p.skip()
			p.depth--
			return nil
		}
		if err := read(); err != nil {
			return err
		}
		if err := p.passComma(closing); err != nil {
			return err
		}
	}
}

// passComma reads the comma after an item, unless that was the last.
func (p *parser) passComma(closing byte) error {
	next, err := p.peek(withinDocument)
	switch {
	case err != nil || next == closing:
		return err
	case next != ',':
		return unexpected(next, ", or "+string(closing))
	}
	p.skip()
	return nil
}
