package workload

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestLotteryPicksAsAStableSortWould(t *testing.T) {
	const tickets = 200
	random := rand.New(rand.NewPCG(1, 1))
	for places := 1; places <= tickets; places++ {
		draw := newLottery(places)
		var lots []float64
		var ranks []int32
		for rank := range int32(tickets) {
			entry := ticket{rank: rank, lot: float64(random.IntN(50))} // with many ties
			lots = append(lots, entry.lot)
			ranks = append(ranks, rank)
			if draw.mayWin(entry) {
				draw.enter(entry)
			}
		}
		slices.SortStableFunc(ranks, func(a, b int32) int { return cmp.Compare(lots[a], lots[b]) })
		if got := draw.winners(); !slices.Equal(got, ranks[:places]) {
			t.Fatalf("the winners are %v, want %v", got, ranks[:places])
		}
	}
}
