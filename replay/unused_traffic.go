package replay

import (
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
)

// classAskedBy returns the index of the contents of a table of requests.
func (l *loader) classAskedBy(r *Requests) int {
	class, _ := lookUp("contents", "contents", r.Contents, l.classNames()) // the name has been checked
	return class
}

func (l *loader) reviewContents() {
	asked := map[int]bool{}
	drawn := map[int]bool{}
	for i := range l.Requests {
		class := l.classAskedBy(&l.Requests[i])
		asked[class] = true
		drawn[class] = drawn[class] || l.logs[i] == nil
	}

	for i := range l.written.Contents {
		c := &l.Contents[i]
		table := tablePath("contents", i)
		if c.video() == nil {
			l.unusedIn(table, "these contents are not videos; add chunks", "chunk_time")
		}
		// Those that are kept in stores take room there, whoever asks.
		takesRoom := c.Kept != "durable"
		switch {
		case drawn[i] || takesRoom:
		case asked[i]:
			l.unusedIn(table, "the log says what there is to ask for", "count", "chunks", "chunk_time")
		default:
			l.warn("nobody asks for the contents %.60q; name them in a [[requests]] table", c.Name)
		}
	}
}

func (l *loader) reviewRequests() {
	for i := range l.written.Requests {
		r := &l.Requests[i]
		table := tablePath("requests", i)
		if l.logs[i] != nil {
			l.unusedIn(table, "the log says what is asked for, and when",
				"rate", "arrivals", "zipf", "shift", "personal", "drift", "favourites")
		} else {
			l.reviewLaw(table, r)
		}

		tooLate := fmt.Sprintf("a request expires first, after its lifetime of %v", r.Lifetime)
		if r.Retry >= r.Lifetime {
			l.unusedIn(table, tooLate, "retry")
		}
		if r.Fallback >= r.Lifetime {
			l.unusedIn(table, tooLate, "fallback")
		} else if !slices.ContainsFunc(l.consumersOf(r), l.hasCellularLink) {
			l.unusedIn(table, "none of the consumers has the cellular link among its radios", "fallback")
		}
	}
}

func (l *loader) reviewLaw(table string, r *Requests) {
	if l.Contents[l.classAskedBy(r)].video() != nil {
		l.unusedIn(table, "viewers ask for one chunk in each chunk_time", "rate", "arrivals")
	}
	if *r.Zipf == 0 {
		l.unusedIn(table, "with a zipf of 0, all contents are asked for alike", "shift", "personal", "drift")
	} else if geo.Seconds(r.Drift.Seconds()) >= l.span {
		l.unusedIn(table, fmt.Sprintf("the replay ends first, after %v", l.spanInWords()), "drift")
	}
}

func (l *loader) consumersOf(r *Requests) []int32 {
	consumers, _ := l.nodesIn("consumers", r.Consumers, roleConsumer) // the names have been checked
	return consumers
}

func (l *loader) hasCellularLink(node int32) bool {
	return l.hasRadio(node, slices.IndexFunc(l.Radios, isCellular))
}
