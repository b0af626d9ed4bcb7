package ndncache

import (
	"encoding/hex"
	"errors"
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"github.com/ndnroam/ndnroam/internal/tlv"
)

var digestLabels = map[string]uint16{"sha256digest": implicitDigestType, "params-sha256": parametersDigestType}

// numberLabels are the naming conventions whose value is written in decimal.
var numberLabels = map[string]uint16{"seg": 50, "off": 52, "v": 54, "t": 56, "seq": 58}

// ParseName reads an NDN URI such as "/porto/video/seg=3". It follows the
// packet format: percent escapes, "type=value" with "8=" optional, and three
// extra periods on a component made only of periods.
func ParseName(uri string) (Name, error) {
	path, hasScheme := strings.CutPrefix(uri, "ndn:")
	if authority, found := strings.CutPrefix(path, "//"); found && hasScheme {
		_, path, _ = strings.Cut(authority, "/")
	} else {
		path = strings.TrimPrefix(path, "/")
	}
	if path == "" {
		return Name{}, nil
	}
	var wire []byte
	for text := range strings.SplitSeq(strings.TrimSuffix(path, "/"), "/") {
		var err error
		if wire, err = appendComponent(wire, text); err != nil {
			return Name{}, fmt.Errorf("name %.200q: %w", uri, err)
		}
	}
	return Name{string(wire)}, nil
}

// MustParseName is [ParseName] for a constant. It panics if the URI is malformed.
func MustParseName(uri string) Name {
	name, err := ParseName(uri)
	if err != nil {
		panic(err)
	}
	return name
}

func appendComponent(wire []byte, text string) ([]byte, error) {
	label, escaped, typed := strings.Cut(text, "=")
	if !typed {
		label, escaped = "8", text
	}
	if typ, ok := numberLabels[label]; ok {
		number, err := strconv.ParseUint(escaped, 10, 64)
		if err != nil {
			return nil, fmt.Errorf("%s= takes a whole number", label)
		}
		return tlv.AppendUint(wire, uint64(typ), number), nil
	}
	if typ, ok := digestLabels[label]; ok {
		digest, err := hex.DecodeString(escaped)
		if err != nil || len(digest) != digestSize {
			return nil, fmt.Errorf("%s= takes 64 hexadecimal digits", label)
		}
		return tlv.Append(wire, uint64(typ), digest), nil
	}
	typ, err := strconv.ParseUint(label, 10, 64)
	if err != nil {
		return nil, fmt.Errorf("%.40q is no component type; write %%3D for a plain equals sign", label)
	}
	value, err := url.PathUnescape(escaped)
	if err != nil {
		return nil, errors.New("a percent sign needs two hexadecimal digits; write %25 for a plain one")
	}
	if strings.Trim(value, ".") == "" {
		if len(value) < 3 {
			return nil, errors.New(`an empty component is written "...", and one of periods takes three more`)
		}
		value = value[3:]
	}
	return tlv.Append(wire, typ, value), checkComponent(typ, len(value))
}

// String returns the URI that [ParseName] reads back as the same name.
func (n Name) String() string {
	if n.wire == "" {
		return "/"
	}
	var uri []byte
	for c := range n.Components() {
		uri = c.appendURI(append(uri, '/'))
	}
	return string(uri)
}

func (c Component) appendURI(uri []byte) []byte {
	for label, typ := range digestLabels {
		if c.Type == typ {
			return fmt.Appendf(uri, "%s=%x", label, c.Value)
		}
	}
	if c.Type != genericType {
		uri = fmt.Appendf(uri, "%d=", c.Type)
	}
	if strings.Trim(c.Value, ".") == "" {
		uri = append(uri, "..."...)
	}
	for _, b := range []byte(c.Value) {
		if letter := b | 0x20; 'a' <= letter && letter <= 'z' || strings.IndexByte("0123456789-._~", b) >= 0 {
			uri = append(uri, b)
		} else {
			uri = fmt.Appendf(uri, "%%%02X", b)
		}
	}
	return uri
}
