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

// digestLabels are the component types whose value is written in hexadecimal.
var digestLabels = map[string]uint16{
	"sha256digest":  implicitDigestType,
	"params-sha256": parametersDigestType,
}

// numberLabels are the naming conventions whose value is written in decimal.
var numberLabels = map[string]uint16{"seg": tlv.SegmentComponent, "off": 52, "v": tlv.VersionComponent, "t": 56, "seq": 58}

// extraPeriods go before a value that is empty or made only of periods.
const extraPeriods = "..."

// ParseName reads an NDN URI such as "/porto/video/seg=3". It follows the
// packet format: percent escapes, "type=value" with "8=" optional, and three
// extra periods on a component made only of periods.
func ParseName(uri string) (Name, error) {
	path := pathOf(uri)
	if path == "" {
		return Name{}, nil
	}
	path = strings.TrimSuffix(path, "/")

	var wire []byte
	for text := range strings.SplitSeq(path, "/") {
		var err error
		wire, err = appendComponent(wire, text)
		if err != nil {
			return Name{}, fmt.Errorf("name %.200q: %w", uri, err)
		}
	}
	return Name{wire: string(wire)}, nil
}

// pathOf returns a URI without its scheme, its authority and its first slash.
func pathOf(uri string) string {
	rest, hasScheme := strings.CutPrefix(uri, "ndn:")
	fromAuthority, hasAuthority := strings.CutPrefix(rest, "//")
	if hasScheme && hasAuthority {
		_, path, _ := strings.Cut(fromAuthority, "/")
		return path
	}
	return strings.TrimPrefix(rest, "/")
}

// MustParseName is [ParseName] for a constant. It panics if the URI is malformed.
func MustParseName(uri string) Name {
	name, err := ParseName(uri)
	if err != nil {
		panic(err)
	}
	return name
}

// appendComponent appends the encoding of one component of a URI.
func appendComponent(wire []byte, text string) ([]byte, error) {
	label, escaped, typed := strings.Cut(text, "=")
	if !typed {
		label = "8" // generic
		escaped = text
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
	value, err := unescape(escaped)
	if err != nil {
		return nil, err
	}
	if err := checkComponent(typ, len(value)); err != nil {
		return nil, err
	}
	return tlv.Append(wire, typ, value), nil
}

// unescape returns the value of a component as a URI writes it.
func unescape(escaped string) (string, error) {
	value, err := url.PathUnescape(escaped)
	if err != nil {
		return "", errors.New("a percent sign needs two hexadecimal digits; write %25 for a plain one")
	}
	if !onlyPeriods(value) {
		return value, nil
	}
	value, found := strings.CutPrefix(value, extraPeriods)
	if !found {
		return "", errors.New(`an empty component is written "...", and one of periods takes three more`)
	}
	return value, nil
}

func onlyPeriods(value string) bool { return strings.Trim(value, ".") == "" }

// String returns the URI that [ParseName] reads back as the same name.
func (n Name) String() string {
	if n.wire == "" {
		return "/"
	}
	var uri []byte
	for c := range n.Components() {
		uri = append(uri, '/')
		uri = c.appendURI(uri)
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
	if onlyPeriods(c.Value) {
		uri = append(uri, extraPeriods...)
	}
	for _, b := range []byte(c.Value) {
		if isUnreserved(b) {
			uri = append(uri, b)
		} else {
			uri = fmt.Appendf(uri, "%%%02X", b)
		}
	}
	return uri
}

// isUnreserved reports whether a URI may hold the byte without an escape.
func isUnreserved(b byte) bool {
	const lowerCaseBit = 0x20
	letter := b | lowerCaseBit
	isLetter := 'a' <= letter && letter <= 'z'
	return isLetter || strings.IndexByte("0123456789-._~", b) >= 0
}
