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

// canonical is the format's order for generic components.
func canonical(a, b []string) int {
	return slices.CompareFunc(a, b, func(x, y string) int { return cmp.Or(len(x)-len(y), strings.Compare(x, y)) })
}

func (m *model) find(parts []string) int {
	return slices.IndexFunc(m.rows, func(r row) bool { return slices.Equal(r.parts, parts) })
}

func (m *model) use(i int) {
	r := m.rows[i]
	m.rows = append(slices.Delete(m.rows, i, i+1), r)
}

func (m *model) used(onlyPinned bool) (sum int) {
	for _, r := range m.rows {
		if r.pinned || !onlyPinned {
			sum += r.size
		}
	}
	return sum
}

func (m *model) evictTo(limit int) {
	for i := 0; i < len(m.rows) && m.used(false) > limit; {
		if m.rows[i].pinned {
			i++
		} else {
			m.rows = slices.Delete(m.rows, i, i+1)
		}
	}
}

func (m *model) ask(now float64, parts []string, prefix, fresh bool) string {
	best := -1
	for i, r := range m.rows {
		matches := slices.Equal(r.parts, parts) || prefix && len(r.parts) > len(parts) && slices.Equal(r.parts[:len(parts)], parts)
		if matches && (!fresh || now < r.freshUntil) && (best < 0 || canonical(r.parts, m.rows[best].parts) < 0) {
			best = i
		}
	}
	if best < 0 {
		return ""
	}
	defer m.use(best)
	return m.rows[best].uri()
}

func (m *model) offer(r row) ndncache.Outcome {
	switch i := m.find(r.parts); {
	case r.size > m.capacity:
		return ndncache.TooLarge
	case i >= 0:
		if r.pinned || !m.rows[i].pinned {
			m.rows[i] = r
			m.use(i)
		}
		return ndncache.Renewed
	case m.used(true)+r.size > m.capacity:
		return ndncache.AllPinned
	}
	m.evictTo(m.capacity - r.size)
	m.rows = append(m.rows, r)
	return ndncache.Stored
}

func TestStoreAgreesWithModel(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		m := model{capacity: random.IntN(120)}
		b := newBench(t, ndncache.Node{Capacity: m.capacity, InBytes: true}, "lce+lru")
		for step := 0; step < 2000 && !t.Failed(); step++ {
			now, lasts := float64(step), random.IntN(60)
			r := row{freshUntil: now + float64(lasts)}
			for range 1 + random.IntN(3) {
				r.parts = append(r.parts, []string{"a", "b", "ab", "c"}[random.IntN(4)])
			}
			r.size = len(r.uri())
			data := ndncache.Data{Name: name(r.uri()), Size: r.size, Freshness: time.Duration(lasts) * time.Second}
			switch roll := random.IntN(100); {
			case roll < 45:
				prefix, fresh := roll%2 == 0, roll%3 == 0
				b.ask(now, ndncache.Interest{Name: data.Name, CanBePrefix: prefix, MustBeFresh: fresh}, m.ask(now, r.parts, prefix, fresh))
			case roll < 88:
				b.offer(now, data, m.offer(r))
			case roll < 90:
				r.pinned = true
				fixture.Equal(t, "publishing", b.Publish(seconds(now), &data, r.uri(), true), m.offer(r))
			case roll < 99:
				i := m.find(r.parts)
				fixture.Equal(t, "erased", b.Erase(seconds(now), data.Name), i >= 0)
				if i >= 0 {
					m.rows = slices.Delete(m.rows, i, i+1)
				}
			default:
				m.capacity = random.IntN(120)
				m.evictTo(m.capacity)
				fixture.Check(t, b.SetCapacity(seconds(now), m.capacity))
			}
			s := b.Stats()
			fixture.Equal(t, "bytes used", s.Used, m.used(false))
			fixture.Equal(t, "entries", s.Entries, len(m.rows))
			fixture.Equal(t, "inserts less removals", int(s.Inserts-s.Evictions-s.Erasures), len(m.rows))
		}
		if t.Failed() {
			t.Fatalf("with seed %d", seed)
		}
	}
}
