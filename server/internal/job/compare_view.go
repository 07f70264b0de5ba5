package job

import (
	"slices"

	"github.com/nanopattern/nanopattern/server/internal/results"
	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim/study"
)

// mostPictures is how many of the annealed study's lattices fit beside that of Metropolis.
const mostPictures = 4

// comparisonView is what the page draws.
type comparisonView struct {
	study.Comparison
	// Pictures has Metropolis, then the rows of the main cell side.
	Pictures []wire.Picture `json:"pictures"`
	// AnnealedPictures has Metropolis, then an entry for every row. If they would not
	// all fit, it is null for those at other cell sides.
	AnnealedPictures []*wire.Picture `json:"annealed_pictures,omitempty"`
	// Files, by name, comes with the final result.
	Files values `json:"files,omitempty"`
	// Figure, which comes with it too, is the id for the figure job.
	Figure string `json:"figure,omitempty"`
}

func viewOf(c study.Comparison) comparisonView {
	view := comparisonView{Comparison: c, Pictures: []wire.Picture{}}
	if c.Done() == 1 {
		view.Files = results.ComparisonFiles(c)
	}
	if len(c.Rows) > 0 {
		view.addQuench()
	}
	if c.Annealed != nil && len(c.Annealed.Rows) > 0 {
		view.addAnnealed()
	}
	return view
}

// addQuench and addAnnealed also drop what the page draws for the main cell side alone.
func (v *comparisonView) addQuench() {
	v.Pictures, v.Rows = append(v.Pictures, wire.NewPicture(v.Reference.Lattice)), slices.Clone(v.Rows)
	for i, row := range v.Rows {
		if row.Q == v.Q {
			v.Pictures = append(v.Pictures, wire.NewPicture(row.Lattice))
		} else {
			v.Rows[i].Curves = nil
		}
	}
}

func (v *comparisonView) addAnnealed() {
	a := *v.Annealed
	v.Annealed, a.Rows = &a, slices.Clone(a.Rows)
	v.AnnealedPictures = []*wire.Picture{new(wire.NewPicture(a.Reference.Lattice))}
	methods := 0
	for _, row := range a.Rows {
		if row.Q == v.Q {
			methods++
		}
	}
	for i, row := range a.Rows {
		var picture *wire.Picture
		if row.Q == v.Q || methods*len(v.Why.Grids) <= mostPictures {
			picture = new(wire.NewPicture(row.Lattice))
		}
		if v.AnnealedPictures = append(v.AnnealedPictures, picture); row.Q != v.Q {
			a.Rows[i].Curves, a.Rows[i].ByBeta, a.Rows[i].ByLength = nil, nil, nil
		}
	}
}
