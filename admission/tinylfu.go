package admission

import (
	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/ndncache"
)

// TinyLFU admits an arrival while there is room, and then only if its name was
// asked for strictly more often than the victim's; see [estimators.Frequency].
//
// Source: Einziger, Friedman and Manes, "TinyLFU: a highly efficient cache
// admission policy", ACM Transactions on Storage 13(4), 2017.
func TinyLFU(node ndncache.Node) ndncache.Admitter {
	return tinyLFU{Estimator: estimators.Frequency(node)}
}

type tinyLFU struct{ ndncache.Estimator }

func (t tinyLFU) Admit(now ndncache.Time, arrival *ndncache.Arrival, victim *ndncache.Entry) bool {
	if victim == nil {
		return true
	}
	return t.Estimate(now, arrival.Data.Name) > t.Estimate(now, victim.Name())
}
