package micrograph

import (
	"image"
	"math"
	"slices"
)

const (
	// These are in periods.
	grainBlur, lightBlur, contrastBlur = 1.0 / 14, 0.75, 2

	clipped = 0.005 // the share of sites at each end of the stretched levels
)

// grey is a picture's levels, row by row. Higher is lighter, on any scale.
type grey struct {
	width, height int
	levels        []float32
}

func newGrey(width, height int) grey { return grey{width, height, make([]float32, width*height)} }

func (g grey) row(y int) []float32 { return g.levels[y*g.width:][:g.width] }

// blurred smooths a copy over about sigma pixels. Beyond the edges there is nothing to average.
func (g grey) blurred(sigma float64) grey {
	// Three passes of a two-sided exponential are close to a Gaussian, and cost the same at any sigma.
	const passes = 3
	variance := sigma * sigma / passes
	decay := float32((1 + variance - math.Sqrt(1+2*variance)) / variance)
	smooth := func(levels []float32, start, stride, count int) {
		for range passes {
			for i := 1; i < count; i++ {
				levels[start+i*stride] += decay * levels[start+(i-1)*stride]
			}
			levels[start+(count-1)*stride] /= 1 - decay*decay // the tail beyond the edge, summed
			for i := count - 2; i >= 0; i-- {
				levels[start+i*stride] += decay * levels[start+(i+1)*stride]
			}
		}
	}
	out := grey{g.width, g.height, slices.Clone(g.levels)}
	along := func(lines, lineStride, count, stride int) {
		total := slices.Repeat([]float32{1}, count)
		smooth(total, 0, 1, count)
		for line := range lines {
			smooth(out.levels, line*lineStride, stride, count)
			for i, weight := range total {
				out.levels[line*lineStride+i*stride] /= weight
			}
		}
	}
	along(g.height, g.width, g.width, 1)
	along(g.width, 1, g.height, g.width)
	return out
}

// quantiles returns the levels below which so large a share lies, and as large a share above.
func quantiles(levels []float32, share float64) (low, high float32) {
	const sampled = 100_000
	var sample []float32
	for i := 0; i < len(levels); i += len(levels)/sampled | 1 {
		sample = append(sample, levels[i])
	}
	slices.Sort(sample)
	tail := int(share * float64(len(sample)-1))
	return sample[tail], sample[len(sample)-1-tail]
}

func median(levels []float32) float32 {
	low, _ := quantiles(levels, 0.5)
	return low
}

// stretched spreads the levels from low to high over 0 to 255.
func (g grey) stretched(low, high float32) *image.Gray {
	out := image.NewGray(image.Rect(0, 0, g.width, g.height))
	for i := 0; high > low && i < len(g.levels); i++ {
		out.Pix[i] = uint8(min(max((g.levels[i]-low)/(high-low), 0), 1)*math.MaxUint8 + 0.5)
	}
	return out
}

// lessMean returns a copy without its local mean over about sigma pixels.
func (g grey) lessMean(sigma float64) grey {
	out := g.blurred(sigma)
	for i, mean := range out.levels {
		out.levels[i] = g.levels[i] - mean
	}
	return out
}

// evened removes what is much finer or much coarser than the period, and gives all parts the same contrast.
func (g grey) evened(period float64) grey {
	// A second pass takes out most of what the first leaves of a slope at the edges.
	passes, widest := 2, float64(g.width)/fewestPeriods
	if period > widest {
		passes = 1 // the domains are nearly as broad as the light, and it would take them too
	}
	g = g.blurred(grainBlur * min(period, widest))
	for range passes {
		g = g.lessMean(lightBlur * period)
	}
	squares, variance := newGrey(g.width, g.height), 0.0
	for i, level := range g.levels {
		squares.levels[i] = level * level
		variance += float64(level*level) / float64(len(g.levels))
	}
	// The floor keeps the noise of a bare region from being raised to a pattern.
	floor := max(variance/8, math.SmallestNonzeroFloat32)
	for i, local := range squares.blurred(contrastBlur * period).levels {
		g.levels[i] /= float32(math.Sqrt(float64(local) + floor))
	}
	return g
}

func (g grey) contrasted() *image.Gray { return g.stretched(usedRange(g.levels)) }

// usedRange leaves out the darkest and the lightest levels, unless all the rest are equal.
func usedRange(levels []float32) (low, high float32) {
	if low, high = quantiles(levels, clipped); high > low {
		return low, high
	}
	return quantiles(levels, 0)
}

// isFlat allows for the rounding of averages.
func isFlat(levels []float32) bool { return slices.Max(levels)-slices.Min(levels) < 0.5 }
