// Package kernel holds the sampler's inner loops. Each is defined by a plain Go
// loop, and has versions for AVX2 and AVX-512 that give the same integers.
package kernel

import "math"

// Set is one implementation of the kernels.
type Set uint8

// The sets, from slowest to fastest.
const (
	Go Set = iota
	AVX2
	AVX512
)

func (s Set) String() string { return [...]string{"go", "avx2", "avx512"}[s] }

// Block is the number of elements that the field kernels take at a time. Widths
// and weights come in whole blocks, padded with zeros.
const Block = 8

// RoundUp pads a length to whole blocks.
func RoundUp(n int) int { return (n + Block - 1) &^ (Block - 1) }

// Rows is a rectangle of numbers, whose rows lie Stride apart.
type Rows struct {
	Values         []int32
	Stride, Height int
}

// addRectGo adds scale times width columns of src, from column i on, to dst at
// x, y. After dst's last row comes its first. The width is in whole blocks, and not zero.
func addRectGo(dst *Rows, x, y int, src *Rows, i, width int, scale int32) {
	for j := range src.Height {
		to, from := dst.Values[y*dst.Stride+x:][:width], src.Values[j*src.Stride+i:][:width]
		for k := 0; k <= width-Block; k += Block {
			t, f := (*[Block]int32)(to[k:k+Block]), (*[Block]int32)(from[k:k+Block])
			t[0] += scale * f[0]
			t[1] += scale * f[1]
			t[2] += scale * f[2]
			t[3] += scale * f[3]
			t[4] += scale * f[4]
			t[5] += scale * f[5]
			t[6] += scale * f[6]
			t[7] += scale * f[7]
		}
		if y++; y == dst.Height {
			y = 0
		}
	}
}

// Weights packs the weights of two terms, row by row, as this set's Difference reads them. None may be −2¹⁵.
func (s Set) Weights(rows [][2]int16) []uint64 {
	weights := make([]uint64, RoundUp(len(rows)))
	for i, w := range rows {
		if s == Go {
			weights[i] = uint64(uint32(int32(w[0])<<16-int32(w[1]))) | uint64(w[1])<<32
		} else {
			weights[i] = uint64(uint16(w[0])) | uint64(uint16(w[1]))<<16
		}
	}
	if s == Go {
		return weights[:len(rows)]
	}
	return weights
}

// differenceGo is a weighted sum down one column of words less that down another. A word
// holds two columns, each two terms below 2¹⁵; a and b count half-words. The sum wraps around.
//
// Two half-words differ by d = d₀ + 2¹⁶ d₁, and 2¹⁶ (w₀ d₀ + w₁ d₁) = (2¹⁶ w₀ − w₁) d₀ + w₁ d,
// so d₁ is never unpacked.
func differenceGo(words []uint64, a, b int, weights []uint64) int32 {
	left, right := words[a>>1:][:len(weights)], words[b>>1:][:len(weights)]
	leftShift, rightShift := uint(a&1)*32, uint(b&1)*32
	var sum int64
	for i, w := range weights {
		d := int32(left[i]>>leftShift - right[i]>>rightShift)
		sum += int64(int32(w))*int64(int16(d)) + int64(w)>>32*int64(d)
	}
	return int32(sum >> 16)
}

// scatterGo adds each of the words to dst at its own place. With pass set, it takes the word
// from that place and adds it to the next.
func scatterGo(dst []uint64, places []int32, words []uint64, pass bool) {
	places = places[:len(words)]
	if pass {
		for i, word := range words {
			pair := (*[2]uint64)(dst[places[i]:])
			pair[0] -= word
			pair[1] += word
		}
		return
	}
	for i, word := range words {
		dst[places[i]] += word
	}
}

// Steps is the number of steps whose proposals are drawn together.
const Steps = 256

// Lane holds one number for each step of a batch.
type Lane [Steps]uint32

// randomGo scrambles start, start+gamma, … with a 32-bit avalanche mixer, whose
// constants come from Chris Wellons's hash prospector.
func randomGo(dst *Lane, start, gamma uint32) {
	mix := func(z uint32) uint32 {
		z = (z ^ z>>16) * 0x7feb352d
		z = (z ^ z>>15) * 0x846ca68b
		return z ^ z>>16
	}
	for i := 0; i < Steps-1; i += 2 {
		dst[i], dst[i+1] = mix(start), mix(start+gamma)
		start += 2 * gamma
	}
}

// confineGo squeezes fractions of 2³² into those from start on, which span width·2¹⁶ and wrap round.
func confineGo(fractions *Lane, start, width uint32) {
	for i, fraction := range fractions {
		fractions[i] = start + fraction>>16*width
	}
}

// Axis is a periodic axis of Blocks blocks of Side sites. The vector kernels
// need fewer than 2¹⁶ in all.
type Axis struct {
	Blocks, Side uint32
	// Shift is the offset, in sites, of the neighbouring block in each of four directions.
	Shift [4]int32
}

// pairGo turns the random bits in a into a uniform coordinate, and those in b into a uniform
// coordinate in the neighbouring block that the low two bits of directions select.
func pairGo(a, b, directions *Lane, axis *Axis) {
	blocks, side, size := uint64(axis.Blocks), uint64(axis.Side), axis.Blocks*axis.Side
	shift, _, _, _ := axis.Shift, a[0], b[0], directions[0] // keeps the checks for nil out of the loop
	for i := range a {
		first := uint64(a[i])
		partner := uint32(first*blocks>>32*side+uint64(b[i])*side>>32) + uint32(shift[directions[i]&3])
		partner = min(partner, partner+size)
		a[i], b[i] = uint32(first*uint64(size)>>32), min(partner, partner-size)
	}
}

// locateGo sets dst to y/q·stride + x/q, given reciprocal = (2³²−1)/q. The
// coordinates are below 2¹⁶−1.
func locateGo(dst, x, y *Lane, reciprocal, stride uint32) {
	if reciprocal == math.MaxUint32 { // q is 1
		for i := range dst {
			dst[i] = y[i]*stride + x[i]
		}
		return
	}
	for i := range dst {
		dst[i] = uint32(uint64(y[i]+1)*uint64(reciprocal)>>32)*stride + uint32(uint64(x[i]+1)*uint64(reciprocal)>>32)
	}
}
