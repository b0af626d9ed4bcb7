package workload

import (
	"cmp"
	"math"
	"slices"
)

// A ticket is a rank's entry in a lottery. The lowest lots win, and of equals the lowest ranks.
type ticket struct {
	rank int32
	lot  float64
}

// A lottery finds some winners among any number of tickets, and holds only twice as many as will win.
type lottery struct {
	places  int
	tickets []ticket
	// bar is a lot that enough tickets are known to reach.
	bar float64
}

func newLottery(places int) *lottery { return &lottery{places: places, bar: math.Inf(1)} }

func (l *lottery) mayWin(t ticket) bool { return t.lot <= l.bar }

func (l *lottery) enter(t ticket) {
	l.tickets = append(l.tickets, t)
	if len(l.tickets) == 2*l.places {
		l.dropLosers()
	}
}

// dropLosers needs as many tickets as there are places, or more.
func (l *lottery) dropLosers() {
	slices.SortFunc(l.tickets, func(a, b ticket) int { return cmp.Or(cmp.Compare(a.lot, b.lot), cmp.Compare(a.rank, b.rank)) })
	l.tickets = l.tickets[:l.places]
	l.bar = l.tickets[l.places-1].lot
}

// winners returns their ranks, the lowest lot first.
func (l *lottery) winners() []int32 {
	l.dropLosers()
	ranks := make([]int32, l.places)
	for i, t := range l.tickets {
		ranks[i] = t.rank
	}
	return ranks
}
