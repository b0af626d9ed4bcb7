package ndncache_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

func TestURIs(t *testing.T) {
	digest := strings.Repeat("ab", 32)
	for _, c := range []struct{ uri, wire, canonical string }{
		{"/", "", "/"},
		{"ndn:/a/b/", "\x08\x01a\x08\x01b", "/a/b"},
		{"ndn://host/a", "\x08\x01a", "/a"},
		{"/8=a", "\x08\x01a", "/a"},
		{"/42=Hello%20world", "\x2a\x0bHello world", "/42=Hello%20world"},
		{"/%2f%3d~", "\x08\x03/=~", "/%2F%3D~"},
		{"/...", "\x08\x00", "/..."},
		{"/.....", "\x08\x02..", "/....."},
		{"/300=...", "\xfd\x01\x2c\x00", "/300=..."},
		{"/seg=256", "\x32\x02\x01\x00", "/50=%01%00"},
		{"/sha256digest=" + digest, "\x01\x20" + strings.Repeat("\xab", 32), "/sha256digest=" + digest},
	} {
		name := fixture.Must(ndncache.ParseName(c.uri))(t)
		fixture.Equal(t, c.uri+" on the wire", name.Wire(), c.wire)
		fixture.Equal(t, c.uri+" printed", name.String(), c.canonical)
	}
	for _, uri := range []string{"/a//b", "/.", "/..", "/%4", "/%zz", "/0=a", "/65536=a", "/x=a", "/1=short", "/sha256digest=ab", "/seg=x"} {
		_, err := ndncache.ParseName(uri)
		fixture.Fails(t, err, uri)
	}
}

func TestCanonicalOrder(t *testing.T) {
	// By type, then by length, then by bytes; a prefix comes first.
	ordered := []string{"/", "/sha256digest=" + strings.Repeat("f", 64), "/...", "/a", "/a/z", "/b", "/aa", "/" + strings.Repeat("a", 300), "/9=a", "/300=a"}
	for i := 1; i < len(ordered); i++ {
		fixture.Equal(t, ordered[i-1]+" against the next", name(ordered[i-1]).Compare(name(ordered[i])), -1)
	}
}

func TestPrefixesAreWholeComponents(t *testing.T) {
	fixture.Equal(t, "/a/b under /a/bc", name("/a/bc").HasPrefix(name("/a/b")), false)
	fixture.Equal(t, "/a/b under /a/b/c", name("/a/b/c").HasPrefix(name("/a/b")), true)
	fixture.Equal(t, "parent", name("/a/b/c").Parent(), name("/a/b"))
	_, _, found := name("/x%01%20" + strings.Repeat("d", 32)).CutDigest()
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
			fixture.Equal(t, "through the wire", fixture.Must(ndncache.DecodeName([]byte(parsed.Wire())))(t), parsed)
		}
	})
}

func TestTags(t *testing.T) {
	var tags ndncache.Tags
	for _, tag := range []ndncache.Tag{0, 84, 900, 905, 960, 904 + 1024} {
		fixture.Equal(t, fmt.Sprint("setting ", tag), tags.Set(tag, 1), false)
	}
	tags.Set(956, 1<<40)
	tags.Set(904, 7)
	tags.Set(904, 300)
	// Each has three bytes of type, one of length, and a value of 1, 2, 4 or 8.
	fixture.Equal(t, "size", tags.WireSize(), 12+6)
	tags.Delete(956)
	fixture.Equal(t, "left", fmt.Sprint(maps.Collect(tags.All())), "map[904:300]")
}
