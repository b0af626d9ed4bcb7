package e2e

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

func TestChartsKeepTheirLabelsAndTheirBytes(t *testing.T) {
	labels := []string{"São João", "Łódź", "Αθήνα", "Київ"}
	first, second := t.TempDir(), t.TempDir()
	for _, out := range []string{first, second} {
		run(t, "", ndnroam, "sweep", "--duration", "10s", "--vary", "name="+strings.Join(labels, ","), "--out", out)
	}

	read := run(t, "", "pdftotext", filepath.Join(first, "charts", "ranking.pdf"), "-")
	for _, label := range labels {
		contains(t, "the chart", read, label)
	}
	// Two runs within one second would not show a date to differ.
	dates := run(t, "", "pdfinfo", "-isodates", filepath.Join(first, "charts", "ranking.pdf"))
	fixture.Equal(t, "dates that are no dates", strings.Count(dates, "1970-01-01"), 2)

	fixture.Check(t, fs.WalkDir(os.DirFS(first), ".", func(file string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			isEqual := readFile(t, filepath.Join(first, file)) == readFile(t, filepath.Join(second, file))
			fixture.Equal(t, file+" is equal", isEqual, true)
		}
		return err
	}))
}

func TestAnIDSteersNoTerminalAndStaysWholeInAPipe(t *testing.T) {
	const id = "a\x1b]0;title\a\u009b2J"
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "t.csv"), "id,time,x,y\n"+`"`+id+`",0,500,0`+"\n"+`"`+id+`",9,501,0`+"\nb,0,500,0\nb,9,500,1\n")

	for _, args := range []string{
		"contacts --range 9 t.csv",
		"convert t.csv",
		"convert t.csv --as geojson -o /dev/tty",
		"run --trace t.csv --events /dev/stdout",
	} {
		shown := run(t, folder, "script", "--quiet", "--return", "--command", ndnroam+" "+args+" 2>/dev/null", os.DevNull)
		contains(t, args, shown, `\u009b2J`)
		fixture.Equal(t, args+" steers", strings.ContainsAny(shown, "\x1b\a\u009b"), false)
	}
	contains(t, "what a pipe gets", run(t, folder, ndnroam, "convert", "t.csv"), id)
}
