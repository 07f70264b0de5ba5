package paper

import (
	"context"
	"fmt"
	"image"
	"sync/atomic"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/figure"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
	"github.com/nanopattern/nanopattern/sim/study"
)

const (
	// A run is split into segments. A picture averages the lattices at the ends of the last few.
	segments, averagedSegments = 200, 20
	// The cost of a direct step changes as the pattern forms, so it is timed at
	// several points, each for 1/directTimingFraction of the steps.
	directTimings, directTimingFraction = 4, 1000
)

// A pattern is one kind of run of section 6, and what its seeds gave.
type pattern struct {
	params sim.Params
	// These are missing for a seed whose lattice did not have them.
	diameter, diameterStd, count, wavelength replicas

	cached  replicas // seconds
	direct  float64
	picture image.Image
}

func (p *pattern) name() string { return p.params.MethodNames().Description }

// nameAndMoves is for wherever patterns are compared.
func (p *pattern) nameAndMoves() string { return fmt.Sprintf("%s, %s", p.name(), p.params.Dynamics) }

func (p *pattern) timing(theirs float64) timing {
	return timing{p.name(), theirs, p.direct, p.cached.mean()}
}

// patternSpec picks a pattern. The size is the paper's, before any shrinking.
type patternSpec struct {
	preset  string
	size    int
	variant variant
	q       int
}

type variant int

const (
	metropolisHop variant = iota
	metropolisCell
	cgmc
	twoLevel
	approximate
)

const discs, stripes = "inverted-discs", "stripes"

// patternSpecs has the slow runs first, so that the cores finish together.
func patternSpecs() []patternSpec {
	return []patternSpec{
		{stripes, 256, metropolisHop, 8}, {stripes, 256, metropolisCell, 8}, {stripes, 256, approximate, 8},
		{stripes, 256, twoLevel, 4}, {stripes, 256, twoLevel, 8}, {stripes, 256, cgmc, 4}, {stripes, 256, cgmc, 8},
		{discs, 512, metropolisHop, 8}, {discs, 512, cgmc, 2}, {discs, 512, cgmc, 8},
		{discs, 1024, twoLevel, 8}, {discs, 512, twoLevel, 8}, {discs, 128, twoLevel, 8},
		{discs, 256, metropolisHop, 8}, {discs, 256, metropolisCell, 8}, {discs, 256, cgmc, 4}, {discs, 256, cgmc, 8},
		{discs, 256, twoLevel, 2}, {discs, 256, twoLevel, 4}, {discs, 256, twoLevel, 8},
	}
}

func (r patternSpec) params(o Options) (sim.Params, error) {
	p, err := o.params(r.preset)
	p.Size, p.Q = r.size/o.scale().shrink, r.q
	switch r.variant {
	case metropolisHop:
		p.Method, p.Dynamics = sim.Metropolis, sim.Hop
	case metropolisCell:
		p.Method = sim.Metropolis
	case cgmc:
		p.Method = sim.CGMC
	case approximate:
		p.Strategy, p.Split = sim.Approximate, 4
	case twoLevel:
	}
	return p, err
}

type patterns map[patternSpec]*pattern

func runPatterns(ctx context.Context, o Options, progress func(float64)) (patterns, error) {
	s, list := o.scale(), patternSpecs()
	runs := make([]patternRun, len(list)*s.seeds)
	var done atomic.Int64
	err := o.Pool.Each(ctx, len(runs), func(ctx context.Context, i int) error {
		p, err := list[i/s.seeds].params(o)
		if err != nil {
			return err
		}
		p.Seed = sim.ReplicaSeed(o.Seed, i)
		runs[i] = patternRun{params: p, steps: s.steps, pictured: i%s.seeds == 0}
		defer func() { progress(float64(done.Add(1)) / float64(len(runs))) }()
		return runs[i].simulate(ctx, o.Pool)
	})
	if err != nil {
		return nil, err
	}
	all := patterns{}
	for i, r := range list {
		all[r] = combineSeeds(runs[i*s.seeds:][:s.seeds])
	}
	return all, nil
}

func combineSeeds(seeds []patternRun) *pattern {
	p := &pattern{params: seeds[0].params, direct: seeds[0].direct.Seconds(), picture: seeds[0].picture}
	for _, g := range seeds {
		p.cached = append(p.cached, g.cached.Seconds())
		if g.final.Wavelength != nil {
			p.wavelength = append(p.wavelength, *g.final.Wavelength)
		}
		if d := g.final.Discs; d != nil {
			p.diameter, p.diameterStd, p.count = append(p.diameter, d.Mean), append(p.diameterStd, d.Std), append(p.count, float64(d.Count))
		}
	}
	return p
}

// patternRun is one run. Only a pictured one is also timed with direct sums.
type patternRun struct {
	params   sim.Params
	steps    int64
	pictured bool

	final          measure.Analysis
	cached, direct time.Duration
	picture        image.Image
}

func (g *patternRun) simulate(ctx context.Context, pool study.Pool) error {
	run, err := sim.New(g.params)
	if err != nil {
		return err
	}
	cell := measure.Resolution(g.params)
	summedCounts := make([]int32, g.params.Sites()/(cell*cell))
	for segment := range segments {
		took, err := timed(ctx, pool, run, g.steps/segments)
		if g.cached += took; err != nil {
			return err
		}
		if g.pictured && segment%(segments/directTimings) == segments/directTimings/2 {
			if err := g.timeDirect(ctx, pool, run.State()); err != nil {
				return err
			}
		}
		if g.pictured && segment >= segments-averagedSegments {
			for i, count := range run.Counts(cell) {
				summedCounts[i] += count
			}
		}
	}
	g.final = measure.AnalyseRun(run)
	if g.pictured {
		g.picture = figure.Lattice(summedCounts, g.params.Size/cell, cell*cell*averagedSegments)
	}
	return nil
}

// timeDirect goes on from state with direct sums, which make the same moves as
// cached fields, and adds the time that its share of the run would take.
func (g *patternRun) timeDirect(ctx context.Context, pool study.Pool, state sim.State) error {
	state.Params.Energy = sim.Direct
	run, err := sim.Restore(state)
	if err != nil {
		return err
	}
	took, err := timed(ctx, pool, run, g.steps/directTimingFraction)
	g.direct += took * directTimingFraction / directTimings
	return err
}

func timed(ctx context.Context, pool study.Pool, run *sim.Run, steps int64) (time.Duration, error) {
	started := time.Now()
	err := pool.Advance(ctx, run, steps)
	return time.Since(started), err
}
