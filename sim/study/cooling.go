package study

import (
	"context"
	"time"

	"github.com/nanopattern/nanopattern/sim"
)

// A cooling is one annealed run, and what was measured on it.
//
// The information loss of a method that samples ν ∝ exp(−βE), against the exact
// measure μ ∝ exp(−βH), is (ln Z − ln Z_E + β⟨H − E⟩_ν)/N. The two sums are equal
// at β = 0, so ln Z − ln Z_E = ∫₀^β (⟨E⟩_ν − ⟨H⟩_μ) dβ′. Each run therefore gives
//
//	∫₀^β ⟨E⟩ dβ′ + β⟨H − E⟩
//
// per site, in which E is H for Metropolis, and the loss is a method's term less Metropolis's.
type cooling struct {
	// stops has an entry for each checkpoint, or for the last alone.
	stops   []stop
	tally   sim.Tally
	busy    time.Duration
	lattice sim.Lattice // of the first replica only
}

// A stop is what was measured at one β.
type stop struct {
	beta     float64
	lossTerm float64
	readings readings
}

// A cooler makes one cooling.
type cooler struct {
	pool Pool
	ramp ramp
	// sides lists the grids of cells on which to measure.
	sides []int
	// hold is the steps at the final β.
	hold int64
	// everyCheckpoint measures on the way as well as at the end.
	everyCheckpoint bool

	run      *sim.Run
	integral float64
	result   cooling
}

// cool starts a run with parameters p from noise, and takes it along the ramp.
func (c cooler) cool(ctx context.Context, p sim.Params, keepLattice bool) (cooling, error) {
	err := c.pool.do(ctx, func() (err error) {
		c.run, err = sim.New(p)
		return err
	})
	for checkpoint := 0; checkpoint < checkpoints && err == nil; checkpoint++ {
		if err = c.integrateTo(ctx, checkpoint); err == nil {
			err = c.stopAt(ctx, checkpoint)
		}
	}
	if err != nil {
		return cooling{}, err
	}
	if c.result.tally = c.run.Tally(); keepLattice {
		c.result.lattice = c.run.Lattice()
	}
	return c.result, nil
}

func (c *cooler) integrateTo(ctx context.Context, checkpoint int) error {
	const leastInterval = 64 // a reading costs about as much as a step
	for plateau := range plateausBetween {
		beta := c.ramp.plateauBeta(checkpoint, plateau)
		if err := c.setBeta(beta); err != nil {
			return err
		}
		energy, err := c.mean(ctx, c.ramp.stepsAt(beta), max(c.ramp.sites/8, leastInterval), c.run.SampledEnergy)
		if err != nil {
			return err
		}
		c.integral += energy * c.ramp.width()
	}
	return nil
}

// stopAt spends a plateau at a checkpoint's β, and the hold too at the last one.
func (c *cooler) stopAt(ctx context.Context, checkpoint int) error {
	s := stop{beta: c.ramp.checkpointBeta(checkpoint), readings: newReadings()}
	if err := c.setBeta(s.beta); err != nil {
		return err
	}
	steps, last := c.ramp.stepsAt(s.beta), checkpoint == checkpoints-1
	if last {
		steps += c.hold
	} else if !c.everyCheckpoint {
		return c.advance(ctx, steps)
	}
	// Samples are far enough apart that measuring costs less than stepping.
	samples := min(max(steps/max(10*c.ramp.sites, 1000), 1), 100)
	var excess float64
	for range samples {
		part, err := c.meanExcess(ctx, steps/samples)
		if err == nil {
			err = s.readings.sample(ctx, c.pool, c.run, c.sides)
		}
		if err != nil {
			return err
		}
		excess += part / float64(samples)
	}
	s.lossTerm = c.integral + s.beta*excess
	c.result.stops = append(c.result.stops, s)
	return nil
}

// meanExcess makes so many steps, and gives ⟨H − E⟩ per site. That is zero for CGMC
// too, since H̄ is the mean of H over the reconstructions.
func (c *cooler) meanExcess(ctx context.Context, steps int64) (float64, error) {
	if p := c.run.Params(); p.Exact() || p.Method == sim.CGMC {
		return 0, c.advance(ctx, steps)
	}
	return c.mean(ctx, steps, max(10*c.ramp.sites, 200), func() float64 { return c.run.Energy() - c.run.SampledEnergy() })
}

// mean makes about so many steps, and averages readings that are about interval steps apart.
func (c *cooler) mean(ctx context.Context, steps, interval int64, read func() float64) (float64, error) {
	readings := max(1, steps/interval)
	mean, busy, err := c.pool.mean(ctx, c.run, readings, steps/readings, read)
	c.result.busy += busy
	return mean, err
}

func (c *cooler) advance(ctx context.Context, steps int64) error {
	busy, err := c.pool.advance(ctx, c.run, steps)
	c.result.busy += busy
	return err
}

// setBeta rebuilds nothing, so it needs no slice of its own.
func (c *cooler) setBeta(beta float64) error {
	p := c.run.Params()
	p.Beta = beta
	return c.run.Apply(p)
}
