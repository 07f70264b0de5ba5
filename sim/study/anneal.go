package study

import (
	"context"
	"slices"
	"time"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/wording"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// annealedLineup gives the runs of the annealed study: the approximate methods, with
// the moves that reach equilibrium soonest. exact has the methods that are left out.
func (o CompareOptions) annealedLineup() (l Lineup, exact []Entrant) {
	l = o.Lineup
	l.Params.MoveCell, l.Params.Energy = 0, sim.Cached
	if l.Params.Dynamics == sim.Flip {
		l.Params.Coverage = 0.5 // the equilibrium at β = 0
	} else {
		l.Params.Dynamics = sim.Global
	}
	for _, p := range l.at(l.mainQ()) {
		if p.Exact() {
			exact = append(exact, entrantOf(p))
		}
	}
	l.Methods = slices.DeleteFunc(slices.Clone(l.Methods), func(v Variant) bool { return v.at(l.Params, l.mainQ()).Exact() })
	return l, exact
}

// A series is the coolings of one method at one cell side.
type series struct {
	Entrant
	params sim.Params
	stream int
	// coolings is by length, quickest first, and then by replica. It holds those that are done.
	coolings [][]cooling
}

// An annealer runs the annealed study.
type annealer struct {
	Lineup
	pool      Pool
	lengths   []float64
	hot       float64
	reference *series
	// sweepsDone counts the lengths of all the coolings that are done.
	sweepsDone float64
	result     Annealed
	publish    func(Annealed)
}

// anneal passes each partial result to publish, unjudged. The main cell side comes
// first, and each side's quickest cooling first, so that a rough answer comes soon.
func anneal(ctx context.Context, o CompareOptions, publish func(Annealed)) error {
	lineup, exact := o.annealedLineup()
	a := annealer{Lineup: lineup, pool: o.Pool, lengths: coolingLengths(o.AnnealSweeps, o.Params.Sites()), publish: publish}
	a.reference = &series{Entrant: referenceOf(a.Lineup.reference()), params: a.Lineup.reference()}
	a.result = Annealed{
		Sweeps: o.AnnealSweeps, Question: wording.AnnealedQuestion, Exact: append([]Entrant{}, exact...), Rows: []AnnealedRow{},
		Conditions: wording.Conditions(a.Params, wording.Cooling(a.lengths), a.Replicas), Reference: Outcome{Entrant: a.reference.Entrant},
	}
	if len(a.Methods) == 0 {
		a.result.Progress = 1
		publish(a.result)
		return nil
	}
	if err := a.pool.do(ctx, func() error { a.hot = hotBeta(a.Params); return nil }); err != nil {
		return err
	}
	for _, q := range a.sidesInTurn() {
		if err := a.runSide(ctx, q); err != nil {
			return err
		}
	}
	return nil
}

// runSide cools every method at one cell side. Metropolis runs with the main side, and serves the rest.
func (a *annealer) runSide(ctx context.Context, q int) error {
	var methods []*series
	for _, p := range a.at(q) {
		e := entrantOf(p)
		methods = append(methods, &series{Entrant: e, params: p, stream: e.stream()})
	}
	running := methods
	if q == a.mainQ() {
		running = append([]*series{a.reference}, methods...)
	}
	finished, together := a.result.Rows, max(4, a.pool.workers()) // fewer replicas give no usable interval
	for length := range a.lengths {
		for first := 0; first < a.Replicas; first += together {
			if err := a.coolReplicas(ctx, running, length, first, min(together, a.Replicas-first)); err != nil {
				return err
			}
			if err := a.pool.do(ctx, func() error { a.update(finished, methods); return nil }); err != nil {
				return err
			}
			a.publish(a.result)
		}
	}
	return nil
}

// coolReplicas adds count replicas of one length to each series, starting at first.
func (a *annealer) coolReplicas(ctx context.Context, running []*series, length, first, count int) error {
	steps := a.lengths[length] * float64(a.Params.Sites())
	done := make([]cooling, len(running)*count)
	err := a.pool.Each(ctx, len(done), func(ctx context.Context, i int) (err error) {
		s, replica := running[i/count], first+i%count
		c := cooler{
			pool: a.pool, ramp: newRamp(a.Params, a.hot, steps), sides: []int{s.Q},
			hold: int64(holdShare * steps), everyCheckpoint: length == len(a.lengths)-1,
		}
		if s == a.reference {
			c.sides = a.sides()
		}
		p := s.params
		// No two coolings share random numbers, nor does one share them with the quench.
		p.Seed = sim.ReplicaSeed(sim.ReplicaSeed(sim.ReplicaSeed(p.Seed, maxReplicas+length), s.stream), replica)
		done[i], err = c.cool(ctx, p, replica == 0)
		return err
	})
	if err != nil {
		return err
	}
	for i, s := range running {
		if first == 0 {
			s.coolings = append(s.coolings, nil)
		}
		s.coolings[length] = append(s.coolings[length], done[i*count:][:count]...)
	}
	a.sweepsDone += a.lengths[length] * float64(len(done))
	return nil
}

// update replaces the result, and leaves earlier ones as they were.
func (a *annealer) update(finished []AnnealedRow, methods []*series) {
	var total float64
	for _, length := range a.lengths {
		total += length * float64(len(a.all())*a.Replicas)
	}
	a.result.Progress = a.sweepsDone / total // exactly 1 at the end, since the lengths are sixteenths
	a.result.Reference = a.reference.outcome(len(a.reference.coolings) - 1)
	a.result.Rows = slices.Clone(finished)
	for _, s := range methods {
		a.result.Rows = append(a.result.Rows, a.row(s))
	}
	slices.SortStableFunc(a.result.Rows, func(a, b AnnealedRow) int { return a.Q - b.Q })
}

func (a *annealer) row(s *series) AnnealedRow {
	slowest := len(s.coolings) - 1
	row := AnnealedRow{
		Row:      Row{Outcome: s.outcome(slowest)},
		Complete: slowest == len(a.lengths)-1 && len(s.coolings[slowest]) == a.Replicas, ByBeta: []AnnealedPoint{},
	}
	row.Cost = row.Cost.against(a.reference.outcome(slowest).Cost)
	for length, coolings := range s.coolings {
		var point AnnealedPoint
		point, row.Curves = a.point(s, length, len(coolings[0].stops)-1)
		row.ByLength, row.Observables, row.InformationLoss = append(row.ByLength, point), point.Observables, point.InformationLoss
	}
	if slowest == len(a.lengths)-1 {
		for stop := range checkpoints {
			point, _ := a.point(s, slowest, stop)
			if point.disordered(Wavelength) > 0 {
				delete(point.Observables, Wavelength) // the ring of a disordered lattice is no period
			}
			row.ByBeta = append(row.ByBeta, point)
		}
	}
	return row
}

func (a *annealer) point(s *series, length, stop int) (AnnealedPoint, map[string]Curve) {
	own, ownTerms := s.at(length, stop)
	reference, referenceTerms := a.reference.at(length, stop)
	loss := measure.Welch(ownTerms, referenceTerms, 0)
	observables, curves := compareReadings(s.params, own, reference)
	return AnnealedPoint{
		Sweeps: a.lengths[length], Beta: s.coolings[length][0].stops[stop].beta,
		Pattern: own.pattern(), ReferencePattern: reference.pattern(), Observables: observables,
		InformationLoss: Loss{Value: *loss.Value - *loss.Reference, Stderr: *loss.Stderr, HalfWidth: *loss.HalfWidth},
	}, curves
}

// at gives what each replica measured at one stop of one length of cooling.
func (s *series) at(length, stop int) (all replicaReadings, lossTerms []float64) {
	for _, c := range s.coolings[length] {
		all, lossTerms = append(all, []readings{c.stops[stop].readings}), append(lossTerms, c.stops[stop].lossTerm)
	}
	return all, lossTerms
}

func (s *series) outcome(length int) Outcome {
	var tally sim.Tally
	var busy time.Duration
	coolings := s.coolings[length]
	for _, c := range coolings {
		addTally(&tally, c.tally)
		busy += c.busy
	}
	final, _ := s.at(length, len(coolings[0].stops)-1)
	return Outcome{
		Entrant: s.Entrant, Steps: coolings[0].tally.Steps, Pattern: final.pattern(), Acceptance: acceptanceOf(tally),
		Cost: timingOf(s.params, tally, busy, len(coolings)), Lattice: coolings[0].lattice,
	}
}

// annealWork estimates what the annealed study will take.
func (o CompareOptions) annealWork() Work {
	lineup, _ := o.annealedLineup()
	if len(lineup.Methods) == 0 {
		return Work{}
	}
	all, sites, lengths := lineup.all(), int64(o.Params.Sites()), coolingLengths(o.AnnealSweeps, o.Params.Sites())
	sweeps := float64(checkpoints * measureSweeps)
	for _, length := range lengths {
		sweeps += (1+holdShare)*length + setupSweeps
	}
	var largest int64
	for _, p := range all {
		largest = max(largest, p.Cost().Bytes+analysisBytes*sites)
	}
	records := int64(o.Replicas*(checkpoints+len(lengths))*(len(o.Qs)+len(lineup.Methods))) * roundBytes
	return Work{
		Params: all,
		Steps:  float64(len(all)*o.Replicas) * sweeps * float64(sites),
		// A run lasts as long as one cooling, and the first replicas' lattices stay.
		Bytes: int64(min(o.Pool.workers(), len(all)*o.Replicas))*largest + records + sites*int64(len(all)*len(lengths)),
	}
}
