// Package limit says how much a server takes on, and refuses the rest in plain words.
//
// Nothing here goes by network address: a whole class may share one.
package limit

import (
	"cmp"
	"fmt"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
)

// MB is the unit in which people give and are told sizes.
const MB = 1 << 20

// Limits bounds a server's work. A zero field means the default.
type Limits struct {
	// Runs is the number of live runs.
	Runs int
	// Viewers is the number of open sockets: runs' owners, followers and studies.
	Viewers int
	// Size is the side of the largest square lattice. A ring may have as many sites.
	Size int
	// StepCost is the number of operations in one accepted move.
	StepCost float64
	// StudySteps is the number of steps in all the runs of one study.
	StudySteps float64
	// Memory is the bytes that runs, studies and uploads may hold together.
	Memory int64
	// Message is the bytes of JSON in one message.
	Message int64
	// MessageRate is the messages a second on one socket.
	MessageRate int
	// Upload is the bytes of an uploaded file.
	Upload int64
	// Unpacked is the bytes of an uploaded file once decompressed.
	Unpacked int64
	// Linger is how long a run waits for a tab that has gone.
	Linger time.Duration
	// Idle is how long a run waits for a tab that is hidden.
	Idle time.Duration
}

// OrDefault fills in the zero fields.
func (l Limits) OrDefault() Limits {
	return Limits{
		Runs:        cmp.Or(l.Runs, 100),
		Viewers:     cmp.Or(l.Viewers, 1500),
		Size:        cmp.Or(l.Size, 2048),
		StepCost:    cmp.Or(l.StepCost, 5e5),
		StudySteps:  cmp.Or(l.StudySteps, 2e10),
		Memory:      cmp.Or(l.Memory, 1024*MB),
		Message:     cmp.Or(l.Message, MB/4),
		MessageRate: cmp.Or(l.MessageRate, 200),
		Upload:      cmp.Or(l.Upload, 16*MB),
		Unpacked:    cmp.Or(l.Unpacked, 64*MB),
		Linger:      cmp.Or(l.Linger, time.Minute),
		Idle:        cmp.Or(l.Idle, 30*time.Minute),
	}
}

// Sites is the most sites in a lattice.
func (l Limits) Sites() int { return l.Size * l.Size }

// UnpackedShare is the most bytes that one uploaded file may take once decompressed.
func (l Limits) UnpackedShare() int64 { return min(l.Unpacked, l.Memory/4) }

// FitBytes is the memory set aside for fitting a picture: for its pixels, and as much to work on them.
func (l Limits) FitBytes() int64 { return 2 * l.UnpackedShare() }

// MaxSize is the largest size parameter in so many dimensions.
func (l Limits) MaxSize(dim int) int {
	if dim == 2 {
		return l.Size
	}
	size, _ := sim.SpecNamed("size")
	return min(l.Sites(), int(size.Max))
}

// Check refuses valid parameters that ask too much of this server.
func (l Limits) Check(p sim.Params) error {
	if p.Sites() > l.Sites() {
		return &sim.ParamError{Name: "size", Message: fmt.Sprintf(
			"size must be at most %d on this server (--max-size), not %d", l.MaxSize(p.Dim), p.Size)}
	}
	if cost := p.Cost().Step; cost > l.StepCost {
		return &sim.ParamError{Name: "potential", Message: fmt.Sprintf(
			"one move would take %.0f operations, and this server allows %.0f (--max-step-cost); choose a shorter range, cutoff or size",
			cost, l.StepCost)}
	}
	return nil
}

// CheckStudy refuses a study of too many steps.
func (l Limits) CheckStudy(steps float64) error {
	if steps <= l.StudySteps {
		return nil
	}
	return wire.Errorf(wire.Invalid,
		"this study takes %.3g steps, and this server allows %.3g (--max-study-steps); ask for fewer steps or replicas, or use the command line",
		steps, l.StudySteps)
}

// Bytes writes a size for people.
func Bytes(n int64) string {
	if n < MB {
		return fmt.Sprintf("%.4g KB", float64(n)/1024)
	}
	return fmt.Sprintf("%.4g MB", float64(n)/MB)
}
