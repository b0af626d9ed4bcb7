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

// Shares are the parts of all nodes that are in each state for one chunk. They sum to 1.
type Shares struct {
	// A is idle.
	A float64
	// D, B and X are consumers: about to ask, waiting, and served.
	D, B, X float64
	// Df, Bf and Y are relays: about to forward, waiting, and holding a copy.
	Df, Bf, Y float64
}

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

// A Rule is σ(t), the chance that a relay caches the chunk. The zero Rule never caches.
type Rule struct {
	chance float64
	until  time.Duration
}

// Threshold is the rule that caches until a time into the slot (equation 19).
func Threshold(until time.Duration) Rule { return Rule{1, until} }

// Constant is the rule that caches with one chance throughout.
func Constant(chance float64) Rule { return Rule{chance, math.MaxInt64} }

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
	p, r := u.X+u.Y, c.Spread*u.A*(u.D+u.Df)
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

func (c *Chunk) complete(rule Rule) error {
	c.Psi, c.Slot = cmp.Or(c.Psi, 0.5), cmp.Or(c.Slot, 30*time.Second)
	switch u := c.Start; {
	case !(min(u.A, u.D, u.B, u.X, u.Df, u.Bf, u.Y) >= 0 && math.Abs(u.sum()-1) < 1e-6):
		return fmt.Errorf("the shares %+v must not be negative, and must sum to 1", u)
	case !(min(c.Beta, c.Spread, c.Eviction) >= 0 && max(c.Beta, c.Spread, c.Eviction) <= MaxRate):
		return fmt.Errorf("the rates %v, %v and %v must each be from 0 to %d", c.Beta, c.Spread, c.Eviction, MaxRate)
	case !(c.Psi > 0 && c.Psi <= 1) || c.Slot < 0 || c.Slot > time.Hour:
		return fmt.Errorf("ψ is %v and the slot %v; they must be above 0, and at most 1 and an hour", c.Psi, c.Slot)
	case !(rule.chance >= 0 && rule.chance <= 1) || rule.until < 0:
		return errors.New("a rule needs a chance from 0 to 1 and a threshold that is not negative")
	}
	return nil
}

// Evaluate returns the outcome of a rule.
func (c Chunk) Evaluate(rule Rule) (Outcome, error) {
	if err := c.complete(rule); err != nil {
		return Outcome{}, err
	}
	return c.finish(c.begin(), rule.chance, min(rule.until, c.Slot).Seconds()).Outcome, nil
}

// Trajectory returns the shares under a rule at steps + 1 even times, from the start of the slot to its end.
func (c Chunk) Trajectory(rule Rule, steps int) ([]Shares, error) {
	if err := c.complete(rule); err != nil {
		return nil, err
	}
	if steps < 1 || steps > 1e7 {
		return nil, fmt.Errorf("%d steps are out of range; use from 1 to ten million", steps)
	}
	f, shares := c.begin(), []Shares{c.Start}
	for i := range steps {
		t := c.Slot.Seconds() * float64(i+1) / float64(steps)
		c.advance(&f, rule.chance, min(t, rule.until.Seconds()), nil)
		c.advance(&f, 0, t, nil)
		shares = append(shares, f.u.tidy())
	}
	return shares, nil
}

func (u *Shares) sum() float64 { return u.A + u.D + u.B + u.X + u.Df + u.Bf + u.Y }

// tidy removes what error in the last digits has put below 0.
func (u *Shares) tidy() Shares {
	v := Shares{max(0, u.A), max(0, u.D), max(0, u.B), max(0, u.X), max(0, u.Df), max(0, u.Bf), max(0, u.Y)}
	sum := v.sum()
	return Shares{v.A / sum, v.D / sum, v.B / sum, v.X / sum, v.Df / sum, v.Bf / sum, v.Y / sum}
}
