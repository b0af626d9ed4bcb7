package studies

import (
	"math"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A byUtility stores and sends by CEDO's rule, under any utility.
type byUtility struct {
	utility func(now ndncache.Time, name ndncache.Name) float64
	entries []*ndncache.Entry
}

func policyByUtility(utility func(ndncache.Time, ndncache.Name) float64) ndncache.Policy {
	b := &byUtility{utility: utility}
	return ndncache.Policy{Admitter: b, Evictor: b}
}

func (b *byUtility) Admit(now ndncache.Time, arrival *ndncache.Arrival, victim *ndncache.Entry) bool {
	return victim == nil || b.utility(now, arrival.Data.Name) > b.utility(now, victim.Name())
}

func (b *byUtility) Add(_ ndncache.Time, e *ndncache.Entry) { b.entries = append(b.entries, e) }

func (b *byUtility) Touch(ndncache.Time, *ndncache.Entry) {}

func (b *byUtility) Remove(e *ndncache.Entry) {
	b.entries = slices.DeleteFunc(b.entries, func(held *ndncache.Entry) bool { return held == e })
}

func (b *byUtility) Victim(now ndncache.Time) (victim *ndncache.Entry) {
	lowest := math.Inf(1)
	for _, e := range b.entries {
		if utility := b.utility(now, e.Name()); utility < lowest {
			victim = e
			lowest = utility
		}
	}
	return victim
}

func (b *byUtility) Priority(now ndncache.Time, name ndncache.Name) float64 {
	return b.utility(now, name)
}

func (c *cedoLab) wrongPolicies() []*control {
	inPlaceOfCEDO := func(wrong func(spec string) ndncache.Builder) func(string) ndncache.Builder {
		return func(spec string) ndncache.Builder {
			if !strings.HasPrefix(spec, cedoSpec) {
				return nil
			}
			return wrong(spec)
		}
	}
	return []*control{
		{name: "chance", does: "draws each utility at random", inPlaceOf: inPlaceOfCEDO(randomUtility)},
		{name: "reverse", does: "keeps and sends first what CEDO values least", inPlaceOf: inPlaceOfCEDO(reversedUtility)},
	}
}

func randomUtility(string) ndncache.Builder {
	return func(node ndncache.Node) (ndncache.Policy, error) {
		random := node.Rand("control")
		return policyByUtility(func(ndncache.Time, ndncache.Name) float64 { return random.Float64() }), nil
	}
}

// A gossip is the part of CEDO that passes estimates from node to node.
type gossip struct {
	onlooker
	ndncache.Tagger
}

func reversedUtility(spec string) ndncache.Builder {
	return func(node ndncache.Node) (ndncache.Policy, error) {
		original := must(must(ndnroam.Parse(spec))(node))
		ranker := original.Admitter.(ndncache.Ranker)
		policy := policyByUtility(func(now ndncache.Time, name ndncache.Name) float64 { return -ranker.Priority(now, name) })
		policy.Estimators = original.Estimators
		policy.Estimators = append(policy.Estimators, &gossip{
			onlooker: onlooker{Observer: original.Admitter.(ndncache.Observer)},
			Tagger:   original.Admitter.(ndncache.Tagger),
		})
		return policy, nil
	}
}
