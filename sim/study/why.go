package study

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/exact"
	"github.com/nanopattern/nanopattern/sim/potential"
)

// Why holds what explains a coarsening error.
type Why struct {
	// Potential and Errors are those of the main cell side.
	Potential PotentialCut      `json:"potential"`
	Errors    ErrorDistribution `json:"energy_errors"`
	Grids     []Grid            `json:"grids"`
}

// A PotentialCut is what a site in the middle of a cell feels from the sites R
// away along an axis: J, its cell average J̄, and J − J̄.
type PotentialCut struct {
	R          []float64 `json:"r"`
	Fine       []float64 `json:"j"`
	Coarse     []float64 `json:"j_bar"`
	Difference []float64 `json:"difference"`
}

// An ErrorDistribution is the density of β(ΔH − ΔH̄) over proposals on
// Metropolis's latest lattices. It is empty if no proposal changes anything.
type ErrorDistribution struct {
	X       []float64 `json:"x"`
	Density []float64 `json:"density"`
	Mean    float64   `json:"mean"`
	RMS     float64   `json:"rms"`
	Samples int       `json:"samples"`
}

// A Grid holds what theory says of one cell side.
type Grid struct {
	Q int `json:"q"`
	// Epsilon is the paper's small parameter, β ‖∇V‖₁ q/L.
	Epsilon float64 `json:"epsilon"`
	// InformationLoss is that of CGMC per site, or nil if the lattice is too large to enumerate.
	InformationLoss *float64 `json:"information_loss"`
}

// explain fills in all that needs no run.
func explain(ctx context.Context, o CompareOptions) (Why, error) {
	var why Why
	var variation float64
	err := o.Pool.do(ctx, func() error {
		fine := o.Params.Coupling()
		why.Potential, variation = cutPotential(fine, o.Params.Size, o.mainQ()), totalVariation(fine, o.Params)
		return nil
	})
	if err != nil {
		return why, err
	}
	sides := o.sides()
	why.Grids = make([]Grid, len(sides))
	err = o.Pool.Each(ctx, len(sides), func(ctx context.Context, i int) error {
		p := Variant{Method: sim.CGMC}.at(o.Params, sides[i])
		why.Grids[i] = Grid{Q: p.Q, Epsilon: p.Beta * variation * float64(p.Q)}
		if !exact.Enumerable(p) {
			return nil
		}
		return o.Pool.do(ctx, func() error {
			loss, err := exact.InformationLoss(p)
			why.Grids[i].InformationLoss = &loss
			return err
		})
	})
	return why, err
}

func cutPotential(fine *potential.Coupling, size, q int) PotentialCut {
	const points = 256
	coarse := fine.Coarsen(q)
	far := min(fine.Reach()+q, max(32, 4*q), size/2)
	var cut PotentialCut
	for r := 1; r <= far; r += 1 + far/points {
		j, mean := fine.At(r, 0), coarse.At((q/2+r)/q, 0)
		cut.R, cut.Fine = append(cut.R, float64(r)), append(cut.Fine, j)
		cut.Coarse, cut.Difference = append(cut.Coarse, mean), append(cut.Difference, j-mean)
	}
	return cut
}

// totalVariation is the sum of |∇J| over the lattice. With J(r) = L^−dim V(r/L)
// it equals ‖∇V‖₁/L, so ε needs no choice of L.
func totalVariation(fine *potential.Coupling, p sim.Params) float64 {
	j := func(dx, dy int) float64 {
		if dx == 0 && dy == 0 {
			return fine.Profile(0) // the hole at the origin is no slope
		}
		return fine.At(dx, dy)
	}
	var sum float64
	reach := min(fine.Reach()+1, p.Size/2)
	for x := range reach {
		if p.Dim == 1 {
			sum += 2 * math.Abs(j(x+1, 0)-j(x, 0))
			continue
		}
		for y := range reach {
			// The two diagonals of a square give the gradient at its centre, in each of four quadrants.
			sum += 4 * math.Hypot(j(x+1, y+1)-j(x, y), j(x+1, y)-j(x, y+1)) / math.Sqrt2
		}
	}
	return sum
}

func coarseningErrors(ctx context.Context, pool Pool, t *ensemble) (ErrorDistribution, error) {
	const proposals = 8192
	samples := make([][]float64, min(len(t.replicas), 8))
	err := pool.Each(ctx, len(samples), func(ctx context.Context, i int) error {
		return pool.do(ctx, func() error {
			samples[i] = t.replicas[i].run.CoarseningErrors(proposals / len(samples))
			return nil
		})
	})
	return distributionOf(slices.Concat(samples...)), err
}

func distributionOf(values []float64) ErrorDistribution {
	const side = 15 // bins on each side of the one at zero
	d := ErrorDistribution{X: []float64{}, Density: []float64{}, Samples: len(values)}
	if len(values) == 0 {
		return d
	}
	n := float64(len(values))
	d.Mean, d.RMS = floats.Sum(values)/n, floats.Norm(values, 2)/math.Sqrt(n)
	width := max(floats.Norm(values, math.Inf(1)), 1e-6) / side
	for bin := -side; bin <= side; bin++ {
		d.X, d.Density = append(d.X, float64(bin)*width), append(d.Density, 0)
	}
	for _, value := range values {
		d.Density[side+int(math.Round(value/width))] += 1 / (n * width)
	}
	return d
}
