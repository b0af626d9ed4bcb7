package geolife_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

const heading = "Geolife trajectory\r\nWGS 84\r\nAltitude is in Feet\r\nReserved 3\r\n0,2,255,My Track,0,0,2,8421376\r\n0\r\n"

func trajectory(minute int) string {
	return heading + fmt.Sprintf("39.90%d,116.3,0,492,%.10f,2024-05-13,12:0%[1]d:00\r\n", minute, 45425.5+float64(minute)/1440)
}

func TestAUserIsOneNodeInUTC(t *testing.T) {
	set := map[string]string{
		"User Guide-1.3.pdf":          "%PDF",
		"Data/000/Trajectory/one.plt": trajectory(0),
		"Data/000/Trajectory/two.plt": trajectory(1),
		"Data/010/Trajectory/one.plt": trajectory(2),
		"Data/010/labels.txt":         "Start Time\tEnd Time\tTransportation Mode\n",
	}
	const first, both = "000: 1715601600 1715601660", "000: 1715601600 1715601660; 010: 1715601720"
	inBeijing := traceio.Options{Timezone: "Asia/Shanghai", Strict: true}
	folder := tracetest.Folder(t, set)
	for inner, want := range map[string]string{"": both, "Data": both, "Data/000": first, "Data/000/Trajectory": first} {
		fixture.Equal(t, inner, tracetest.Times(tracetest.ReadPath(t, filepath.Join(folder, inner), inBeijing)), want)
	}
	fixture.Equal(t, "zipped", tracetest.Times(tracetest.Read(t, tracetest.Zipped(t, set), inBeijing)), both)
}

func TestOziExplorerBreaksItsTracks(t *testing.T) {
	content := strings.Replace(heading, "Geolife trajectory", "OziExplorer Track Point File Version 2.1", 1) +
		" 47.1, 3.7,1, 9,45425.5000000, 13-mai-24, 12:00:00\n 47.1, 3.7,0, 9,45425.5001157,,\n 47.1, 3.7,1, 9,45425.5002315,,\n"
	fixture.Equal(t, "times", tracetest.Times(tracetest.Read(t, content, traceio.Options{Strict: true})),
		"stdin: 1715601600 1715601610 | 1715601620")
}
