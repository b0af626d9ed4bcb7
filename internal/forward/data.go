package forward

import "github.com/ndnroam/ndnroam/ndncache"

// OnData is the incoming Data pipeline: the PIT match, the route, the content
// store, and then each downstream. It takes Data as its sender sent it, and may
// change it. It returns what the store did, and whether any Interest was waiting.
func (f *Forwarder[V, B]) OnData(
	now ndncache.Time, from Face, data *ndncache.Data, packet V,
) (outcome ndncache.Outcome, awaited bool) {
	f.Expire(now)
	data.From = from.Peer
	from.countHop(&data.Hops)

	f.matchPIT(data, packet)
	if len(f.matches) == 0 {
		f.shortenRoute(now, from, data)
		return f.Cache.OnData(now, data, nil, packet), false // unsolicited
	}
	nearest := nearestOf(f.matches)
	f.learnRoute(now, nearest, from, data)
	outcome = f.Cache.OnData(now, data, &nearest.asked, packet)

	f.served = f.served[:0]
	for _, entry := range f.matches {
		f.satisfy(now, entry, from, data, packet)
	}
	return outcome, true
}

// matchPIT gathers in f.matches the entries that the Data satisfies: those of
// its name, of its prefixes, and of its full name with the implicit digest.
func (f *Forwarder[V, B]) matchPIT(data *ndncache.Data, packet V) {
	f.matches = f.pit.appendNamed(f.matches[:0], data.Name, everyEntry)

	if f.pit.prefixes > 0 {
		for prefix := data.Name; prefix != (ndncache.Name{}); {
			prefix = prefix.Parent()
			f.matches = f.pit.appendNamed(f.matches, prefix, onlyCanBePrefix)
		}
	}

	if f.pit.digests > 0 && f.Digest != nil {
		const implicitDigest = 1
		digest := f.Digest(packet)
		component := ndncache.Component{Type: implicitDigest, Value: string(digest[:])}
		if fullName, err := data.Name.Append(component); err == nil {
			f.matches = f.pit.appendNamed(f.matches, fullName, everyEntry)
		}
	}
}

// nearestOf returns the first of the entries whose Interest came the fewest hops.
func nearestOf[B comparable](entries []*pitEntry[B]) *pitEntry[B] {
	nearest := entries[0]
	for _, entry := range entries[1:] {
		if entry.asked.Hops < nearest.asked.Hops {
			nearest = entry
		}
	}
	return nearest
}

// satisfy sends Data to the downstreams that still wait on an entry, and closes it.
func (f *Forwarder[V, B]) satisfy(now ndncache.Time, entry *pitEntry[B], from Face, data *ndncache.Data, packet V) {
	for _, record := range entry.inRecords {
		if record.until < now {
			continue
		}
		hasData := record.face == from || f.anySharesAnswer(f.served, record.face, record.baggage)
		if hasData && record.face.Kind != App {
			continue
		}
		if len(f.matches) > 1 {
			f.served = append(f.served, record)
		}
		f.host.SendData(now, record.face, data, packet, record.baggage)
	}
	if !entry.asked.Prefetch {
		f.Satisfied++
	}
	f.pit.close(entry)
}
