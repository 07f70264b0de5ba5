package micrograph

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/nanopattern/nanopattern/sim/internal/picture"
)

// source gives one level for each pixel of a picture.
type source struct {
	*picture.Picture
	// weights are those of red, green and blue.
	weights [3]float32
	// whiteInk says that only opacity varies. What is opaque then counts as dark.
	whiteInk bool
}

// newSource weighs the colours by the direction in which they vary most. Lightness would do for
// most pictures, but not where the two phases are equally light, as at the ends of a rainbow scale.
func newSource(p *picture.Picture) source {
	const samples = 64 // along each side
	s := source{Picture: p, weights: [3]float32{0.299, 0.587, 0.114}}
	colours, transparent, white := mat.NewDense(samples*samples, 3, nil), false, true
	for i := range samples * samples {
		pixel := p.At(i%samples*p.Width/samples, i/samples*p.Height/samples)
		r, g, b := onWhite(pixel)
		colours.SetRow(i, []float64{float64(r), float64(g), float64(b)})
		transparent, white = transparent || pixel.A < 0x8000, white && min(r, g, b) >= 0xe000
	}
	s.whiteInk = transparent && white
	var components stat.PC
	if !components.PrincipalComponents(colours, nil) || components.VarsTo(nil)[0] < 1 {
		return s
	}
	var axes mat.Dense
	components.VectorsTo(&axes)
	axis := axes.ColView(0)
	sign := math.Copysign(1, mat.Dot(axis, mat.NewVecDense(3, []float64{0.299, 0.587, 0.114})))
	for i := range s.weights {
		s.weights[i] = float32(sign * axis.AtVec(i))
	}
	return s
}

// onWhite gives a pixel as it looks on white paper.
func onWhite(pixel color.RGBA64) (r, g, b float32) {
	paper := float32(math.MaxUint16 - pixel.A)
	return float32(pixel.R) + paper, float32(pixel.G) + paper, float32(pixel.B) + paper
}

func (s source) level(x, y int) float32 {
	pixel := s.At(x, y)
	if s.whiteInk {
		return float32(math.MaxUint16 - pixel.A)
	}
	r, g, b := onWhite(pixel)
	return s.weights[0]*r + s.weights[1]*g + s.weights[2]*b
}

// scaled returns an area at another size. It averages where it shrinks, and interpolates where it enlarges.
func (s source) scaled(area image.Rectangle, width, height int) grey {
	g, line := newGrey(width, height), make([]float32, area.Dx())
	columns := make([]span, width)
	for x := range columns {
		columns[x] = spanOf(x, width, area.Dx())
	}
	narrowed, narrowedFrom := make([]float32, width), -1
	for y := range height {
		rows := spanOf(y, height, area.Dy())
		for i, weight := range rows.weights {
			if from := rows.first + i; from != narrowedFrom {
				for x := range line {
					line[x] = s.level(area.Min.X+x, area.Min.Y+from)
				}
				for x, column := range columns {
					narrowed[x] = column.mean(line)
				}
				narrowedFrom = from
			}
			for x, level := range narrowed {
				g.levels[y*width+x] += weight * level
			}
		}
	}
	return g
}

// within returns an area shrunk by the smallest whole factor that brings its sides within a limit.
func (s source) within(area image.Rectangle, limit int) grey {
	factor := (max(area.Dx(), area.Dy()) + limit - 1) / limit
	return s.scaled(area, max(1, area.Dx()/factor), max(1, area.Dy()/factor))
}

// span is the pixels that one scaled pixel covers along an axis.
type span struct {
	first   int
	weights []float32
}

// spanOf places a box, at least one pixel wide, on the i-th of count equal parts of so many pixels.
func spanOf(i, count, pixels int) span {
	step := float64(pixels) / float64(count)
	centre, reach := (float64(i)+0.5)*step, max(1, step)/2
	from, to := max(0, centre-reach), min(float64(pixels), centre+reach)
	s := span{first: int(from)}
	for pixel := float64(s.first); pixel < to; pixel++ {
		s.weights = append(s.weights, float32((min(to, pixel+1)-max(from, pixel))/(to-from)))
	}
	return s
}

func (s span) mean(line []float32) (mean float32) {
	for i, weight := range s.weights {
		mean += weight * line[s.first+i]
	}
	return mean
}
