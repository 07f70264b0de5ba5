package study

import (
	"context"
	"maps"
	"math"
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
func (rec *recorder) advance(ctx context.Context, pool Pool, plan schedule, i int) error {
	if err := rec.start(ctx, pool, i); err != nil {
		return err
	}
	r, taken := &rec.replicas[i], len(rec.history[i])*plan.samples
	round := readings{sums: map[key][]float64{}, counts: map[key]int{}, patterns: map[measure.Pattern]int{}}
	for n := range plan.samples {
		busy, err := pool.advance(ctx, r.run, plan.stepsAt(taken+n+1)-r.run.Steps())
		if r.busy += busy; err != nil {
			return err
		}
		if err := pool.do(ctx, func() error { round.sampleSites(r.run); return nil }); err != nil {
			return err
		}
		for _, q := range rec.grids {
			if err := pool.do(ctx, func() error { round.sampleCells(r.run, q); return nil }); err != nil {
				return err
			}
		}
	}
	rec.history[i] = append(rec.history[i], round)
	return nil
}

// means gives each replica's mean of a reading over some rounds. It leaves out
// a replica that could take it less than half the time.
func (rec *recorder) means(k key, from, to int) [][]float64 {
	var means [][]float64
	for _, history := range rec.history {
		var sum []float64
		var count, samples int
		for _, round := range history[from:to] {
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

// laterHalf is means over the later half of so many rounds.
func (rec *recorder) laterHalf(k key, rounds int) [][]float64 { return rec.means(k, rounds/2, rounds) }

func (rec *recorder) outcome(rounds int) Outcome {
	tally := rec.tally()
	counts := map[measure.Pattern]int{}
	for _, history := range rec.history {
		for pattern, count := range history[rounds-1].patterns {
			counts[pattern] += count
		}
	}
	return Outcome{
		Entrant:    rec.Entrant,
		Steps:      rec.replicas[0].run.Steps(),
		Pattern:    slices.MaxFunc(slices.Sorted(maps.Keys(counts)), func(a, b measure.Pattern) int { return counts[a] - counts[b] }),
		Drifting:   rec.drifting(rounds),
		Acceptance: acceptanceOf(tally),
		Cost:       rec.timing(),
		Lattice:    rec.replicas[0].run.Lattice(),
	}
}

// drifting tests at the 1% level whether the replicas' energies changed between
// the two halves of the measured stretch.
func (rec *recorder) drifting(rounds int) bool {
	from := min(rounds/2, rounds-2)
	if from < 0 {
		return false
	}
	middle, energy := (from+rounds)/2, key{name: ownEnergy}
	before, changes := column(rec.means(energy, from, middle), 0), column(rec.means(energy, middle, rounds), 0)
	floats.Sub(changes, before)
	change, stderr := measure.Replicas(changes)
	return math.Abs(change) > *stderr*studentQuantile(0.01, len(changes)-1)+roundingError*math.Abs(before[0])
}
