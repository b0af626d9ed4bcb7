package format

// A List is all the formats, in the order in which they are shown to a user.
type List []*Format

// Names returns the names of the formats.
func (l List) Names() []string {
	names := make([]string, len(l))
	for i, f := range l {
		names[i] = f.Name
	}
	return names
}

// Named returns the format with a name, or nil.
func (l List) Named(name string) *Format {
	for _, f := range l {
		if f.Name == name {
			return f
		}
	}
	return nil
}

// WriterNames returns the names of the writers.
func (l List) WriterNames() []string {
	var names []string
	for _, f := range l {
		if f.Writer != nil {
			names = append(names, f.Writer.Name)
		}
	}
	return names
}

// Writer returns the writer with a name, or nil.
func (l List) Writer(name string) *Writer {
	for _, f := range l {
		if f.Writer != nil && f.Writer.Name == name {
			return f.Writer
		}
	}
	return nil
}
