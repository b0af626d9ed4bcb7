package serve

import (
	"github.com/cespare/xxhash/v2"

	"github.com/ndnroam/ndnroam/ndncache"
)

var (
	localhost = ndncache.MustParseName("/localhost")
	localhop  = ndncache.MustParseName("/localhop")
)

// isLocal reports whether a name means this machine or this link, and so must never be passed on.
func isLocal(name ndncache.Name) bool { return name.HasPrefix(localhost) || name.HasPrefix(localhop) }

// decodeName allocates nothing for a name that was lately seen, or is an entry's own.
func (s *Server) decodeName(wire []byte) (ndncache.Name, error) {
	slot := xxhash.Sum64(wire) % uint64(len(s.prefixes))
	recent := &s.prefixes[slot]
	if recent.Wire() != string(wire) {
		name, err := s.forwarder.Cache.DecodeName(wire)
		if err != nil {
			return name, err
		}
		*recent = name
	}
	return *recent, nil
}
