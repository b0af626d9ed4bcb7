package bonnmotion

import "github.com/ndnroam/ndnroam/traceio/internal/output"

func write(w *output.Writer) error {
	withHeight := w.NeedsHeight()
	if withHeight {
		w.Print(mark3D, "\n")
	}
	for _, script := range w.Scripts() {
		for i, p := range script {
			if i > 0 {
				w.Print(" ")
			}
			w.Print(output.Exact(p.T), " ", output.Exact(p.X), " ", output.Exact(p.Y))
			if withHeight {
				w.Print(" ", output.Exact(p.Z))
			}
		}
		w.Print("\n")
	}
	return nil
}
