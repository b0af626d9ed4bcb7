package roam

// A forecast is a mixture of a name's shares of the requests. Its weights follow
// what has best foretold them so far, which is how a node finds out whether its
// tastes are its own, and whether they are changing.
type forecast struct {
	weights [requestKinds]float32
	// first is the first kind that it mixes. It counts its requests as that kind and the next.
	first int
}

func newOwnForecast() forecast {
	return forecast{
		weights: [requestKinds]float32{ownRecent: 0.1, ownLasting: 0.2, othersRecent: 0.3, othersLasting: 0.4},
		first:   ownRecent,
	}
}

func newOthersForecast() forecast {
	return forecast{
		weights: [requestKinds]float32{othersRecent: 0.5, othersLasting: 0.5},
		first:   othersRecent,
	}
}

// chance is that of the next request being for a name.
func (f *forecast) chance(l *ledger, r *record) (sum float32) {
	for kind, weight := range &f.weights {
		sum += weight * l.share(r, kind)
	}
	return sum
}

// count learns from a request, and then counts it.
func (f *forecast) count(l *ledger, name id) {
	r := l.enter(name)
	f.learn(l, r)

	recent, lasting := f.first, f.first+1
	for kind := recent; kind <= lasting; kind++ {
		l.age(kind)
		l.mark(r, kind)
	}
}

// learn takes one step of online expectation maximisation on a request.
func (f *forecast) learn(l *ledger, r *record) {
	const (
		step       = 0.03
		least      = 0.002 // keeps a weight from dying out
		negligible = 1e-20
	)
	chance := f.chance(l, r)
	if chance > negligible {
		perChance := 1 / chance
		for kind := f.first; kind < requestKinds; kind++ {
			// This is above 0 for a kind that foretold the request better than the mixture did.
			advantage := l.share(r, kind)*perChance - 1
			f.weights[kind] += step * (f.weights[kind]*advantage + least)
		}
	}
}
