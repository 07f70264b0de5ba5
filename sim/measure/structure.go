package measure

import (
	"math"
	"slices"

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

// structure also gives the wavelength, which is nil for a uniform lattice.
func (s power) structure() (Structure, *float64) {
	rings := s.rings()
	peak := slices.Index(rings, slices.Max(rings))
	structure := Structure{Radial: rings[:s.columns]}
	if s.Height > 1 {
		structure.Central, structure.Side, structure.Stride = s.central(peak)
	}
	if peak == 0 {
		return structure, nil
	}
	return structure, new(float64(s.Width) / s.meanWavenumber(peak))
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

// rings averages S by rounded |k|, out to the corner of the zone, where a
// checkerboard has all its weight.
func (s power) rings() []float64 {
	count := int(math.Hypot(float64(s.Width/2), float64(s.Height/2))+0.5) + 1
	sums, modes := make([]float64, count), make([]float64, count)
	s.each(s.Width, func(k, value, copies float64) {
		ring := int(k + 0.5)
		sums[ring] += copies * value
		modes[ring] += copies
	})
	for ring := range sums {
		sums[ring] /= max(1, modes[ring])
	}
	// A corner ring holds a handful of modes, so noise alone often makes one the
	// highest. It counts only when it holds a real share of all the power.
	var total float64
	for ring, mean := range sums {
		total += mean * modes[ring]
	}
	for ring := s.columns; ring < count; ring++ {
		if sums[ring]*modes[ring] < total/20 {
			sums[ring] = 0
		}
	}
	return sums
}

// meanWavenumber is the S-weighted mean of |k| between 0.5 and 1.5 times peak.
func (s power) meanWavenumber(peak int) float64 {
	low, high := 0.5*float64(peak), 1.5*float64(peak)
	var moment, total float64
	s.each(int(high), func(k, value, copies float64) {
		if low <= k && k <= high {
			moment += k * value * copies
			total += value * copies
		}
	})
	return moment / total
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
