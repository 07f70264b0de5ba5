package cli

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"
)

const progressTicks = 1e9

// progress is a bar with the time left, on standard error. It draws nothing unless that is a
// terminal, and is safe for concurrent use.
type progress struct{ bar *progressbar.ProgressBar }

func newProgress(cmd *cobra.Command, label string) progress {
	file, ok := cmd.ErrOrStderr().(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return progress{}
	}
	return progress{progressbar.NewOptions(progressTicks,
		progressbar.OptionSetWriter(file),
		progressbar.OptionSetDescription(label),
		progressbar.OptionSetWidth(30),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionClearOnFinish(),
		progressbar.OptionSetRenderBlankState(true),
	)}
}

// set shows the fraction done. A bar that cannot be drawn is no reason to stop the work.
func (p progress) set(fraction float64) {
	if p.visible() {
		_ = p.bar.Set(int(min(max(fraction, 0), 1) * progressTicks))
		// Set draws only at each whole percent, which in a long run is minutes apart.
		if fraction > 0 && fraction < 1 {
			_ = p.bar.RenderBlank()
		}
	}
}

// finish erases the bar.
func (p progress) finish() {
	if p.visible() {
		_ = p.bar.Finish()
	}
}

func (p progress) visible() bool { return p.bar != nil }

// clear makes room for a line of text. The next set draws the bar again.
func (p progress) clear() {
	if p.visible() {
		_ = p.bar.Clear()
	}
}

// setWithNote shows a partial result in place of the bar's label.
func (p progress) setWithNote(fraction float64, note string) {
	if p.visible() {
		p.bar.Describe(note)
	}
	p.set(fraction)
}
