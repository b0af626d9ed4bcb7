// Package ocp is ς*-OCP: in each slot, relays cache a chunk only until a
// threshold in time, which a station finds from a fluid model of the network.
//
// [Chunk] is the model and its solver. [New] is the policy that runs it.
//
// Source: Xu, Wang, Chen, Zhong and Grieco, "Optimal information centric caching
// in 5G device-to-device communications", IEEE Transactions on Mobile Computing 17(9), 2018.
package ocp

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"
)

// A Chunk is the model of one chunk over one slot. Rates are a second, from 0 to [MaxRate].
type Chunk struct {
	Start Shares
	// Beta is the request rate of an idle node.
	Beta float64
	// Spread is λ·|E|: the mean number of neighbours under broadcast, and 1 under random unicast.
	Spread float64
	// Eviction is υ, the inverse of a copy's mean time in a store.
	Eviction float64
	// Psi, up to 1, weighs waiting consumers against relays' copies. The default is 0.5.
	Psi float64
	// Slot is up to an hour. The default is 30 s.
	Slot time.Duration
}

// MaxRate bounds the rates of a [Chunk], and with them the time to solve it.
const MaxRate = 1000

const longestSlot = time.Hour

// The values of σ before a threshold and after it.
const (
	alwaysCache = 1
	neverCache  = 0
)

// A Rule is σ(t), the chance that a relay caches the chunk. The zero Rule never caches.
type Rule struct {
	chance float64
	until  time.Duration
}

// Threshold is the rule that caches until a time into the slot (equation 19).
func Threshold(until time.Duration) Rule { return Rule{chance: alwaysCache, until: until} }

// Constant is the rule that caches with one chance throughout.
func Constant(chance float64) Rule { return Rule{chance: chance, until: math.MaxInt64} }

// valid is false for NaN too.
func (r Rule) valid() bool { return r.chance >= 0 && r.chance <= 1 && r.until >= 0 }

// An Outcome is what a rule leads to.
type Outcome struct {
	// Threshold is the time into the slot at which relays stop caching.
	Threshold time.Duration
	// Peak is t*, the first time at which B is at its largest. B and Y are the shares then.
	Peak time.Duration
	B, Y float64
	// Cost is J = ψ·B + (1 − ψ)·Y (equation 16).
	Cost float64
}

// slope is equations 8 to 14.
func (c *Chunk) slope(u *Shares, sigma float64) Shares {
	p := u.X + u.Y                     // the nodes that have the chunk
	r := c.Spread * u.A * (u.D + u.Df) // the rate at which Interests reach idle nodes
	return Shares{
		A:  -c.Beta*u.A - r + c.Eviction*p,
		D:  c.Beta*u.A - u.D,
		B:  u.D - p*u.B + c.Beta*u.Bf,
		X:  p*u.B + c.Beta*u.Y - c.Eviction*u.X,
		Df: r - u.Df,
		Bf: u.Df - sigma*p*u.Bf - c.Beta*u.Bf,
		Y:  sigma*p*u.Bf - (c.Beta+c.Eviction)*u.Y,
	}
}

// cost is equation 16.
func (c *Chunk) cost(peak summit) float64 { return c.Psi*peak.b + (1-c.Psi)*peak.y }

// complete fills in the defaults, and checks the chunk and a rule for it.
func (c *Chunk) complete(rule Rule) error {
	const (
		defaultPsi  = 0.5
		defaultSlot = 30 * time.Second
	)
	c.Psi = cmp.Or(c.Psi, defaultPsi)
	c.Slot = cmp.Or(c.Slot, defaultSlot)

	ratesValid := min(c.Beta, c.Spread, c.Eviction) >= 0 && max(c.Beta, c.Spread, c.Eviction) <= MaxRate
	psiValid := c.Psi > 0 && c.Psi <= 1
	slotValid := c.Slot > 0 && c.Slot <= longestSlot
	switch {
	case !c.Start.valid():
		return fmt.Errorf("the shares %+v must not be negative, and must sum to 1", c.Start)
	case !ratesValid:
		return fmt.Errorf("the rates %v, %v and %v must each be from 0 to %d", c.Beta, c.Spread, c.Eviction, MaxRate)
	case !psiValid || !slotValid:
		return fmt.Errorf("ψ is %v and the slot %v; they must be above 0, and at most 1 and an hour", c.Psi, c.Slot)
	case !rule.valid():
		return errors.New("a rule needs a chance from 0 to 1 and a threshold that is not negative")
	}
	return nil
}

// Evaluate returns the outcome of a rule.
func (c Chunk) Evaluate(rule Rule) (Outcome, error) {
	if err := c.complete(rule); err != nil {
		return Outcome{}, err
	}
	threshold := min(rule.until, c.Slot).Seconds()
	return c.finish(c.begin(), rule.chance, threshold).Outcome, nil
}

// Trajectory returns the shares under a rule at steps + 1 even times, from the start of the slot to its end.
func (c Chunk) Trajectory(rule Rule, steps int) ([]Shares, error) {
	const mostSteps = 10_000_000
	if err := c.complete(rule); err != nil {
		return nil, err
	}
	if steps < 1 || steps > mostSteps {
		return nil, fmt.Errorf("%d steps are out of range; use from 1 to ten million", steps)
	}

	f := c.begin()
	shares := []Shares{c.Start}
	for i := range steps {
		t := c.Slot.Seconds() * float64(i+1) / float64(steps)
		c.advance(&f, rule.chance, min(t, rule.until.Seconds()), nil)
		c.advance(&f, neverCache, t, nil)
		shares = append(shares, f.u.normalised())
	}
	return shares, nil
}
