package studies

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/replay"
)

// A chunkState is where one node stands with the chunk. The letters are the paper's.
type chunkState int

const (
	idle           chunkState = iota // A
	aboutToAsk                       // D
	waiting                          // B
	aboutToForward                   // Df
	relaying                         // Bf
	having                           // X or Y
	chunkStates
)

const stepsPerSecond = 10

// A neighbourhood counts a node's neighbours in each state.
type neighbourhood [chunkStates]float64

// playTransitions plays the paper's own transitions, at its rates, on the real contacts.
func (c fluidCase) playTransitions(r *replay.Replay, random *rand.Rand) course {
	contacts := slices.Collect(r.Contacts())
	states := make([]chunkState, fluidNodes)
	for node := range c.holders() {
		states[node] = having
	}

	var played course
	around := make([]neighbourhood, fluidNodes)
	for step := range fluidSeconds*stepsPerSecond + 1 {
		if step%stepsPerSecond == 0 {
			played.record(step/stepsPerSecond, states)
		}
		countNeighbours(around, contacts, states, geo.Seconds(step)/stepsPerSecond)
		for node, state := range states {
			states[node] = c.drawNextState(state, &around[node], random)
		}
	}
	return played
}

func (c *course) record(second int, states []chunkState) {
	for _, state := range states {
		switch state {
		case waiting:
			c[second].waiting += oneNode
		case having:
			c[second].having += oneNode
		}
	}
}

func countNeighbours(around []neighbourhood, contacts []geo.Contact, states []chunkState, now geo.Seconds) {
	clear(around)
	for _, contact := range contacts {
		if contact.Up <= now && now < contact.Down {
			around[contact.A][states[contact.B]]++
			around[contact.B][states[contact.A]]++
		}
	}
}

// drawNextState moves a node on by one step. It is infected by its real
// neighbours, and served at the rate of the share of them that have the chunk.
func (c fluidCase) drawNextState(state chunkState, around *neighbourhood, random *rand.Rand) chunkState {
	const sendingRate = 1
	neighbours := max(1, floats.Sum(around[:]))
	servingRate := around[having] / neighbours
	infectionRate := around[aboutToAsk] + around[aboutToForward]
	if c.unicast {
		infectionRate /= neighbours
	}

	switch state {
	case idle:
		if drawEvent(c.beta, random) {
			return aboutToAsk
		}
		if drawEvent(infectionRate, random) {
			return aboutToForward
		}
	case aboutToAsk:
		if drawEvent(sendingRate, random) {
			return waiting
		}
	case aboutToForward:
		if drawEvent(sendingRate, random) {
			return relaying
		}
	case waiting:
		if drawEvent(servingRate, random) {
			return having
		}
	case relaying:
		if drawEvent(c.beta, random) {
			return waiting
		}
		if drawEvent(servingRate, random) {
			return having
		}
	}
	return state
}

// drawEvent reports whether a Poisson process of some rate a second has an event in one step.
func drawEvent(rate float64, random *rand.Rand) bool {
	if rate <= 0 {
		return false
	}
	chance := -math.Expm1(-rate / stepsPerSecond)
	return random.Float64() < chance
}
