package admission

import (
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

func TestEgoCentrality(t *testing.T) {
	fixture.Near(t, "star of four", egoCentrality(make([]uint64, 4)), 6, 0)
	fixture.Near(t, "clique", egoCentrality([]uint64{0b110, 0b101, 0b011}), 0, 0)
	fixture.Near(t, "neighbours in a line", egoCentrality([]uint64{0b010, 0b101, 0b010}), 0.5, 0)
}
