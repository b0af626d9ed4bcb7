package traceio_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

func TestOptionsWithoutEffectAreNamed(t *testing.T) {
	all := traceio.Options{
		Timezone: "UTC", DateOrder: "dmy", TimeForm: "seconds", RouteTypes: "bus",
		Gaps: "hold", MaxGap: time.Minute, MaxSpeed: 90, Units: "degrees",
	}
	for content, want := range map[string]string{
		"id,time,x,y\na,1715594400,7,45\n":           "route_types date_order",
		"id,time,lat,lon\na,13/05/2024 10:00,45,7\n": "time_form route_types",
		samples(t)["bonnmotion"]:                     "units time_form route_types timezone date_order max_gap max_speed",
		samples(t)["one-contacts"]:                   "units time_form route_types timezone date_order gaps max_gap max_speed",
	} {
		fixture.Equal(t, content, strings.Join(tracetest.Read(t, content, all).Unused, " "), want)
	}
	feed := tracetest.Read(t, samples(t)["gtfs"], traceio.Options{Columns: "id=1"})
	fixture.Equal(t, "columns of a timetable", fmt.Sprint(feed.Unused), "[columns]")
}
