package jsonfile

// A Kind is what a value is.
type Kind uint8

// The kinds. A Word is a number, true or false. NaN and Infinity, which Python writes, are Null.
const (
	Null Kind = iota
	Word
	String
	Array
	Object
)

// A Value is any JSON value. Its methods take nil for null.
type Value struct {
	Kind Kind
	// Line is the one on which it starts.
	Line int
	// Key is its name, if it is a member of an object.
	Key []byte
	// Text is that of a word or a string, and Items are those of an array or an object.
	Text  []byte
	Items []Value
}

// Is reports whether v is of a kind.
func (v *Value) Is(kind Kind) bool { return v != nil && v.Kind == kind || v == nil && kind == Null }

// IsContainer reports whether v is an array or an object.
func (v *Value) IsContainer() bool { return v.Is(Array) || v.Is(Object) }

// IsList reports whether v is an array of arrays or objects.
func (v *Value) IsList() bool {
	if !v.Is(Array) {
		return false
	}
	for i := range v.Items {
		if v.Items[i].Kind != Null {
			return v.Items[i].IsContainer()
		}
	}
	return false
}

// Bytes returns the text of a word or a string, and otherwise nothing.
func (v *Value) Bytes() []byte {
	if v == nil {
		return nil
	}
	return v.Text
}

// List returns the items of an array, and otherwise nothing.
func (v *Value) List() []Value {
	if !v.Is(Array) {
		return nil
	}
	return v.Items
}

// Get returns the member at a path of names, or nil. See [Named].
func (v *Value) Get(path ...string) *Value {
	for _, name := range path {
		v = v.member(name)
	}
	return v
}

func (v *Value) member(name string) *Value {
	if !v.Is(Object) {
		return nil
	}
	for i := range v.Items {
		if Named(v.Items[i].Key, name) {
			return &v.Items[i]
		}
	}
	return nil
}

// Named reports whether a text is a name that is given in lower case, whatever
// its own case and underscores. So routeid names route_id and routeId.
func Named(text []byte, name string) bool {
	matched := 0
	for _, c := range text {
		if c >= 'A' && c <= 'Z' {
			c += 'a' - 'A'
		}
		switch {
		case c == '_' && matched > 0:
		case matched < len(name) && c == name[matched]:
			matched++
		default:
			return false
		}
	}
	return matched == len(name)
}

// addItem returns a new item, which takes over the memory of any that was there before.
func (v *Value) addItem() *Value {
	if len(v.Items) == cap(v.Items) {
		v.Items = append(v.Items, Value{})
	} else {
		v.Items = v.Items[:len(v.Items)+1]
	}
	item := &v.Items[len(v.Items)-1]
	item.Key = item.Key[:0]
	return item
}

// emptyLists lets go of the items of every array of objects that lies in no other array.
func (v *Value) emptyLists() {
	switch {
	case v.Kind == Object:
		for i := range v.Items {
			v.Items[i].emptyLists()
		}
	case len(v.Items) > 0 && v.Items[len(v.Items)-1].Kind == Object:
		v.Items = nil
	}
}
