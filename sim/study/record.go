package study

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/nanopattern/nanopattern/sim/measure"
)

// A recorder is an ensemble and all that has been measured on it.
type recorder struct {
	*ensemble
	grids   []int
	history [][]readings // by replica, then round
}

func newRecorder(t *ensemble, grids []int) *recorder {
	return &recorder{t, grids, make([][]readings, len(t.replicas))}
}

// advance takes replica i through its next round.
func (rec *recorder) advance(ctx context.Context, pool Pool, plan roundPlan, i int) error {
	if err := rec.start(ctx, pool, i); err != nil {
		return err
	}
	r, taken := &rec.replicas[i], len(rec.history[i])*plan.samples
	round := newReadings()
	for n := range plan.samples {
		busy, err := pool.advance(ctx, r.run, plan.stepsAt(taken+n+1)-r.run.Steps())
		if r.busy += busy; err != nil {
			return err
		}
		if err := round.sample(ctx, pool, r.run, rec.grids); err != nil {
			return err
		}
	}
	rec.history[i] = append(rec.history[i], round)
	return nil
}

// between gives the replicas' readings in the rounds from one up to another.
func (rec *recorder) between(from, to int) replicaReadings {
	all := make(replicaReadings, len(rec.history))
	for i, history := range rec.history {
		all[i] = history[from:to]
	}
	return all
}

// laterHalf gives the readings in the later half of so many rounds.
func (rec *recorder) laterHalf(rounds int) replicaReadings { return rec.between(rounds/2, rounds) }

func (rec *recorder) outcome(rounds int) Outcome {
	return Outcome{
		Entrant:    rec.Entrant,
		Steps:      rec.replicas[0].run.Steps(),
		Pattern:    rec.laterHalf(rounds).pattern(),
		Drifting:   rec.drifting(rounds),
		Acceptance: acceptanceOf(rec.tally()),
		Cost:       rec.timing(),
		Lattice:    rec.replicas[0].run.Lattice(),
	}
}

// against sets the ensemble against the baseline as that stood after as many rounds.
func (rec *recorder) against(baseline *recorder, baselineCost Timing, rounds int) Row {
	row := Row{Outcome: rec.outcome(rounds)}
	row.Cost = row.Cost.against(baselineCost)
	row.Observables, row.Curves = compareReadings(rec.params, rec.laterHalf(rounds), baseline.laterHalf(rounds))
	return row
}

// drifting tests at the 1% level whether the replicas' energies changed between
// the two halves of the measured stretch.
func (rec *recorder) drifting(rounds int) bool {
	from := min(rounds/2, rounds-2)
	if from < 0 {
		return false
	}
	middle, energy := (from+rounds)/2, key{name: ownEnergy}
	before, changes := column(rec.between(from, middle).means(energy), 0), column(rec.between(middle, rounds).means(energy), 0)
	floats.Sub(changes, before)
	change, stderr := measure.Replicas(changes)
	return math.Abs(change) > *stderr*studentQuantile(0.01, len(changes)-1)+roundingError*math.Abs(before[0])
}
