package measure

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/otsu"
)

// correlation is the correlation coefficient of two sites a distance apart
// along an axis, averaged over both axes.
func correlation(lattice sim.Lattice, coverage float64, distance int) float64 {
	size, sites := lattice.Size, lattice.Sites
	shift := distance * size
	pairs := overlap(sites[:len(sites)-shift], sites[shift:]) + overlap(sites[len(sites)-shift:], sites[:shift])
	for y := range size {
		row := sites[y*size:][:size]
		pairs += overlap(row[:size-distance], row[distance:]) + overlap(row[size-distance:], row[:distance])
	}
	return (float64(pairs)/float64(2*len(sites)) - coverage*coverage) / (coverage * (1 - coverage))
}

// overlap counts the positions where two equally long runs of sites are both 1.
func overlap(a, b []uint8) (count int) {
	for ; len(a) >= 8; a, b = a[8:], b[8:] {
		count += bits.OnesCount64(binary.LittleEndian.Uint64(a) & binary.LittleEndian.Uint64(b))
	}
	for i := range a {
		count += int(a[i] & b[i])
	}
	return count
}

// halfWidth is the distance at which the correlation has fallen to half of its
// value for neighbours: about a sixth of the wavelength of stripes, and 0.4 of
// the diameter of discs.
func halfWidth(lattice sim.Lattice, coverage, neighbours float64) float64 {
	near, above := 1, neighbours
	for far := 2; far <= lattice.Size/2; far += max(1, far/3) {
		below := correlation(lattice, coverage, far)
		if below <= neighbours/2 {
			return float64(near) + float64(far-near)*(above-neighbours/2)/(above-below)
		}
		near, above = far, below
	}
	return float64(near)
}

// blur gives the local coverage from 0 to 255: two passes of a periodic box of
// the given radius, which is close to a Gaussian.
func blur(lattice sim.Lattice, radius int) []uint8 {
	grey, scratch := make([]uint8, len(lattice.Sites)), make([]uint8, len(lattice.Sites))
	for i, site := range lattice.Sites {
		grey[i] = site * math.MaxUint8
	}
	for range 2 {
		blurRows(scratch, grey, lattice.Size, radius)
		blurColumns(grey, scratch, lattice.Size, radius)
	}
	return grey
}

// boxMean divides a box's sum by its side without a division.
type boxMean int

func newBoxMean(radius int) boxMean { return boxMean(1 << 22 / (2*radius + 1)) }

func (m boxMean) of(sum int) uint8 { return uint8((sum*int(m) + 1<<21) >> 22) }

func blurRows(dst, src []uint8, size, radius int) {
	mean := newBoxMean(radius)
	for y := range size {
		out, row, sum := dst[y*size:][:size], src[y*size:][:size], 0
		for x := -radius; x <= radius; x++ {
			sum += int(row[wrap(x, size)])
		}
		for x := range out {
			out[x] = mean.of(sum)
			sum += int(row[wrap(x+radius+1, size)]) - int(row[wrap(x-radius, size)])
		}
	}
}

func blurColumns(dst, src []uint8, size, radius int) {
	mean, sums := newBoxMean(radius), make([]int, size)
	row := func(y int) []uint8 { return src[wrap(y, size)*size:][:size] }
	for y := -radius; y <= radius; y++ {
		for x, value := range row(y) {
			sums[x] += int(value)
		}
	}
	for y := range size {
		out, entering, leaving := dst[y*size:][:size], row(y+radius+1), row(y-radius)
		for x, sum := range sums {
			out[x] = mean.of(sum)
			sums[x] += int(entering[x]) - int(leaving[x])
		}
	}
}

// segment turns grey levels into 1 (dense) and 0 (dilute) in place, at the
// threshold that best separates two classes (Otsu's), and returns the dense share.
func segment(grey []uint8) float64 {
	light, ok := otsu.Threshold(grey)
	var phase [math.MaxUint8 + 1]uint8
	for level := light; ok && level < len(phase); level++ {
		phase[level] = 1
	}
	for i, level := range grey {
		grey[i] = phase[level]
	}
	return float64(bytes.Count(grey, []byte{1})) / float64(len(grey))
}
