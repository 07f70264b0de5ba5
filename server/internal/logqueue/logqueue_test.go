package logqueue

import (
	"fmt"
	"log/slog"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// console takes one line for each value sent on reads, and all lines once that is closed.
type console struct {
	reads chan struct{}
	lines []string
}

func (c *console) Write(line []byte) (int, error) {
	<-c.reads
	c.lines = append(c.lines, strings.TrimSpace(string(line)))
	return len(line), nil
}

func TestDroppedLinesAreCountedInTheirPlace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		out := &console{reads: make(chan struct{})}
		queue := New(slog.NewTextHandler(out, nil))
		log := slog.New(queue.Handler()).WithGroup("run").With("size", 8)
		log.Info("first")
		synctest.Wait()
		for i := range capacity + 5 {
			log.Info("waiting", "i", i)
			log.Debug("below the level, so not counted")
		}
		out.reads <- struct{}{}
		synctest.Wait()
		for range 3 {
			log.Info("later")
		}
		close(out.reads)
		queue.Close(time.Second)
		log.Info("after the end")

		want := []string{fmt.Sprintf("msg=waiting run.size=8 run.i=%d", capacity-1), "count=5", "msg=later run.size=8", "count=2"}
		if len(out.lines) != capacity+len(want) {
			t.Fatalf("got %d lines, want %d", len(out.lines), capacity+len(want))
		}
		for i, line := range out.lines[capacity:] {
			if !strings.HasSuffix(line, want[i]) {
				t.Errorf("got %q, want it to end in %q", line, want[i])
			}
		}
	})
}
