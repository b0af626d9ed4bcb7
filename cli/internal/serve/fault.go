package serve

import (
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// faultyTickPeriod is the least time between the ticks of a policy that has shown a fault.
const faultyTickPeriod = 100 * time.Millisecond

// reportFault logs the policy's fault, once. Forwarding goes on, since clients depend on it and the store is sound.
func (s *Server) reportFault() {
	fault := s.forwarder.Cache.Fault()
	if fault == nil || s.policyIsFaulty {
		return
	}
	s.policyIsFaulty = true
	s.Log.Error("the policy is faulty", "error", fault)
}

// policyDue is when the policy next gets a tick. A faulty one cannot keep a core busy.
func (s *Server) policyDue() ndncache.Time {
	due := s.forwarder.Cache.Due()
	if s.forwarder.Cache.Fault() != nil {
		return max(due, s.lastTick.Add(faultyTickPeriod))
	}
	return due
}
