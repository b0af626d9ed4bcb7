package replay_test

import (
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay"
)

// halfInReach has two contents, of which one is at a producer that nobody can reach.
const halfInReach = `
duration = "2000s"
radios = [{ name = "r", standard = "ideal" }]
groups = [
  { name = "asker", at = [[0, 0]], radios = ["r"], roles = ["consumer"] },
  { name = "makers", at = [[100, 0], [9000, 0]], radios = ["r"], roles = ["producer"] },
]
contents = [{ count = 2 }]
requests = [{ arrivals = "periodic", rate = 0.01, zipf = 0, lifetime = "1s", consumer = "ndnsim" }]
`

// Interests are further apart than the longest timeout, so once one has failed, every later one repeats it.
func TestARetransmissionTakesThePlaceOfANewRequest(t *testing.T) {
	r := load(t, parse(t, halfInReach))
	got := runLoaded(t, r, "lce+lru")[0]
	plain := run(t, parse(t, halfInReach, "ndnsim", "plain"), "lce+lru")[0]

	fixture.Equal(t, "Interests", got.Requests, 20)
	fixture.Equal(t, "retransmissions", got.Retransmissions, got.Expired-1)
	fixture.Equal(t, "fewer are satisfied", got.Satisfied < plain.Satisfied, true)
	fixture.Equal(t, "the plain consumer's retransmissions", plain.Retransmissions, 0)
	fixture.Equal(t, "the summary says so", r.Summary().RequestsDependOnPolicy, true)

	_, err := r.Bounds(t.Context(), replay.RunOptions{})
	fixture.Fails(t, err, "known beforehand")
}

func TestWhatAConsumerCannotGoWith(t *testing.T) {
	cases := map[string][]string{
		"remove retry or consumer":  {"zipf = 0", `retry = "1s"`},
		"not from a log or a video": {"count = 2", "count = 2, chunks = [2, 2]"},
		"add other producers":       {"count = 2", "count = 1", "zipf = 0", `others_only = true, consumers = ["makers"]`},
	}
	for remedy, changes := range cases {
		_, err := replay.Load(t.Context(), parse(t, halfInReach, changes...))
		fixture.Fails(t, err, "test.toml:", remedy)
	}
}
