package study

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/exact"
	"github.com/nanopattern/nanopattern/sim/internal/wording"
)

// Loops is the result of [Hysteresis], whole or so far.
type Loops struct {
	Params   sim.Params `json:"params"`
	Sweeps   int        `json:"sweeps"`
	Replicas int        `json:"replicas"`
	// Fields lists the fields of a branch, upwards.
	Fields []float64 `json:"fields"`
	// Progress is the share of the work that is done.
	Progress float64 `json:"progress"`
	// Summary describes the loop, and the methods with the coarsest cells. Conditions names the lattice, the moves and the effort.
	Summary    string `json:"summary"`
	Conditions string `json:"conditions"`

	Reference Loop `json:"reference"`
	// Rows has each method, by cell side.
	Rows []Loop `json:"rows"`
	// Exact is the equilibrium of the infinite ring, for ising-cw in one dimension, and otherwise nil.
	Exact *Isotherm `json:"exact"`
}

// An Isotherm is coverage against field.
type Isotherm struct {
	Field    []float64 `json:"field"`
	Coverage []float64 `json:"coverage"`
}

// A Loop is the mean of one method's replicas, as the field goes up and then down.
type Loop struct {
	Entrant
	Up   Branch `json:"up"`
	Down Branch `json:"down"`
	// Distance is √Σ(Δc)² from Metropolis over both branches. Noise is the
	// distance that the scatter of the replicas would give by itself, or nil for one replica.
	Distance float64  `json:"distance"`
	Noise    *float64 `json:"noise"`
	Cost     Timing   `json:"cost"`
}

// A Branch has one entry for each field visited, in that order.
type Branch struct {
	Isotherm
	// Stderr is that of the coverage, and zero for one replica.
	Stderr []float64 `json:"stderr"`
	// Acceptance is moves per step, and FineAcceptance passes per proposal that reached the last stage.
	Acceptance     []float64  `json:"acceptance"`
	FineAcceptance []*float64 `json:"fine_acceptance"`
	// Crossing is the field at which the coverage first passes one half, if it does.
	Crossing *float64 `json:"crossing"`
	// Lattices holds a corner of the first replica after each field, if [HysteresisOptions.PictureSites] asks for it.
	Lattices []sim.Lattice `json:"-"`
}

// Hysteresis takes each method and Metropolis round a loop of the field, all
// together, so that the loops can be drawn as they grow.
//
// If ctx ends, Hysteresis returns the loops so far with the error.
func Hysteresis(ctx context.Context, o HysteresisOptions) (Loops, error) {
	if err := o.validate(); err != nil {
		return Loops{}, err
	}
	o.Params.Field = o.FieldMin
	recorders := []*loopRecorder{{ensemble: newReferenceEnsemble(o.Lineup)}}
	for _, p := range o.all()[1:] {
		recorders = append(recorders, &loopRecorder{ensemble: newEnsemble(p, o.Replicas)})
	}
	result := Loops{
		Params: o.Params.Resolved(), Sweeps: o.Sweeps, Replicas: o.Replicas, Fields: o.fields(),
		Conditions: wording.Conditions(o.Params, wording.Count(o.Sweeps, "sweep")+" at each field", o.Replicas),
	}
	err := o.Pool.do(ctx, func() (err error) {
		result.Exact, err = exactIsotherm(o)
		return err
	})
	if err != nil {
		return result, err
	}
	route := slices.Concat(result.Fields, result.Fields)
	slices.Reverse(route[len(result.Fields):])
	for visit, field := range route {
		coverages := make([]float64, len(recorders)*o.Replicas) // by replica, then loopRecorder
		err := o.Pool.Each(ctx, len(coverages), func(ctx context.Context, i int) (err error) {
			coverages[i], err = recorders[i%len(recorders)].holdAt(ctx, o, i/len(recorders), field)
			return err
		})
		if err != nil {
			return result, err
		}
		replicas := slices.Collect(slices.Chunk(coverages, len(recorders)))
		means, stderrs := spread(replicas)
		for i, t := range recorders {
			branch := t.record(visit >= len(result.Fields), field, means[i], stderrs[i])
			if o.PictureSites > 0 {
				branch.Lattices = append(branch.Lattices, t.corner)
			}
		}
		result.Progress = float64(visit+1) / float64(len(route))
		result.collect(recorders)
		if o.Progress != nil {
			o.Progress(result)
		}
	}
	return result, nil
}

// A loopRecorder is an ensemble and its loop so far.
type loopRecorder struct {
	*ensemble
	up, down Branch
	counted  sim.Tally
	corner   sim.Lattice // of the first replica, after the latest field
}

// holdAt holds replica i at a field, and returns its coverage over the later half of the sweeps.
func (t *loopRecorder) holdAt(ctx context.Context, o HysteresisOptions, i int, field float64) (float64, error) {
	if err := t.start(ctx, o.Pool, i); err != nil {
		return 0, err
	}
	r := &t.replicas[i]
	p := r.run.Params()
	p.Field = field
	if err := o.Pool.do(ctx, func() error { return r.run.Apply(p) }); err != nil {
		return 0, err
	}
	sweep, settling := int64(p.Sites()), int64(o.Sweeps/2)
	busy, err := o.Pool.advance(ctx, r.run, settling*sweep)
	if r.busy += busy; err != nil {
		return 0, err
	}
	coverage, busy, err := o.Pool.mean(ctx, r.run, int64(o.Sweeps)-settling, sweep, r.run.Coverage)
	if r.busy += busy; err == nil && i == 0 && o.PictureSites > 0 {
		err = o.Pool.do(ctx, func() error { t.corner = cornerOf(r.run.Lattice(), o.PictureSites); return nil })
	}
	return coverage, err
}

// cornerOf copies the largest square, or stretch of a ring, that has at most so many sites.
func cornerOf(lattice sim.Lattice, sites int) sim.Lattice {
	side, rows := min(lattice.Size, sites), 1
	if lattice.Dim == 2 {
		side = min(lattice.Size, int(math.Sqrt(float64(sites))))
		rows = side
	}
	corner := sim.Lattice{Dim: lattice.Dim, Size: side, Sites: make([]uint8, 0, side*rows)}
	for y := range rows {
		corner.Sites = append(corner.Sites, lattice.Sites[y*lattice.Size:][:side]...)
	}
	return corner
}

// record only ever appends, so that earlier results stay as they were.
func (t *loopRecorder) record(down bool, field, coverage, stderr float64) *Branch {
	b := &t.up
	if down {
		b = &t.down
	}
	if last := len(b.Field) - 1; last >= 0 && b.Crossing == nil && (b.Coverage[last] < 0.5) != (coverage < 0.5) {
		b.Crossing = new(field + (b.Field[last]-field)*(0.5-coverage)/(b.Coverage[last]-coverage))
	}
	total := t.tally()
	rates := acceptanceOf(total.Since(t.counted))
	t.counted = total
	b.Field, b.Coverage, b.Stderr = append(b.Field, field), append(b.Coverage, coverage), append(b.Stderr, stderr)
	b.Acceptance = append(b.Acceptance, *rates.Overall)
	b.FineAcceptance = append(b.FineAcceptance, rates.Levels[len(rates.Levels)-1])
	return b
}

func (l *Loops) collect(recorders []*loopRecorder) {
	loops := make([]Loop, len(recorders))
	for i, t := range recorders {
		loops[i] = Loop{Entrant: t.Entrant, Up: t.up, Down: t.down, Cost: t.timing()}
		if i > 0 {
			loops[i].measureFrom(loops[0], l.Replicas)
		}
	}
	l.Reference, l.Rows = loops[0], loops[1:]
	l.Summary = l.summary()
}

func (l *Loop) measureFrom(reference Loop, replicas int) {
	l.Cost = l.Cost.against(reference.Cost)
	l.Distance = floats.Distance(l.coverages(), reference.coverages(), 2)
	if replicas > 1 {
		l.Noise = new(floats.Norm(slices.Concat(l.Up.Stderr, l.Down.Stderr, reference.Up.Stderr, reference.Down.Stderr), 2))
	}
}

// widestGap is the largest gap in coverage between the two branches.
func (l *Loop) widestGap() (gap float64) {
	for i, coverage := range l.Down.Coverage {
		gap = max(gap, math.Abs(coverage-l.Up.Coverage[len(l.Up.Coverage)-1-i]))
	}
	return gap
}

// coverageRange is the range of the coverage over both branches.
func (l *Loop) coverageRange() float64 {
	return slices.Max(l.coverages()) - slices.Min(l.coverages())
}

// coverages lists those of both branches.
func (l *Loop) coverages() []float64 { return slices.Concat(l.Up.Coverage, l.Down.Coverage) }

func (l *Loops) summary() string {
	const noticeable = 0.1 // a change of coverage
	found := wording.Loops{
		Finished: l.Progress == 1, Falls: l.Reference.Up.Crossing, Returns: l.Reference.Down.Crossing,
		Flat: l.Reference.coverageRange() < noticeable, Closed: l.Reference.widestGap() < noticeable, Q: l.Rows[len(l.Rows)-1].Q,
	}
	for _, row := range l.Rows {
		if row.Q == found.Q {
			gap := floats.Distance(row.coverages(), l.Reference.coverages(), math.Inf(1))
			found.Methods = append(found.Methods, wording.LoopMethod{
				Label: row.Label, Falls: row.Up.Crossing, Returns: row.Down.Crossing,
				Gap: gap, Same: gap < noticeable/2, Noise: row.Noise != nil && row.Distance <= 2**row.Noise,
			})
		}
	}
	return found.String()
}

func exactIsotherm(o HysteresisOptions) (*Isotherm, error) {
	p := o.Params
	if p.Potential != sim.IsingCW || p.Dim != 1 {
		return nil, nil
	}
	const points = 301 // enough for a jump to look upright
	curve := &Isotherm{floats.Span(make([]float64, points), o.FieldMin, o.FieldMax), make([]float64, points)}
	for i, field := range curve.Field {
		p.Field = field
		var err error
		if curve.Coverage[i], err = exact.LimitCoverage(p); err != nil {
			return nil, fmt.Errorf("the exact curve: %w", err)
		}
	}
	return curve, nil
}
