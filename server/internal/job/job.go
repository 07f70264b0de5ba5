// Package job runs the long computations that pages start: the two studies and the phase map.
package job

import (
	"context"
	"encoding/json"

	"github.com/nanopattern/nanopattern/sim"
)

// Kind plans a job from the options that a page sent. It must be quick and build nothing large.
// A [*sim.ParamError] reaches the page with its name; any other error as its text.
type Kind func(options json.RawMessage) (Plan, error)

// Plan is a job that has not started. The server checks it against its limits, then calls Run.
type Plan struct {
	// Params has the parameters of each sort of run, for the limits on size and step cost.
	Params []sim.Params
	// Steps is the total over all runs, for the limit on study size.
	Steps float64
	// Bytes is the most memory that the job holds at once.
	Bytes int64
	// Run does the work, and returns soon after ctx ends. Its result is sent as JSON.
	Run func(ctx context.Context, host Host) (any, error)
	// RunOn takes the place of Run in a job whose start has a payload.
	RunOn func(ctx context.Context, host Host, payload []byte) (any, error)
}

// Host is the server as a running job sees it. Any goroutine may call its methods.
type Host interface {
	// Slice waits for the job's turn on a core, and calls work, which should take a few
	// milliseconds and must not call Slice. It fails if ctx ends first, if work panics,
	// or if the page stays hidden for too long.
	Slice(ctx context.Context, work func()) error
	// Report offers a partial result in place of any that is still unsent. It never blocks.
	// The value is encoded later, so it must not change afterwards.
	Report(partial any)
}
