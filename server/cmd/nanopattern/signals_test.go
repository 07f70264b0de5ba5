//go:build unix

package main

import (
	"os"
	"os/exec"
	"os/signal"
	"syscall"
	"testing"
	"time"

	"github.com/nanopattern/nanopattern/sim/snapshot"
)

const asProgram = "NANOPATTERN_TEST_AS_PROGRAM"

// TestMain lets the test binary stand in for the program, which spares building that.
func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	m.Run()
}

// program prepares a command line in a shell, where "$0" is the program.
func program(t *testing.T, line string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-c", line, must(os.Executable())(t))
	cmd.Env = append(os.Environ(), asProgram+"=1")
	return cmd
}

// awaitSteps waits until the state in s.npz is past a step, and returns its own.
func awaitSteps(t *testing.T, past int64) int64 {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if file, err := snapshot.Load("s.npz", snapshot.Options{}); err == nil && file.State.Steps > past {
			return file.State.Steps
		}
	}
	t.Fatal("no checkpoint came after step", past)
	return 0
}

func TestSignalsLoseNoRun(t *testing.T) {
	t.Chdir(t.TempDir())
	const endless = `exec "$0" run --size 16 --steps 1e15 --out s.npz --checkpoint 10ms --resume`
	// Were the tests run under nohup, the program would inherit that it ignores a hang-up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	defer signal.Reset(syscall.SIGHUP)
	var steps int64
	for _, c := range []struct {
		line    string
		signals []syscall.Signal
		status  int
	}{
		{endless, []syscall.Signal{syscall.SIGKILL}, -1},
		{endless, []syscall.Signal{syscall.SIGHUP, syscall.SIGHUP}, 130},
		{"trap '' HUP; " + endless, []syscall.Signal{syscall.SIGHUP, 0, 0, syscall.SIGTERM}, 130},
	} {
		cmd := program(t, c.line)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		steps = awaitSteps(t, steps)
		for _, sent := range c.signals {
			if sent == 0 { // the run must go on
				steps = awaitSteps(t, steps)
			} else if err := cmd.Process.Signal(sent); err != nil {
				t.Fatal(err)
			}
		}
		if err := cmd.Wait(); cmd.ProcessState.ExitCode() != c.status {
			t.Errorf("after %v: %v; want status %d", c.signals, err, c.status)
		}
		steps = awaitSteps(t, steps-1)
	}
}

func TestAClosedPipeLosesNoFile(t *testing.T) {
	t.Chdir(t.TempDir())
	reader, writer, err := os.Pipe()
	if err != nil || reader.Close() != nil {
		t.Fatal("no pipe:", err)
	}
	defer writer.Close()
	cmd := program(t, `exec "$0" run --size 16 --out a.npy --out s.npz --series s.csv`)
	cmd.Stdout, cmd.Stderr = writer, writer
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != 141 || len(must(os.ReadDir("."))(t)) != 3 {
		t.Errorf("%v, and left %v", err, must(os.ReadDir("."))(t))
	}
}
