package sweep

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

func TestArgumentsStayWordsInTheScript(t *testing.T) {
	args := []string{`%s|`, `it's`, "$(touch x) `id` ; rm", "two\nlines\r\n#SBATCH --wrap=x", "*", ""}
	folder := filepath.Join(t.TempDir(), `a 'b' $c`)
	fixture.Check(t, os.Mkdir(folder, 0o700))

	job := Slurm{Args: args, Tasks: 2}
	script := fixture.Write(t, "job.sh", job.script(folder, "printf"))
	output := fixture.Must(exec.Command("sh", script).Output())(t)
	fixture.Equal(t, "arguments", string(output), strings.Join(args[1:], "|")+"|")
}
