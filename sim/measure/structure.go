package measure

import (
	"math"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/fft"
)

const (
	// centralReach is the most entries that Structure.Central has each side of k = 0.
	centralReach = 32
	// centralBand is how far Structure.Central reaches, in multiples of the peak's |k|.
	centralBand = 2
)

// Structure is the structure factor S(k) = |Σ (σ(x) − c) exp(−ik·x)|² / N, with
// k in units of 2π/size. Uncorrelated sites give c(1−c) at every k.
type Structure struct {
	// Radial[n] is the mean of S over the modes whose |k| rounds to n, up to size/2.
	Radial []float64
	// Central is S around k = 0: Side rows of Side entries, with k = 0 in the
	// middle. It is nil in one dimension.
	Central []float64
	Side    int
	// Stride is the distance in k between entries of Central, each of which is
	// the mean of the Stride² modes around it.
	Stride int
}

// power reads S from the half spectrum of a real lattice.
type power struct {
	*fft.Spectrum
	columns int
	scale   float64
}

func powerOf(lattice sim.Lattice) power {
	size, coverage := lattice.Size, lattice.Coverage()
	spectrum := fft.Forward(size, len(lattice.Sites)/size, func(y int, dst []float64) {
		for x, site := range lattice.Sites[y*size:][:size] {
			dst[x] = float64(site) - coverage
		}
	})
	spectrum.Modes[0] = 0 // only rounding error
	return power{spectrum, size/2 + 1, 1 / float64(len(lattice.Sites))}
}

// structure keeps the ring at |k| = peak in view in Central.
func (s power) structure(radial radialPower, peak int) Structure {
	structure := Structure{Radial: make([]float64, s.columns)}
	for n := 1; n < s.columns; n++ {
		structure.Radial[n] = radial.between(float64(n)-0.5, float64(n)+0.5-1.0/binsPerUnit).meanS()
	}
	if s.Height > 1 {
		structure.Central, structure.Side, structure.Stride = s.central(peak)
	}
	return structure
}

// at is S at any mode with |kx|, |ky| ≤ size/2.
func (s power) at(kx, ky int) float64 {
	if kx < 0 {
		kx, ky = -kx, -ky
	}
	if ky < 0 {
		ky += s.Height
	}
	mode := s.Modes[ky*s.columns+kx]
	return (real(mode)*real(mode) + imag(mode)*imag(mode)) * s.scale
}

// each visits the stored modes with |kx|, |ky| ≤ limit. copies is 2 for a mode
// that also stands for its mirror image.
func (s power) each(limit int, visit func(k, value, copies float64)) {
	for row := range s.Height {
		ky := min(row, s.Height-row)
		if ky > limit {
			continue
		}
		for kx := range min(s.columns, limit+1) {
			copies := 2.0
			if kx == 0 || 2*kx == s.Width {
				copies = 1
			}
			visit(math.Sqrt(float64(kx*kx+ky*ky)), s.at(kx, row), copies)
		}
	}
}

// within sums S over the modes with |k| ≤ limit.
func (s power) within(limit float64) (total float64) {
	s.each(int(limit), func(k, value, copies float64) {
		if k <= limit {
			total += value * copies
		}
	})
	return total
}

// central picks an odd stride, so that each entry is centred on its modes, and
// wide enough that the ring at peak is in view.
func (s power) central(peak int) (values []float64, side, stride int) {
	nyquist := (s.Width - 1) / 2
	stride = max(1, (min(centralBand*peak, nyquist)+centralReach-1)/centralReach) | 1
	half := stride / 2
	reach := min(centralReach, (nyquist-half)/stride)
	side = 2*reach + 1
	values = make([]float64, side*side)
	edge := reach*stride + half
	for ky := -edge; ky <= edge; ky++ {
		row := values[(ky+edge)/stride*side:]
		for kx := -edge; kx <= edge; kx++ {
			row[(kx+edge)/stride] += s.at(kx, ky) / float64(stride*stride)
		}
	}
	return values, side, stride
}
