package e2e

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

// openReport loads a report in headless Chromium. Any error, warning or request fails the test.
func openReport(t *testing.T, folder string) context.Context {
	tab := openTab(t)
	page := "file://" + filepath.Join(folder, "report.html")
	fixture.Check(t, chromedp.Listen(tab, failAtTrouble(t, page)))
	fixture.Check(t, chromedp.Do(tab, chromedp.Navigate(page)))
	return tab
}

func openTab(t *testing.T) context.Context {
	chromium := fixture.Must(exec.LookPath(cmp.Or(os.Getenv("CHROMIUM"), "chromium")))(t)
	isRoot := os.Geteuid() == 0
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(chromium),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", isRoot),
		chromedp.WindowSize(1200, 1000),
		chromedp.WSURLReadTimeout(time.Minute),
	)
	browser, stopBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	tab, closeTab := chromedp.NewContext(browser)
	t.Cleanup(func() {
		closeTab()
		stopBrowser()
	})
	return tab
}

// failAtTrouble returns a listener to the events of a page's tab.
func failAtTrouble(t *testing.T, page string) func(event any) {
	return func(event any) {
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			if e.Request.URL != page && !strings.HasPrefix(e.Request.URL, "data:") {
				t.Errorf("the page asks for %s", e.Request.URL)
			}
		case *runtime.EventExceptionThrown:
			t.Errorf("the page throws %v", e.ExceptionDetails)
		case *runtime.EventConsoleAPICalled:
			t.Errorf("the page logs a %v", e.Type)
		case *log.EventEntryAdded:
			t.Errorf("the console says %s", e.Entry.Text)
		}
	}
}

func evaluate(t *testing.T, tab context.Context, script string) string {
	t.Helper()
	return fixture.Must(chromedp.Run(tab, chromedp.Evaluate[string]("String("+script+")")))(t)
}

// carScenario takes the car's trace. Its names would run as scripts, if the page did not escape them.
const carScenario = `
name = "<img src=x onerror=console.error(1)>"
radios = [{ range = 100 }]
groups = [
  { name = "</script><script>console.error(2)</script>", trace = %q, radios = ["802.11p"], store = 2, roles = ["consumer"] },
  { name = "unit", at = [[500, 50]], radios = ["802.11p"], roles = ["producer"] },
]
contents = [{}]
requests = [{}]`

// findCarScript takes a place of the slider. It finds the car by its colour, and gives its x as a share of the width.
const findCarScript = `(() => {
	const [slider, canvas] = ["time", "map"].map((id) => document.getElementById(id));
	slider.value = %d;
	slider.dispatchEvent(new Event("input"));
	const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d", { willReadFrequently: true });
	copy.drawImage(canvas, 0, 0);
	const pixels = copy.getImageData(0, 0, canvas.width, canvas.height).data;
	const isBlue = (i) => pixels[i] === 0 && pixels[i + 1] === 114 && pixels[i + 2] === 178;
	const at = pixels.findIndex((_, i) => i %% 4 === 0 && isBlue(i));
	return at < 0 ? NaN : (at / 4 %% canvas.width) / canvas.width;
})()`

// One car drives east, past a unit. The test looks for it at two places of the slider.
func TestTheSliderMovesTheVehicles(t *testing.T) {
	out := t.TempDir()
	trace := fixture.Write(t, "car.movements", "0 0 0 100 1000 0\n")
	scenario := fixture.Write(t, "s.toml", fmt.Sprintf(carScenario, trace))
	run(t, "", ndnroam, "run", scenario, "--seeds", "2", "--bounds", "--out", out)

	tab := openReport(t, out)
	carAt := func(tenths int) float64 {
		x := evaluate(t, tab, fmt.Sprintf(findCarScript, tenths))
		return fixture.Must(strconv.ParseFloat(x, 64))(t)
	}
	// The track takes up 88% of the width.
	fixture.Near(t, "the way that the car goes in half the time", carAt(750)-carAt(250), 0.44, 0.01)

	charts := evaluate(t, tab, "[...document.images].filter((i) => i.naturalWidth > 0).length")
	fixture.Equal(t, "charts drawn", charts, "7")
	legend := evaluate(t, tab, `document.getElementById("legend").textContent`)
	contains(t, "the legend", legend, "</script><script>")
	heading := evaluate(t, tab, `document.querySelector("h1").textContent`)
	contains(t, "the heading", heading, "% of requests")
}

const largeScenario = `
radios = [{ standard = "ideal", range = 150 }]
contents = [{}]
requests = [{ rate = 0.001 }]

[[groups]]
generate = { model = "direction", nodes = 1500, side = 6000, turn = "4s" }
radios = ["ideal"]
store = 5
roles = ["consumer", "producer"]`

func TestALargeRunsReportIsUnderTenMB(t *testing.T) {
	out := t.TempDir()
	run(t, "", ndnroam, "run", fixture.Write(t, "s.toml", largeScenario), "--out", out)

	page := fixture.Must(os.Stat(filepath.Join(out, "report.html")))(t)
	if page.Size() > 10e6 {
		t.Errorf("the report has %d bytes", page.Size())
	}
	contains(t, "the page", textOfReport(t, out), "600 of 1,500 nodes")
}

func textOfReport(t *testing.T, folder string) string {
	return evaluate(t, openReport(t, folder), "document.body.innerText")
}

func TestEveryStudyRunsQuickly(t *testing.T) {
	for _, paper := range []string{"ctxcap", "ocp", "cedo", "enroute", "exchange"} {
		t.Run(paper, func(t *testing.T) { checkQuickStudy(t, paper) })
	}
}

func checkQuickStudy(t *testing.T, paper string) {
	const fewestClaims = 9 // with the checks of the set-up
	type claim struct{ Claim, Paper, Measured, Verdict string }
	var study struct {
		Claims      []claim
		SetupChecks []claim `json:"setup_checks"`
	}
	out := t.TempDir()
	runForJSON(t, &study, "reproduce", paper, "--quick", "--json", "--data", fixture.Path(t, "data"), "--out", out)

	all := slices.Concat(study.Claims, study.SetupChecks)
	if len(all) < fewestClaims {
		t.Errorf("there are only %d claims", len(all))
	}
	contains(t, "the page", textOfReport(t, out), fmt.Sprintf("Of the %d claims", len(study.Claims)))
	for _, claim := range study.Claims {
		if !slices.Contains([]string{"holds", "differs", "inconclusive"}, claim.Verdict) {
			t.Errorf("%+v lacks a verdict", claim)
		}
	}
	for _, check := range study.SetupChecks {
		fixture.Equal(t, check.Claim, check.Verdict, "set-up")
	}
	for _, claim := range all {
		if claim.Paper == "" || !strings.Contains(claim.Measured, "±") {
			t.Errorf("%+v lacks a figure", claim)
		}
	}
}
