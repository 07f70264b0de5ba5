package study

import (
	"context"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// histogramBins is the most bins of cell coverage. 13 divides the 65 counts of an 8×8 cell.
const histogramBins = 13

// Readings that no verdict is given on.
const (
	ownEnergy   = "energy"
	radialCurve = "radial"
)

// A key names a reading. Its q is zero unless the reading depends on the grid of cells.
type key struct {
	name string
	q    int
}

// readings sums the samples of one replica over one round.
type readings struct {
	samples  int
	sums     map[key][]float64
	counts   map[key]int
	patterns map[measure.Pattern]int
}

func (r *readings) add(name string, q int, values ...float64) {
	k := key{name, q}
	if r.sums[k] == nil {
		r.sums[k] = make([]float64, len(values))
	}
	floats.Add(r.sums[k], values)
	r.counts[k]++
}

func (r *readings) sampleSites(run *sim.Run) {
	p := run.Params()
	analysis := measure.AnalyseRun(run)
	r.samples++
	r.patterns[analysis.Pattern]++
	r.add(ownEnergy, 0, run.Energy())
	for name, value := range analysis.Measurements {
		if value != nil {
			r.add(name, 0, *value)
		}
	}
	r.add(radialCurve, 0, thinned(analysis.Structure.Radial)...)
	r.add(StructureFactor, 0, bandShares(analysis.Structure.Radial, p.Dim)...)
}

func (r *readings) sampleCells(run *sim.Run, q int) {
	counts := run.Counts(q)
	r.add(CoarseEnergy, q, run.CoarseEnergy(q))
	r.add(Histogram, q, measure.CoverageHistogram(counts, run.Params().Sites()/len(counts), histogramBins)...)
}

func newReadings() readings {
	return readings{sums: map[key][]float64{}, counts: map[key]int{}, patterns: map[measure.Pattern]int{}}
}

// sample measures run on its sites, and on the cells of each side, a slice at a time.
func (r *readings) sample(ctx context.Context, pool Pool, run *sim.Run, sides []int) error {
	err := pool.do(ctx, func() error { r.sampleSites(run); return nil })
	for _, q := range sides {
		if err == nil {
			err = pool.do(ctx, func() error { r.sampleCells(run, q); return nil })
		}
	}
	return err
}

// replicaReadings has, for each replica, the rounds that it is averaged over.
type replicaReadings [][]readings

// means gives each replica's mean of a reading. It leaves out a replica that
// could take it less than half the time.
func (all replicaReadings) means(k key) [][]float64 {
	var means [][]float64
	for _, history := range all {
		var sum []float64
		var count, samples int
		for _, round := range history {
			samples, count = samples+round.samples, count+round.counts[k]
			if values := round.sums[k]; sum == nil {
				sum = slices.Clone(values)
			} else if values != nil {
				floats.Add(sum, values)
			}
		}
		if count > 0 && 2*count >= samples {
			floats.Scale(1/float64(count), sum)
			means = append(means, sum)
		}
	}
	return means
}

// pattern is the commonest label in the replicas' last rounds.
func (all replicaReadings) pattern() measure.Pattern {
	counts := map[measure.Pattern]int{}
	for _, rounds := range all {
		for pattern, count := range rounds[len(rounds)-1].patterns {
			counts[pattern] += count
		}
	}
	return slices.MaxFunc(slices.Sorted(maps.Keys(counts)), func(a, b measure.Pattern) int { return counts[a] - counts[b] })
}
