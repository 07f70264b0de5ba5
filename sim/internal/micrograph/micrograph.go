// Package micrograph prepares any picture of a pattern for a threshold. It drops the data bar and
// margins, picks a square in which the pattern is resolved, evens out the light and stretches the contrast.
package micrograph

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/nanopattern/nanopattern/sim/internal/otsu"
	"github.com/nanopattern/nanopattern/sim/internal/picture"
)

// The constants of the preparation, which docs/pictures.md explains.
const (
	// analysedSide is the most pixels along a side in which borders and the period are sought.
	analysedSide = 2048
	overviewSide = 640

	leastPeriod   = 16 // in sites
	fewestPeriods = 4  // in a square that shows a pattern
)

// The share of the levels' variance that a threshold explains is 2/π for noise, and 1 for two flat colours.
const leastOfPattern, leastOfDrawing = 0.68, 0.95

// Prepared is a picture at one grey level a site.
type Prepared struct {
	// Content is the part of the picture that is neither data bar nor margin, and Crop the square that was used.
	Content, Crop image.Rectangle
	// Levels has a pixel for each site.
	Levels *image.Gray
	// Doubt, unless empty, says why the result may not show a pattern.
	Doubt string
}

// Prepare scales a square of the picture to size by size sites. An empty crop is chosen here.
func Prepare(p *picture.Picture, crop image.Rectangle, size int) (Prepared, error) {
	s := newSource(p)
	prepared := Prepared{Content: p.Bounds(), Crop: crop}
	if crop.Empty() {
		prepared.Content = s.content()
		prepared.Crop = centralSquare(prepared.Content, math.MaxInt)
	} else if !crop.In(p.Bounds()) || crop.Dx() != crop.Dy() {
		return Prepared{}, fmt.Errorf("the crop must be a square within the picture's %d×%d pixels, not %d×%d at x=%d, y=%d",
			p.Width, p.Height, crop.Dx(), crop.Dy(), crop.Min.X, crop.Min.Y)
	}
	analysed := s.within(prepared.Crop, analysedSide)
	if isFlat(analysed.levels) {
		return Prepared{}, errors.New("the part of the picture that would be used is all of one colour")
	}
	whole := prepared.Crop
	period, hollow := analysed.period()
	period *= float64(whole.Dx()) / float64(analysed.width)
	if crop.Empty() && period > 0 {
		periods := max(float64(size)/leastPeriod, fewestPeriods)
		prepared.Crop = centralSquare(prepared.Content, int(math.Round(periods*period)))
	}
	sites := s.scaled(prepared.Crop, size, size)
	switch prepared.Levels = sites.contrasted(); {
	case explained(analysed.contrasted()) >= leastOfDrawing: // it has neither shadows nor grain
	case period == 0:
		prepared.Doubt = "no pattern stands out from the noise, so the light is not evened out"
	default:
		prepared.Levels = sites.evened(period * float64(size) / float64(prepared.Crop.Dx())).contrasted()
		switch {
		case explained(prepared.Levels) >= leastOfPattern:
		case hollow, isSkewed(prepared.Levels), period > float64(whole.Dx())/fewestPeriods:
			prepared.Doubt = "the grey levels do not fall into two groups, so the pattern may be only noise"
		default:
			// Evening blurred noise out at its own scale gives it a period, so only the broadest light is taken away.
			light := float64(size) / (2 * fewestPeriods)
			prepared.Crop, prepared.Levels = whole, s.scaled(whole, size, size).lessMean(light).lessMean(light).contrasted()
			prepared.Doubt = "the picture looks like blurred noise, so any pattern or wavelength in the lattice is chance"
		}
	}
	return prepared, nil
}

// isSkewed reports whether the levels have a longer tail on one side, as sparse discs give them and noise does not.
func isSkewed(levels *image.Gray) bool {
	const mostByChance = 0.15
	var counts, values [math.MaxUint8 + 1]float64
	for _, level := range levels.Pix {
		counts[level]++
		values[level] = float64(level)
	}
	return math.Abs(stat.Skew(values[:], counts[:])) > mostByChance
}

// Threshold is the first light level, where the levels are best split in two.
func Threshold(levels *image.Gray) int {
	const middle = 128 // for levels that are all equal
	threshold, _ := otsu.Threshold(levels.Pix)
	return cmp.Or(threshold, middle)
}

// explained is the share of the variance that lies between the means of the dark and the light levels.
func explained(levels *image.Gray) float64 {
	var count, sum [2]float64
	var squares float64
	threshold := Threshold(levels)
	for _, level := range levels.Pix {
		group := min(int(level)/threshold, 1)
		count[group]++
		sum[group] += float64(level)
		squares += float64(level) * float64(level)
	}
	if count[0] == 0 || count[1] == 0 {
		return 0
	}
	total := sum[0] + sum[1]
	ofMean := total * total / float64(len(levels.Pix))
	return (sum[0]*sum[0]/count[0] + sum[1]*sum[1]/count[1] - ofMean) / (squares - ofMean)
}

// Plain scales the picture's central square to size by size sites, and only stretches its contrast.
func Plain(p *picture.Picture, size int) *image.Gray {
	return newSource(p).scaled(centralSquare(p.Bounds(), math.MaxInt), size, size).contrasted()
}

// Overview is a small copy of the whole picture, in which one area has full contrast.
func Overview(p *picture.Picture, area image.Rectangle) *image.Gray {
	const sampledSide = 128
	whole := newSource(p).within(p.Bounds(), overviewSide)
	inside := make([]float32, sampledSide*sampledSide)
	for i := range inside {
		at := area.Min.Add(image.Pt(i%sampledSide*area.Dx(), i/sampledSide*area.Dy()).Div(sampledSide))
		inside[i] = whole.row(at.Y * whole.height / p.Height)[at.X*whole.width/p.Width]
	}
	return whole.stretched(usedRange(inside))
}

// centralSquare is the largest in an area whose side is at most a limit.
func centralSquare(area image.Rectangle, limit int) image.Rectangle {
	side := min(area.Dx(), area.Dy(), limit)
	corner := area.Min.Add(area.Size().Sub(image.Pt(side, side)).Div(2))
	return image.Rectangle{corner, corner.Add(image.Pt(side, side))}
}
