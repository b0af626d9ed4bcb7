package ndncache_test

import (
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

func TestURIs(t *testing.T) {
	digest := strings.Repeat("ab", 32)
	cases := []struct{ uri, wire, canonical string }{
		{uri: "/", wire: "", canonical: "/"},
		{uri: "ndn:/a/b/", wire: "\x08\x01a\x08\x01b", canonical: "/a/b"},
		{uri: "ndn://host/a", wire: "\x08\x01a", canonical: "/a"},
		{uri: "/8=a", wire: "\x08\x01a", canonical: "/a"},
		{uri: "/42=Hello%20world", wire: "\x2a\x0bHello world", canonical: "/42=Hello%20world"},
		{uri: "/%2f%3d~", wire: "\x08\x03/=~", canonical: "/%2F%3D~"},
		{uri: "/...", wire: "\x08\x00", canonical: "/..."},
		{uri: "/.....", wire: "\x08\x02..", canonical: "/....."},
		{uri: "/300=...", wire: "\xfd\x01\x2c\x00", canonical: "/300=..."},
		{uri: "/seg=256", wire: "\x32\x02\x01\x00", canonical: "/50=%01%00"},
		{
			uri:       "/sha256digest=" + digest,
			wire:      "\x01\x20" + strings.Repeat("\xab", 32),
			canonical: "/sha256digest=" + digest,
		},
	}
	for _, c := range cases {
		name := fixture.Must(ndncache.ParseName(c.uri))(t)
		fixture.Equal(t, c.uri+" on the wire", name.Wire(), c.wire)
		fixture.Equal(t, c.uri+" printed", name.String(), c.canonical)
	}

	malformed := []string{
		"/a//b", "/.", "/..",
		"/%4", "/%zz",
		"/0=a", "/65536=a", "/x=a",
		"/1=short", "/sha256digest=ab", "/seg=x",
	}
	for _, uri := range malformed {
		_, err := ndncache.ParseName(uri)
		fixture.Fails(t, err, uri)
	}
}

func TestCanonicalOrder(t *testing.T) {
	// By type, then by length, then by bytes; a prefix comes first.
	ordered := []string{
		"/",
		"/sha256digest=" + strings.Repeat("f", 64),
		"/...",
		"/a",
		"/a/z",
		"/b",
		"/aa",
		"/" + strings.Repeat("a", 300),
		"/9=a",
		"/300=a",
	}
	for i := 1; i < len(ordered); i++ {
		earlier, later := name(ordered[i-1]), name(ordered[i])
		fixture.Equal(t, ordered[i-1]+" against the next", earlier.Compare(later), -1)
	}
}

func TestPrefixesAreWholeComponents(t *testing.T) {
	fixture.Equal(t, "/a/b under /a/bc", name("/a/bc").HasPrefix(name("/a/b")), false)
	fixture.Equal(t, "/a/b under /a/b/c", name("/a/b/c").HasPrefix(name("/a/b")), true)
	fixture.Equal(t, "parent", name("/a/b/c").Parent(), name("/a/b"))

	lookalike := name("/x%01%20" + strings.Repeat("d", 32))
	_, _, found := lookalike.CutDigest()
	fixture.Equal(t, "a value that looks like a digest is one", found, false)
}

func FuzzName(f *testing.F) {
	f.Add([]byte("\x08\x01a\x32\x01\x00"))
	f.Add([]byte("\x08\xfd\x00\x01a"))
	f.Add([]byte("/a/seg=3/%41"))
	f.Fuzz(func(t *testing.T, input []byte) {
		if decoded, err := ndncache.DecodeName(input); err == nil {
			fixture.Equal(t, "through a URI", name(decoded.String()), decoded)
		}
		if parsed, err := ndncache.ParseName(string(input)); err == nil {
			back := fixture.Must(ndncache.DecodeName([]byte(parsed.Wire())))(t)
			fixture.Equal(t, "through the wire", back, parsed)
		}
	})
}
