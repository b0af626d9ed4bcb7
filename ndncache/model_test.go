package ndncache_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A model is an LRU store as one slice, the least recently used first.
type model struct {
	rows     []row
	capacity int
}

type row struct {
	parts      []string
	size       int
	freshUntil float64
	pinned     bool
}

func (r row) uri() string { return "/" + strings.Join(r.parts, "/") }

func (r row) matches(parts []string, canBePrefix bool) bool {
	if canBePrefix && len(r.parts) > len(parts) {
		return slices.Equal(r.parts[:len(parts)], parts)
	}
	return slices.Equal(r.parts, parts)
}

// canonical is the format's order for generic components.
func canonical(a, b []string) int {
	return slices.CompareFunc(a, b, func(x, y string) int {
		return cmp.Or(len(x)-len(y), strings.Compare(x, y))
	})
}

func (m *model) find(parts []string) int {
	return slices.IndexFunc(m.rows, func(r row) bool { return slices.Equal(r.parts, parts) })
}

func (m *model) remove(i int) { m.rows = slices.Delete(m.rows, i, i+1) }

// use makes a row the most recently used.
func (m *model) use(i int) {
	r := m.rows[i]
	m.remove(i)
	m.rows = append(m.rows, r)
}

// sizes returns the bytes of all rows, and of those that are pinned.
func (m *model) sizes() (used, pinned int) {
	for _, r := range m.rows {
		used += r.size
		if r.pinned {
			pinned += r.size
		}
	}
	return used, pinned
}

func (m *model) evictTo(limit int) {
	for {
		used, _ := m.sizes()
		victim := slices.IndexFunc(m.rows, func(r row) bool { return !r.pinned })
		if used <= limit || victim < 0 {
			return
		}
		m.remove(victim)
	}
}

// ask returns the URI of the answer, or "".
func (m *model) ask(now float64, parts []string, canBePrefix, mustBeFresh bool) string {
	best := -1
	for i, r := range m.rows {
		tooStale := mustBeFresh && now >= r.freshUntil
		if tooStale || !r.matches(parts, canBePrefix) {
			continue
		}
		if best < 0 || canonical(r.parts, m.rows[best].parts) < 0 {
			best = i
		}
	}
	if best < 0 {
		return ""
	}
	uri := m.rows[best].uri()
	m.use(best)
	return uri
}

func (m *model) offer(r row) ndncache.Outcome {
	held := m.find(r.parts)
	_, pinned := m.sizes()
	switch {
	case r.size > m.capacity:
		return ndncache.TooLarge
	case held >= 0:
		if r.pinned || !m.rows[held].pinned {
			m.rows[held] = r
			m.use(held)
		}
		return ndncache.Renewed
	case pinned+r.size > m.capacity:
		return ndncache.AllPinned
	}
	m.evictTo(m.capacity - r.size)
	m.rows = append(m.rows, r)
	return ndncache.Stored
}

func (m *model) erase(parts []string) (found bool) {
	held := m.find(parts)
	if held < 0 {
		return false
	}
	m.remove(held)
	return true
}

const mostCapacity = 120

// randomData describes one packet to the model and to the store.
func randomData(random *rand.Rand, now float64) (row, ndncache.Data) {
	components := []string{"a", "b", "ab", "c"}
	lasts := random.IntN(60)
	r := row{freshUntil: now + float64(lasts)}
	for range 1 + random.IntN(3) {
		r.parts = append(r.parts, components[random.IntN(len(components))])
	}
	r.size = len(r.uri())
	return r, ndncache.Data{Name: name(r.uri()), Size: r.size, Freshness: time.Duration(lasts) * time.Second}
}

// stepBoth does one random thing to the store and to the model, and compares their answers.
func stepBoth(b bench, m *model, random *rand.Rand, now float64) {
	r, data := randomData(random, now)
	switch roll := random.IntN(100); {
	case roll < 45:
		interest := ndncache.Interest{Name: data.Name, CanBePrefix: roll%2 == 0, MustBeFresh: roll%3 == 0}
		want := m.ask(now, r.parts, interest.CanBePrefix, interest.MustBeFresh)
		b.ask(now, interest, want)
	case roll < 88:
		want := m.offer(r)
		b.offer(now, data, want)
	case roll < 90:
		r.pinned = true
		want := m.offer(r)
		got := b.Publish(seconds(now), &data, r.uri(), r.pinned)
		fixture.Equal(b.t, "publishing", got, want)
	case roll < 99:
		want := m.erase(r.parts)
		got := b.Erase(seconds(now), data.Name)
		fixture.Equal(b.t, "erased", got, want)
	default:
		m.capacity = random.IntN(mostCapacity)
		m.evictTo(m.capacity)
		fixture.Check(b.t, b.SetCapacity(seconds(now), m.capacity))
	}
}

func TestStoreAgreesWithModel(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		m := model{capacity: random.IntN(mostCapacity)}
		b := newBench(t, ndncache.Node{Capacity: m.capacity, InBytes: true}, "lce+lru")
		for step := range 2000 {
			stepBoth(b, &m, random, float64(step))

			stats := b.Stats()
			used, _ := m.sizes()
			fixture.Equal(t, "bytes used", stats.Used, used)
			fixture.Equal(t, "entries", stats.Entries, len(m.rows))
			fixture.Equal(t, "inserts less removals", int(stats.Inserts-stats.Evictions-stats.Erasures), len(m.rows))
			if t.Failed() {
				t.Fatalf("with seed %d", seed)
			}
		}
	}
}
