package workload

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

func classOf(s ClassSettings) (*Catalogue, *Class) {
	catalogue := new(Catalogue)
	s.Name = "a"
	s.ProducerSets = [][]int32{{7}}
	return catalogue, catalogue.AddClass(s)
}

func TestSegmentsAreNamedByNDNsConventions(t *testing.T) {
	catalogue, _ := classOf(ClassSettings{Count: 1, Sizes: Sizes{Mean: 20_000}, Segment: 8000})
	for i, size := range []int32{8000, 8000, 4000} {
		c := catalogue.Contents[i]
		fixture.Equal(t, "name", c.Name, ndncache.MustParseName(fmt.Sprint("/p7/a-0/v=1/seg=", i)))
		fixture.Equal(t, "size", c.Size, size)
		fixture.Equal(t, "segments", c.Segments, 3)
	}
	fixture.Equal(t, "bytes", catalogue.Bytes(0), 20_000)
}

func TestALongNameLeavesLessForThePayload(t *testing.T) {
	catalogue, class := classOf(ClassSettings{Sizes: Sizes{Mean: 1e6}, Segment: 8700})
	it := class.newItem(child(ndncache.Name{}, strings.Repeat("x", 3000)), "", class.supplyOf(0))
	first := class.addVersion(&it, 0)
	fixture.Equal(t, "bytes", catalogue.Bytes(first), 1e6)
	for _, c := range catalogue.Contents {
		packet := DataOverhead + FinalBlockSize + len(c.Name.Wire()) + int(c.Size)
		fixture.Equal(t, "whether it fits a packet", packet <= 8800, true)
	}
}

func TestSizesFollowTheirLaws(t *testing.T) {
	const count, mean = 20_000, 30_000
	shareAbove := func(s Sizes, size float64) (share float64) {
		for i := range count {
			if float64(s.of(fmt.Sprint(i))) > size {
				share += 1.0 / count
			}
		}
		return share
	}
	pareto := Sizes{Mean: mean, Most: 1e6, Shape: 1.2}
	const least = mean * 0.2 / 1.2
	fixture.Near(t, "above the least", shareAbove(pareto, least-1), 1, 1e-9)
	fixture.Near(t, "above ten times that", shareAbove(pareto, 10*least), math.Pow(10, -1.2), 0.006)
	fixture.Equal(t, "above the most", shareAbove(pareto, 1e6), 0)

	lognormal := Sizes{Mean: mean, Most: 1e9, Sigma: 0.5}
	median := mean * math.Exp(-0.125)
	fixture.Near(t, "above the median", shareAbove(lognormal, median), 0.5, 0.012)
	fixture.Near(t, "a sigma above that", shareAbove(lognormal, median*math.Exp(0.5)), 0.1587, 0.01)
}

func TestAShareOfTheItemsChangeOnceAPeriod(t *testing.T) {
	const count, hour = 2000, ndncache.Time(time.Hour)
	releases := Releases{Every: time.Hour, Share: 0.2, End: 3 * hour}
	catalogue, class := classOf(ClassSettings{Count: count, Sizes: Sizes{Mean: 9000}, Segment: 8000, Releases: releases})
	versionAt := func(item int32, at ndncache.Time) uint64 {
		latest := class.latestOf(item, at)
		supply := catalogue.Contents[latest].Supply
		fixture.Equal(t, "whether it is the latest", supply.Released <= at && at < supply.Superseded, true)
		_, version, _ := catalogue.NameOfWhole(latest).CutVersion()
		return version
	}

	var changedAtHalf, changed float64
	for item := range int32(count) {
		changes := versionAt(item, hour) - 1
		changed += float64(changes) / count
		changedAtHalf += float64(versionAt(item, hour/2)-1) / count
		fixture.Equal(t, "version at the end", versionAt(item, 3*hour), 1+3*changes)
	}
	fixture.Near(t, "changed in an hour", changed, 0.2, 0.03)
	fixture.Near(t, "in half an hour", changedAtHalf, 0.1, 0.02)
}
