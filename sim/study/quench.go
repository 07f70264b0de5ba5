package study

import (
	"context"
	"slices"
)

// quench passes each partial result to publish, unjudged. All replicas at the main cell
// side advance together, so that a first verdict comes soon; the other sides follow in turn.
func quench(ctx context.Context, o CompareOptions, start Comparison, publish func(Comparison)) error {
	c := quencher{CompareOptions: o, plan: o.roundPlan(), result: start, publish: publish}
	c.baseline = newRecorder(newReferenceEnsemble(o.Lineup), o.sides())
	for _, q := range o.sidesInTurn() {
		if err := c.runSide(ctx, q); err != nil {
			return err
		}
	}
	return nil
}

// A quencher runs the quench.
type quencher struct {
	CompareOptions
	plan       roundPlan
	baseline   *recorder
	roundsDone int // by any ensemble
	result     Comparison
	publish    func(Comparison)
}

// runSide runs every method at one cell side. Metropolis runs with the first,
// and its record serves the rest.
func (c *quencher) runSide(ctx context.Context, q int) error {
	var entrants []*recorder
	for _, p := range c.at(q) {
		entrants = append(entrants, newRecorder(newEnsemble(p, c.Replicas), []int{q}))
	}
	running, first := entrants, q == c.mainQ()
	if first {
		running = append([]*recorder{c.baseline}, entrants...)
	}
	finished := c.result.Rows
	for round := 1; round <= c.plan.rounds; round++ {
		// The ensembles alternate, so that other load on the machine affects their timings alike.
		err := c.Pool.Each(ctx, len(running)*c.Replicas, func(ctx context.Context, i int) error {
			return running[i%len(running)].advance(ctx, c.Pool, c.plan, i/len(running))
		})
		if err != nil {
			return err
		}
		next := c.result
		if first {
			if next.Why.Errors, err = coarseningErrors(ctx, c.Pool, c.baseline.ensemble); err != nil {
				return err
			}
		}
		err = c.Pool.do(ctx, func() error {
			if first {
				next.Reference = c.baseline.outcome(round)
			}
			next.Rows = slices.Clone(finished)
			for _, entrant := range entrants {
				next.Rows = append(next.Rows, entrant.against(c.baseline, next.Reference.Cost, round))
			}
			return nil
		})
		if err != nil {
			return err
		}
		c.update(next, len(running))
	}
	c.baseline.replicas = nil // frees its runs
	return nil
}

func (c *quencher) update(next Comparison, rounds int) {
	c.roundsDone += rounds
	next.Progress = float64(c.roundsDone) / float64(len(c.all())*c.plan.rounds)
	slices.SortStableFunc(next.Rows, func(a, b Row) int { return a.Q - b.Q })
	c.result = next
	c.publish(next)
}
