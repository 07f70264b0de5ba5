package cli

import (
	"bytes"
	"context"
	"image/gif"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"codeberg.org/sbinet/npyio/npy"

	"github.com/nanopattern/nanopattern/sim"
)

// countdown is a context that ends when it has been asked so many times, which stops a run at a known point.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

// interrupt runs a command line, and stops it after so many frames or fewer.
func interrupt(t *testing.T, line string, frames int) {
	t.Helper()
	var stderr strings.Builder
	if code := Execute(&countdown{t.Context(), frames}, "", strings.Fields(line), io.Discard, &stderr); code != exitInterrupted {
		t.Fatalf("%s: exit %d: %s", line, code, &stderr)
	}
}

func refused(t *testing.T, line, cause string) {
	t.Helper()
	if _, stderr, code := execute(t, strings.Fields(line)...); code != exitFailure || !strings.Contains(stderr, cause) {
		t.Errorf("%s: exit %d, printed %q; want %q", line, code, stderr, cause)
	}
}

func TestAResumedRunEndsAsAStraightOne(t *testing.T) {
	for _, c := range []struct{ flags, frames string }{
		{"", "npy"}, {"--method cgmc", "gif"}, {"--from start.npz --beta 0.3", "gif"}, {"--from start.npy --dynamics flip", "npy"},
	} {
		t.Chdir(t.TempDir())
		succeed(t, "run --size 16 --steps 77 -o start.npz -o start.npy")
		flags := func(name string) string {
			return c.flags + " --size 16 --sweeps 20 --every 2 -o " + name + ".npz --series " + name + ".csv --frames " + name + "." + c.frames
		}
		interrupt(t, "run --resume "+flags("resumed"), 2)
		early := textOfFile(t, "resumed.npz")
		// After a kill, the series and the frames are ahead of the last checkpoint.
		interrupt(t, "run --resume "+flags("resumed"), 5)
		createFile(t, "resumed.npz", early)
		interrupt(t, "run --resume "+flags("resumed"), 4)
		got := summaryOf(t, "--resume "+flags("resumed"))

		want := summaryOf(t, flags("straight")+" --seed "+strconv.FormatUint(got.Params.Seed, 10))
		if got.Seconds = want.Seconds; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: resumed, the summary is\n%+v, not\n%+v", c.flags, got, want)
		}
		succeed(t, "run --resume "+flags("resumed")) // once finished, it changes nothing
		for _, extension := range []string{"npz", "csv", c.frames} {
			if textOfFile(t, "resumed."+extension) != textOfFile(t, "straight."+extension) {
				t.Errorf("%s: the resumed .%s differs from the straight one", c.flags, extension)
			}
		}
	}
}

func TestResumingAStateThatIsAlsoTheStart(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "run --size 8 --steps 100 -o s.npz")
	const flags = "--from s.npz -o s.npz --resume --frames f.npy --every 1 --steps "
	interrupt(t, "run "+flags+"640", 3)
	refused(t, "run "+flags+"64", "a run of 640 steps")
	for _, c := range []struct {
		steps string
		want  int64
	}{{"640", 740}, {"640", 740}, {"64", 804}} {
		if s := summaryOf(t, flags+c.steps); s.Steps != c.want {
			t.Errorf("ended at step %d, want %d", s.Steps, c.want)
		}
	}
}

func TestResumeRefusesAnotherRun(t *testing.T) {
	t.Chdir(t.TempDir())
	const line = "run --size 8 --seed 1 --steps 640 -o s.npz --frames f.npy "
	interrupt(t, line, 3)
	saved := textOfFile(t, "s.npz")
	refused(t, line+"--resume --beta 0.5", "has beta 0.2, not 0.5")
	refused(t, line+"--resume --seed 2", "has seed 1, not 2")
	refused(t, line+"--resume --burn-in 5", "burn-in of 320")
	refused(t, line+"--resume --every 3", "another --every")
	createFile(t, "f.npy", "")
	refused(t, line+"--resume", "fewer frames")
	if textOfFile(t, "s.npz") != saved {
		t.Error("a refused command changed the state")
	}
	if _, stderr, _ := execute(t, strings.Fields(line)...); !strings.Contains(stderr, "--resume would finish it") {
		t.Errorf("replaced an unfinished run, and printed only %s", stderr)
	}
	refused(t, line+"--resume --steps 10", "is at step 640")
	if s := summaryOf(t, "--size 8 --steps 1000 -o s.npz --resume"); s.Steps != 1000 {
		t.Errorf("a plain state went on to step %d", s.Steps)
	}
}

// meddler is a context that acts whenever it is asked if it has ended, which is during the run.
type meddler struct {
	context.Context
	act func() error
}

func (m meddler) Err() error { return m.act() }

func TestAStateThatCannotBeSavedIsKeptElsewhere(t *testing.T) {
	for name, act := range map[string]func() error{
		"a folder takes its name": func() error { return os.MkdirAll("out/s.npz", 0o700) },
		"its folder goes":         func() error { return os.RemoveAll("out") },
	} {
		t.Chdir(t.TempDir())
		t.Setenv("TMPDIR", t.TempDir())
		if err := os.Mkdir("out", 0o700); err != nil {
			t.Fatal(err)
		}
		var stderr strings.Builder
		code := Execute(meddler{t.Context(), act}, "", strings.Fields("run --size 8 --steps 100 -o out/s.npz"), io.Discard, &stderr)
		_, kept, _ := strings.Cut(strings.TrimSpace(stderr.String()), "kept in ")
		if code != exitFailure || kept == "" || savedFile(t, kept).State.Steps != 100 {
			t.Errorf("when %s: exit %d, printed %s", name, code, &stderr)
		}
	}
}

// The fixture is the state of this command, stopped after 3 of its frames.
func TestResumesProgressOfVersion1(t *testing.T) {
	dir := t.TempDir()
	state, series := filepath.Join(dir, "s.npz"), filepath.Join(dir, "s.csv")
	createFile(t, state, textOfFile(t, "testdata/unfinished-v1.npz"))
	s := summaryOf(t, "--size 8 --steps 640 --burn-in 64 --resume --series "+series+" -o "+state)
	if rows := strings.Count(textOfFile(t, series), "\n"); s.Steps != 640 || s.Params.Seed != 5 || s.BurnIn != 64 || rows != 642 {
		t.Errorf("ended with %d rows and %+v", rows, s)
	}
}

func TestARunThatGoesOnAddsToItsSeries(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "run --size 8 --seed 1 --steps 600 --series whole.csv")
	succeed(t, "run --size 8 --seed 1 --steps 300 --series halves.csv -o half.npz")
	for _, note := range []string{"", "300 rows after step 300"} {
		_, stderr, _ := execute(t, strings.Fields("run --from half.npz --steps 300 --series halves.csv")...)
		if textOfFile(t, "halves.csv") != textOfFile(t, "whole.csv") || !strings.Contains(stderr, note) {
			t.Errorf("two halves differ from the whole; printed %s", stderr)
		}
	}
	createFile(t, "other.csv", "r,J\n1,1\n")
	refused(t, "run --from half.npz --series other.csv", "cannot add to other.csv")
}

func TestFramesAreTheRunEveryFewSweeps(t *testing.T) {
	t.Chdir(t.TempDir())
	var params sim.Params
	for _, name := range []string{"f.npy", "f.gif"} {
		params = summaryOf(t, "--size 12 --seed 1 --sweeps 4 --every 2 -o s.npz --frames "+name).Params
		succeed(t, "run --from s.npz --sweeps 5 --every 2 -o later.npz --frames "+name)
		refused(t, "run --from later.npz --frames "+name, "its frames would be lost")
	}
	run, err := sim.New(params)
	if err != nil {
		t.Fatal(err)
	}
	var want []uint8
	for range 5 {
		want = append(want, run.Lattice().Sites...)
		run.Advance(2 * 144)
	}

	var got []uint8
	stack, err := npy.NewReader(strings.NewReader(textOfFile(t, "f.npy")))
	if err != nil || stack.Read(&got) != nil || !slices.Equal(stack.Header.Descr.Shape, []int{5, 12, 12}) || !bytes.Equal(got, want) {
		t.Errorf("the stack is not the run; error %v", err)
	}
	animation, err := gif.DecodeAll(strings.NewReader(textOfFile(t, "f.gif")))
	if err != nil {
		t.Fatal(err)
	}
	got = nil
	for _, frame := range animation.Image {
		for _, index := range frame.Pix {
			red, _, _, _ := frame.Palette[index].RGBA()
			got = append(got, 1-uint8(red>>15))
		}
	}
	if !bytes.Equal(got, want) || animation.LoopCount != 0 {
		t.Errorf("the GIF is not the run, or loops %d times", animation.LoopCount)
	}
}
