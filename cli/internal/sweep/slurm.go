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
}

// quote makes any text one word for a POSIX shell.
func quote(s string) string { return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'" }

// script has no #SBATCH line, and sbatch stops looking for those at the first command.
func (s Slurm) script(workingFolder, program string) string {
	words := []string{quote(program)}
	for _, arg := range s.Args {
		words = append(words, quote(arg))
	}
	// A carriage return in an argument would make sbatch refuse the script.
	command := strings.ReplaceAll(strings.Join(words, " "), "\r", `'"$(printf '\r')"'`)
	return fmt.Sprintf("#!/bin/sh\nset -e\ncd %s\nexport %s=\"$SLURM_ARRAY_TASK_ID/%d\"\nexec %s\n", quote(workingFolder), TaskVariable, s.Tasks, command)
}

func (f *Folder) unfinishedTasks(tasks int) (unfinished []string) {
	for task := range tasks {
		for index := task; index < f.Runs(); index += tasks {
			if !f.Has(index) {
				unfinished = append(unfinished, strconv.Itoa(task))
				break
			}
		}
	}
	return unfinished
}

// Submit runs the tasks that have runs missing, and waits for them. The folder and the inputs must be visible to every node.
func (f *Folder) Submit(ctx context.Context, s Slurm) error {
	s.Tasks = min(s.Tasks, f.Runs())
	tasks := f.unfinishedTasks(s.Tasks)
	if len(tasks) == 0 {
		return nil
	}
	sbatch, err := exec.LookPath("sbatch")
	if err != nil {
		return errors.New("--slurm needs sbatch on the PATH; with another scheduler, give each job --shard I/N")
	}
	if _, err := f.load(ctx, 0); err != nil {
		return err
	}
	folder, err := f.stage(s)
	if err != nil {
		return err
	}
	args := slices.Concat([]string{"--parsable", "--wait", "--job-name=ndnroam", "--array=" + strings.Join(tasks, ","), "--output=task-%a.log"}, s.Options, []string{"job.sh"})
	if err := wait(ctx, exec.CommandContext(ctx, sbatch, args...), folder, s.Say); err != nil {
		return err
	}
	for _, task := range f.unfinishedTasks(s.Tasks) {
		path := filepath.Join(folder, "task-"+task+".log")
		log, _ := os.ReadFile(path) // a task that never started has none
		lines := strings.Split(strings.TrimSpace(string(log)), "\n")
		s.Say(fmt.Sprintf("task %s failed: %.300s (see %s)", task, cmp.Or(lines[len(lines)-1], "it wrote nothing"), path))
	}
	return nil
}

// stage writes the job's script, and a copy of this program where the nodes can see it.
func (f *Folder) stage(s Slurm) (folder string, err error) {
	folder, errFolder := filepath.Abs(filepath.Join(f.path, "slurm"))
	working, errWorking := os.Getwd()
	self, errSelf := os.Executable()
	content, errContent := os.ReadFile(self)
	if err := cmp.Or(errFolder, errWorking, errSelf, errContent); err != nil {
		return "", err
	}
	program := filepath.Join(folder, "ndnroam")
	return folder, cmp.Or(f.claim(), atomicfile.Write(program, content), os.Chmod(program, 0o755), atomicfile.Write(filepath.Join(folder, "job.sh"), []byte(s.script(working, program))))
}

// wait runs sbatch. A job that fails is no error here, since its tasks are looked at afterwards.
func wait(ctx context.Context, sbatch *exec.Cmd, folder string, say func(string)) error {
	var complaint bytes.Buffer
	sbatch.Dir, sbatch.Stderr = folder, &complaint
	output, err := sbatch.StdoutPipe()
	if err == nil {
		err = sbatch.Start()
	}
	if err != nil {
		return err
	}
	line, _ := bufio.NewReader(output).ReadString('\n')
	job, _, _ := strings.Cut(strings.TrimSpace(line), ";")
	if job != "" {
		say("waiting for job " + job)
	}
	switch err := sbatch.Wait(); {
	case job == "":
		return fmt.Errorf("sbatch took no job (%w): %s", cmp.Or(err, io.EOF), strings.TrimSpace(complaint.String()))
	case ctx.Err() != nil:
		return errors.Join(ctx.Err(), exec.CommandContext(context.WithoutCancel(ctx), "scancel", job).Run())
	}
	return nil
}
