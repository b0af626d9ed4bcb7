package studies

import (
	"fmt"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/replay"
)

// A portoCase is one form of the study's scenario.
type portoCase struct {
	// variant is 1 if each content has two producers, and 2 if it has one.
	variant int
	// retransmits has ndnSIM's consumer, and durable has producers that cannot lose their content.
	retransmits, durable bool
}

func (p portoCase) consumer() string {
	if p.retransmits {
		return "ndnsim"
	}
	return "plain"
}

func (p portoCase) kept() string {
	if p.durable {
		return "durable"
	}
	return "store"
}

func (p portoCase) copies() int {
	if p.variant == 1 {
		return 2
	}
	return 1
}

// porto returns the trial of a case, which is the same one each time.
func (c *ctxCAPLab) porto(p portoCase) *trial {
	if c.trials[p] == nil {
		name := fmt.Sprintf("variant %d, %s consumer, %s", p.variant, p.consumer(), p.kept())
		c.trials[p] = c.newTrial(name, c.seeds(5), func(seed uint64) replay.Scenario { return c.portoScenario(p, seed) })
	}
	return c.trials[p]
}

func (c *ctxCAPLab) portoScenario(p portoCase, seed uint64) replay.Scenario {
	const wholeWindow = 0
	s := c.scenario(seed)
	s.Duration = sized(c.lab, wholeWindow, 4*time.Minute)

	for i := range s.Contents {
		contents := &s.Contents[i]
		contents.Kept = p.kept()
		contents.Copies = p.copies()
		contents.Count /= p.copies()
	}
	for i := range s.Requests {
		s.Requests[i].Consumer = p.consumer()
	}
	for i := range s.Groups {
		group := &s.Groups[i]
		if len(group.Trace) == 0 {
			continue
		}
		if c.Data == "" {
			makeSynthetic(group, seed)
		} else {
			group.Trace[0] = c.dataFile(group.Trace[0])
		}
	}
	return s
}

// makeSynthetic replaces a group's trace: by buses on routes, or by taxis on streets.
func makeSynthetic(group *replay.Group, seed uint64) {
	model := "streets"
	if group.PickBy == "routes" {
		model = "routes"
	}
	group.Generate = &geo.Mobility{
		Model:    model,
		Nodes:    20,
		Side:     8000,
		MinSpeed: 5,
		MaxSpeed: 12,
		Pause:    time.Minute,
		Seed:     seed,
	}
	group.Trace = nil
	group.Pick = 0
	group.Part = ""
}
