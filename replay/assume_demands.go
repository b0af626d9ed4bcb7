package replay

import (
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/internal/text"
)

// describeDemands lists among the assumptions the requests for objects and cells, whose sizes and habits are ours and no trace's.
func (l *loader) describeDemands() error {
	if l.Assume == nil {
		return nil
	}
	for i := range l.Requests {
		r := &l.Requests[i]
		if c := &l.Contents[l.classAskedBy(r)]; c.Segment > 0 || c.Cells != "" {
			l.assume("%s", l.contentsInWords(c, r))
			l.assume("%s", requestsInWords(c, r))
		}
	}
	return nil
}

func (l *loader) contentsInWords(c *Contents, r *Requests) string {
	size := memory.Bytes(c.Size).String()
	if c.SizeLaw != "fixed" {
		size = fmt.Sprintf("%s on average (%s)", size, c.SizeLaw)
	}

	var words string
	switch {
	case r.Log != "":
		words = "the log's names are objects of the largest size that it gives each, or else of " + size
	case c.isLive():
		words = fmt.Sprintf("a report of %s on %s is made by any vehicle there, and is fresh for %s",
			size, l.cellInWords(c), short(c.Freshness))
	case c.Cells != "":
		words = fmt.Sprintf("%s has a tile of %s", l.cellInWords(c), size)
	case c.video() != nil:
		words = fmt.Sprintf("%s have %d to %d chunks of %s, each %s long",
			text.Counted(c.Count, "video"), c.video().FewestChunks, c.video().MostChunks, size, short(c.ChunkTime))
	default:
		words = fmt.Sprintf("%s of %s", text.Counted(c.Count, "object"), size)
	}

	if c.Segment > 0 {
		words += fmt.Sprintf(", in segments of %s B", text.Count(c.Segment))
	}
	if c.Release > 0 {
		words += ", released after " + short(c.Release)
	}
	if c.VersionEvery > 0 {
		words += fmt.Sprintf("; %.3g%% get a new version every %s", 100**c.VersionShare, short(c.VersionEvery))
	}
	return words
}

func (l *loader) cellInWords(c *Contents) string {
	if l.projection == nil {
		return fmt.Sprintf("each square of %v m", c.Side)
	}
	return fmt.Sprintf("each cell of zoom %d (%.0f m across)", c.Zoom, l.gridOf(c).Width())
}

func requestsInWords(c *Contents, r *Requests) string {
	var words string
	switch {
	case r.Log != "" && r.dealsClients():
		words = fmt.Sprintf("each client of %s is dealt to a consumer that is present", filepath.Base(r.Log))
	case r.Log != "":
		words = "each consumer asks as " + filepath.Base(r.Log) + " says"
	case c.Cells != "":
		words = fmt.Sprintf("each consumer asks for a cell %s before it enters it", short(*r.Ahead))
	case r.asksOnce():
		words = "each consumer asks once for each, as soon as it can"
	case c.video() != nil:
		words = fmt.Sprintf("each consumer watches videos by Zipf %v, with pauses of up to %s", *r.Zipf, short(r.Pause))
	default:
		words = fmt.Sprintf("each consumer asks every %.3g s on average, by Zipf %v", 1/r.Rate, *r.Zipf)
	}

	if !r.asksOnce() {
		words += ", and waits " + short(r.Lifetime)
	}
	if r.Fallback > 0 {
		words += fmt.Sprintf("; after %s it turns to the cellular link", short(r.Fallback))
	}
	return words
}

// short writes a time as a scenario would: "1h", and not "1h0m0s".
func short(d time.Duration) string {
	words := d.String()
	if strings.HasSuffix(words, "m0s") {
		words = strings.TrimSuffix(words, "0s")
	}
	if strings.HasSuffix(words, "h0m") {
		words = strings.TrimSuffix(words, "0m")
	}
	return words
}
