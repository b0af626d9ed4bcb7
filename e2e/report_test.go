package e2e

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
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
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(fixture.Must(exec.LookPath(cmp.Or(os.Getenv("CHROMIUM"), "chromium")))(t)),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.WindowSize(1200, 1000), chromedp.WSURLReadTimeout(time.Minute))
	allocator, stopBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	tab, closeTab := chromedp.NewContext(allocator)
	t.Cleanup(func() { closeTab(); stopBrowser() })
	page := "file://" + filepath.Join(folder, "report.html")
	fixture.Check(t, chromedp.Listen(tab, func(event any) {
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
	}))
	fixture.Check(t, chromedp.Do(tab, chromedp.Navigate(page)))
	return tab
}

func evaluate(t *testing.T, tab context.Context, script string) string {
	t.Helper()
	return fixture.Must(chromedp.Run(tab, chromedp.Evaluate[string]("String("+script+")")))(t)
}

// One car drives east, past a unit. The script finds the car by its colour, at two places of the slider.
func TestTheSliderMovesTheVehicles(t *testing.T) {
	out := t.TempDir()
	scenario := fixture.Write(t, "s.toml", fmt.Sprintf(`
name = "<img src=x onerror=console.error(1)>"
radios = [{ range = 100 }]
groups = [
  { name = "</script><script>console.error(2)</script>", trace = %q, radios = ["802.11p"], store = 2, roles = ["consumer"] },
  { name = "unit", at = [[500, 50]], radios = ["802.11p"], roles = ["producer"] },
]
contents = [{}]
requests = [{}]`, fixture.Write(t, "car.movements", "0 0 0 100 1000 0\n")))
	run(t, "", ndnroam, "run", scenario, "--seeds", "2", "--bounds", "--out", out)
	tab := openReport(t, out)
	carAt := func(tenths int) float64 {
		return fixture.Must(strconv.ParseFloat(evaluate(t, tab, fmt.Sprintf(`(() => {
			const [slider, canvas] = ["time", "map"].map((id) => document.getElementById(id));
			slider.value = %d;
			slider.dispatchEvent(new Event("input"));
			const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d", { willReadFrequently: true });
			copy.drawImage(canvas, 0, 0);
			const pixels = copy.getImageData(0, 0, canvas.width, canvas.height).data;
			const at = pixels.findIndex((_, i) => i %% 4 === 0 && pixels[i] === 0 && pixels[i + 1] === 114 && pixels[i + 2] === 178);
			return at < 0 ? NaN : (at / 4 %% canvas.width) / canvas.width;
		})()`, tenths)), 64))(t)
	}
	// The track takes up 88% of the width.
	fixture.Near(t, "the way that the car goes in half the time", carAt(750)-carAt(250), 0.44, 0.01)
	fixture.Equal(t, "charts drawn", evaluate(t, tab, "[...document.images].filter((i) => i.naturalWidth > 0).length"), "7")
	contains(t, "the legend", evaluate(t, tab, `document.getElementById("legend").textContent`), "</script><script>")
	contains(t, "the heading", evaluate(t, tab, `document.querySelector("h1").textContent`), "% of requests")
}

func TestALargeRunsReportIsUnderTenMB(t *testing.T) {
	out := t.TempDir()
	scenario := fixture.Write(t, "s.toml", `
radios = [{ standard = "ideal", range = 150 }]
groups = [{ generate = { model = "direction", nodes = 1500, side = 6000, turn = "4s" }, radios = ["ideal"], store = 5, roles = ["consumer", "producer"] }]
contents = [{}]
requests = [{ rate = 0.001 }]`)
	run(t, "", ndnroam, "run", scenario, "--out", out)
	if size := fixture.Must(os.Stat(filepath.Join(out, "report.html")))(t).Size(); size > 10e6 {
		t.Errorf("the report has %d bytes", size)
	}
	contains(t, "the page", evaluate(t, openReport(t, out), "document.body.innerText"), "600 of 1,500 nodes")
}

func TestEveryStudyRunsQuickly(t *testing.T) {
	for _, paper := range []string{"ctxcap", "ocp", "cedo", "enroute", "exchange"} {
		t.Run(paper, func(t *testing.T) {
			var study struct {
				Claims []struct{ Claim, Paper, Measured, Verdict string }
			}
			out := t.TempDir()
			fixture.Check(t, json.Unmarshal([]byte(run(t, "", ndnroam, "reproduce", paper, "--quick", "--json", "--data", fixture.Path(t, "data"), "--out", out)), &study))
			page := evaluate(t, openReport(t, out), "document.body.innerText")
			contains(t, "the page", page, fmt.Sprintf("Of the %d claims", max(9, len(study.Claims))))
			for _, c := range study.Claims {
				if contains(t, "the verdicts", "holds differs inconclusive", cmp.Or(c.Verdict, "?")); c.Paper == "" || !strings.Contains(c.Measured, "±") {
					t.Errorf("%+v lacks a figure", c)
				}
			}
		})
	}
}
