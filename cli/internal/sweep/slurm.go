package sweep

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnroam/ndnroam/cli/internal/atomicfile"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/replay"
)

// TaskVariable tells the command, run again by Slurm, which shard it is.
const TaskVariable = "NDNROAM_TASK"

// A Slurm job runs the sweep's own command line again, as an array with a shard for each task.
type Slurm struct {
	Args  []string
	Tasks int
	// Options are passed on to sbatch.
	Options []string
	// Say is told of the job's number, and of each task that failed.
	Say func(line string)
	// Loaded is told of the first cell.
	Loaded func(report.Settings, replay.Summary)
}

const scriptFile = "job.sh"

// Submit runs the tasks that have runs missing, and waits for them.
// The folder and the inputs must be visible to every node.
func (f *Folder) Submit(ctx context.Context, s Slurm) error {
	s.Tasks = min(s.Tasks, f.Runs())
	tasks := f.unfinishedTasks(s.Tasks)
	if len(tasks) == 0 {
		return nil
	}
	program, err := exec.LookPath("sbatch")
	if err != nil {
		return errors.New("--slurm needs sbatch on the PATH; with another scheduler, give each job --shard I/N")
	}

	// A scenario that does not load is better refused here than by every task.
	loadFirst := f.loaders(ctx, s.Loaded)(0)
	if _, err := loadFirst(); err != nil {
		return err
	}
	jobFolder, err := f.stage(s)
	if err != nil {
		return err
	}

	sbatch := exec.CommandContext(ctx, program, s.sbatchArgs(tasks)...)
	sbatch.Dir = jobFolder
	if err := s.waitFor(ctx, sbatch); err != nil {
		return err
	}
	for _, task := range f.unfinishedTasks(s.Tasks) {
		s.sayFailure(strconv.Itoa(task), jobFolder)
	}
	return nil
}

// unfinishedTasks returns the numbers of those that have runs missing, among so many tasks.
func (f *Folder) unfinishedTasks(tasks int) []int {
	var unfinished []int
	for task := range tasks {
		if !f.hasAll(Shard{Index: task, Count: tasks}) {
			unfinished = append(unfinished, task)
		}
	}
	return unfinished
}

func (f *Folder) hasAll(shard Shard) bool {
	for index := range shard.indexesBelow(f.Runs()) {
		if !f.Has(index) {
			return false
		}
	}
	return true
}

// stage writes the job's script, and a copy of this program where the nodes can see it.
func (f *Folder) stage(s Slurm) (jobFolder string, err error) {
	jobFolder, err = filepath.Abs(filepath.Join(f.path, "slurm"))
	if err != nil {
		return "", err
	}
	workingFolder, err := os.Getwd()
	if err != nil {
		return "", err
	}
	content, err := readOwnProgram()
	if err != nil {
		return "", err
	}

	if err := f.claim(); err != nil {
		return "", err
	}

	program := filepath.Join(jobFolder, "ndnroam")
	errProgram := atomicfile.Write(program, content)
	errMode := os.Chmod(program, 0o755)
	errScript := atomicfile.Write(filepath.Join(jobFolder, scriptFile), []byte(s.script(workingFolder, program)))
	return jobFolder, cmp.Or(errProgram, errMode, errScript)
}

func readOwnProgram() ([]byte, error) {
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// scriptFormat has no #SBATCH line, and sbatch stops looking for those at the first command.
const scriptFormat = `#!/bin/sh
set -e
cd %s
export %s="$SLURM_ARRAY_TASK_ID/%d"
exec %s
`

func (s Slurm) script(workingFolder, program string) string {
	words := []string{quote(program)}
	for _, arg := range s.Args {
		words = append(words, quote(arg))
	}
	// A carriage return in an argument would make sbatch refuse the script.
	command := strings.ReplaceAll(strings.Join(words, " "), "\r", `'"$(printf '\r')"'`)
	return fmt.Sprintf(scriptFormat, quote(workingFolder), TaskVariable, s.Tasks, command)
}

// quote makes any text one word for a POSIX shell.
func quote(s string) string { return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'" }

func (s Slurm) sbatchArgs(tasks []int) []string {
	ours := []string{
		"--parsable",
		"--wait",
		"--job-name=ndnroam",
		"--array=" + arrayOf(tasks),
		"--output=" + logFile("%a"), // sbatch puts the task's number for %a
	}
	return slices.Concat(ours, s.Options, []string{scriptFile})
}

func logFile(task string) string { return "task-" + task + ".log" }

// waitFor runs sbatch. A job that fails is no error here, since its tasks are looked at afterwards.
func (s Slurm) waitFor(ctx context.Context, sbatch *exec.Cmd) error {
	var complaint bytes.Buffer
	sbatch.Stderr = &complaint
	output, err := sbatch.StdoutPipe()
	if err != nil {
		return err
	}
	if err := sbatch.Start(); err != nil {
		return err
	}

	job := readJobNumber(output)
	if job == "" {
		err := sbatch.Wait()
		said := strings.Join(strings.Fields(complaint.String()), " ")
		return fmt.Errorf("sbatch took no job (%w): %s%s", cmp.Or(err, io.EOF), said, remedyFor(ctx, said, s.Tasks))
	}
	s.Say("waiting for job " + job)
	_ = sbatch.Wait()

	if ctx.Err() != nil {
		errCancel := exec.CommandContext(context.WithoutCancel(ctx), "scancel", job).Run()
		return errors.Join(ctx.Err(), errCancel)
	}
	return nil
}

// readJobNumber reads the line of --parsable, which is "JOB" or "JOB;CLUSTER". It returns "" if there is none.
func readJobNumber(output io.Reader) string {
	line, _ := bufio.NewReader(output).ReadString('\n')
	job, _, _ := strings.Cut(strings.TrimSpace(line), ";")
	return job
}

func (s Slurm) sayFailure(task, jobFolder string) {
	path := filepath.Join(jobFolder, logFile(task))
	log, _ := os.ReadFile(path) // a task that never started has none
	lines := strings.Split(strings.TrimSpace(string(log)), "\n")
	lastWords := cmp.Or(lines[len(lines)-1], "it wrote nothing")
	s.Say(fmt.Sprintf("task %s failed: %.300s (see %s)", task, lastWords, path))
}
