package ndncache

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnroam/ndnroam/internal/tlv"
)

// A Name is a sequence of typed components. It is immutable, compares with ==
// and may be a map key. The zero Name is the root, "/".
type Name struct {
	wire string // the value of the Name element, always well formed
}

// A Component is one element of a [Name].
type Component struct {
	// Type is the component's TLV type, from 1 to 65535. Zero means generic (8).
	Type uint16
	// Value holds any bytes.
	Value string
}

const (
	implicitDigestType   = 1
	parametersDigestType = 2
	genericType          = tlv.GenericComponent

	digestSize = 32
	// digestComponentSize adds one byte for the type and one for the length.
	digestComponentSize = 2 + digestSize
)

// DecodeName reads the value of a Name element: its components, without the
// outer type and length. It copies what it keeps.
func DecodeName(wire []byte) (Name, error) {
	for rest := wire; len(rest) > 0; {
		typ, value, next, ok := tlv.Next(rest)
		if !ok {
			return Name{}, errors.New("name component is cut off or badly encoded")
		}
		if err := checkComponent(typ, len(value)); err != nil {
			return Name{}, err
		}
		rest = next
	}
	return Name{wire: string(wire)}, nil
}

func checkComponent(typ uint64, size int) error {
	if typ < 1 || typ > math.MaxUint16 {
		return fmt.Errorf("name component type %d is outside 1 to 65535", typ)
	}
	isDigest := typ == implicitDigestType || typ == parametersDigestType
	if isDigest && size != digestSize {
		return fmt.Errorf("a digest component has %d bytes, not %d", size, digestSize)
	}
	return nil
}

// Append returns the name with one more component. It fails only for a digest
// component of the wrong length.
func (n Name) Append(c Component) (Name, error) {
	if c.Type == 0 {
		c.Type = genericType
	}
	if err := checkComponent(uint64(c.Type), len(c.Value)); err != nil {
		return Name{}, err
	}
	wire := tlv.Append([]byte(n.wire), uint64(c.Type), c.Value)
	return Name{wire: string(wire)}, nil
}

// Wire returns the bytes that [DecodeName] reads.
func (n Name) Wire() string { return n.wire }

// Components yields the components in order.
func (n Name) Components() iter.Seq[Component] {
	return func(yield func(Component) bool) {
		for rest := n.wire; rest != ""; {
			typ, value, next, _ := tlv.Next(rest)
			if !yield(Component{Type: uint16(typ), Value: value}) {
				return
			}
			rest = next
		}
	}
}

// Parent returns the name without its last component. The root is its own parent.
func (n Name) Parent() Name {
	parent, _ := n.split()
	return parent
}

func (n Name) split() (parent Name, last Component) {
	for rest := n.wire; rest != ""; {
		parent.wire = n.wire[:len(n.wire)-len(rest)]
		typ, value, next, _ := tlv.Next(rest)
		last = Component{Type: uint16(typ), Value: value}
		rest = next
	}
	return parent, last
}

// CutDigest splits off an implicit digest, if the name ends with one.
func (n Name) CutDigest() (name Name, digest string, found bool) {
	// One byte rules out most names, without a walk over their components.
	start := len(n.wire) - digestComponentSize
	if start < 0 || n.wire[start] != implicitDigestType {
		return n, "", false
	}
	if parent, last := n.split(); last.Type == implicitDigestType {
		return parent, last.Value, true
	}
	return n, "", false
}

// HasPrefix reports whether the name starts with all the components of prefix.
// /a/b is no prefix of /a/bc.
func (n Name) HasPrefix(prefix Name) bool { return strings.HasPrefix(n.wire, prefix.wire) }

// Compare orders names canonically, and returns -1, 0 or +1.
func (n Name) Compare(other Name) int { return strings.Compare(n.wire, other.wire) }

// Fingerprint returns a hash that is the same on every node and in every run,
// for sketches and control messages. Anyone can make names with equal
// fingerprints, so nothing that returns Data may rely on it.
func (n Name) Fingerprint() uint64 { return xxhash.Sum64String(n.wire) }
