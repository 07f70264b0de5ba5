package sweep

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/study"
)

// DefaultSeed is the seed of a [Plan] whose values name none. It is fixed, so that
// separate processes agree on the runs without talking to each other.
const DefaultSeed = "1"

const (
	maxRuns  = 1_000_000
	seedBits = 53
)

// A Plan is a grid of runs: every combination of the values of its axes, Replicas times over.
type Plan struct {
	// Values are the parameters that do not vary, as [settings.Parse] takes them.
	Values   map[string]string `json:"values"`
	Axes     []Axis            `json:"axes"`
	Replicas int               `json:"replicas"`
	Length   study.Length      `json:"length"`
}

// A plannedRun is one run of a [Plan].
type plannedRun struct {
	// At holds its index along each axis.
	At      []int
	Replica int
	// Params has the run's own seed. That depends on the sweep's seed, the other parameters and
	// the replica, and not on the rest of the grid.
	Params  sim.Params
	Options study.SampleOptions
	// Key is a digest of all that decides the result.
	Key string
	// Err, unless nil, says why this combination cannot run. Only At and Replica are then set.
	Err error
}

// runs lists the runs, replicas together and the last axis changing fastest. A combination
// that cannot run is listed with its error, unless none can.
func (p Plan) runs() ([]plannedRun, error) {
	points, err := p.countPoints()
	if err != nil {
		return nil, err
	}
	var runs []plannedRun
	var valid []sim.Params
	pointOf := map[string][]int{}
	for point := range points {
		at := make([]int, len(p.Axes))
		for i, axis := range slices.Backward(p.Axes) {
			at[i], point = point%len(axis.Values), point/len(axis.Values)
		}
		replicas := p.replicasAt(at)
		runs = append(runs, replicas...)
		if first := replicas[0]; first.Err == nil {
			if twin, ok := pointOf[first.Key]; ok {
				return nil, fmt.Errorf("%s and %s are the same run: list each value once", p.label(twin), p.label(at))
			}
			pointOf[first.Key], valid = at, append(valid, first.Params)
		}
	}
	if len(valid) == 0 {
		return nil, runs[0].Err
	}
	for _, spec := range sim.Specs() {
		if p.axisIndex(spec.Name) >= 0 && !slices.ContainsFunc(valid, spec.Applies) {
			return nil, fmt.Errorf("varying %s would change nothing: it applies only with %s", spec.Name, conditions(spec))
		}
	}
	return runs, nil
}

// axisIndex returns the index of the axis that varies a parameter, or -1.
func (p Plan) axisIndex(name string) int {
	return slices.IndexFunc(p.Axes, func(axis Axis) bool { return axis.Name == name })
}

// valuesAt returns the values of the point with the given index along each axis.
func (p Plan) valuesAt(at []int) map[string]string {
	values := map[string]string{"seed": DefaultSeed}
	maps.Copy(values, p.Values)
	for i, axis := range p.Axes {
		values[axis.Name] = axis.Values[at[i]]
	}
	return values
}

// label names a point, as in "coverage=0.3 beta=0.2".
func (p Plan) label(at []int) string {
	var parts []string
	for i, axis := range p.Axes {
		parts = append(parts, axis.Name+"="+axis.Values[at[i]])
	}
	return strings.Join(parts, " ")
}

func (p Plan) countPoints() (int, error) {
	if p.Replicas < 1 || p.Replicas > maxRuns {
		return 0, fmt.Errorf("replicas must be from 1 to %d, not %d", maxRuns, p.Replicas)
	}
	points := 1
	for i, axis := range p.Axes {
		_, fixed := p.Values[axis.Name]
		switch {
		case len(axis.Values) == 0:
			return 0, fmt.Errorf("%s is varied over no values", axis.Name)
		case fixed:
			return 0, fmt.Errorf("%s is both set and varied: keep one", axis.Name)
		case p.axisIndex(axis.Name) != i:
			return 0, fmt.Errorf("%s is varied twice: give all its values in one list", axis.Name)
		}
		if points *= len(axis.Values); points*p.Replicas > maxRuns {
			return 0, fmt.Errorf("the grid has more than %d runs: use fewer values or replicas", maxRuns)
		}
	}
	return points, nil
}

func (p Plan) replicasAt(at []int) []plannedRun {
	params, err := settings.Parse(p.valuesAt(at))
	var options study.SampleOptions
	if err == nil {
		options, err = p.Length.For(params)
	}
	runs := make([]plannedRun, p.Replicas)
	for replica := range runs {
		run := plannedRun{At: at, Replica: replica, Err: err}
		if err == nil {
			run.Params, run.Options = params.Resolved(), options
			// Whoever varies the seed means those very seeds.
			if replica > 0 || p.axisIndex("seed") < 0 {
				run.Params.Seed = binary.BigEndian.Uint64(digest(run.Params, int64(replica))) >> (64 - seedBits)
			}
			run.Key = hex.EncodeToString(digest(run.Params, options.Steps, options.BurnIn))
		}
		runs[replica] = run
	}
	return runs
}

// digest leaves out what is at its default, so that a new parameter changes no old seed or key.
func digest(params sim.Params, counts ...int64) []byte {
	values := params.Values()
	for _, spec := range sim.Specs() {
		if values[spec.Name] == spec.Default {
			delete(values, spec.Name)
		}
	}
	sum := sha256.Sum256(fmt.Appendln(nil, values, counts)) // fmt sorts a map's keys
	return sum[:16]
}

func conditions(spec sim.Spec) string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(spec.When)) {
		parts = append(parts, name+" "+strings.Join(spec.When[name], " or "))
	}
	return strings.Join(parts, ", and ")
}
