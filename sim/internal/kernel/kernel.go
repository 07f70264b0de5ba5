// Package kernel holds the sampler's inner loops. Each is defined by a plain Go
// loop in this file, and has AVX2 and AVX-512 versions that give the same integers.
package kernel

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
		for k := range to {
			to[k] += scale * from[k]
		}
		if y++; y == dst.Height {
			y = 0
		}
	}
}

// differenceGo is a weighted sum down one column of words less that down another. A
// word holds two columns, each two numbers below 2¹⁵; a and b count half-words.
// The low half of a weight holds two int16. The sum wraps around.
func differenceGo(words []uint64, a, b int, weights []uint64) int32 {
	left, right := words[a/2:][:len(weights)], words[b/2:][:len(weights)]
	leftShift, rightShift := uint(a&1)*32, uint(b&1)*32
	var sum int32
	for i, w := range weights {
		l, r := left[i]>>leftShift, right[i]>>rightShift
		sum += int32(int16(w))*int32(int16(l-r)) + int32(int16(w>>16))*int32(int16(l>>16-r>>16))
	}
	return sum
}

// addPairsGo adds each pair of src, which is not empty, to two adjacent words of
// dst. The pairs land stride apart.
func addPairsGo(dst []uint64, stride int, src [][2]uint64) {
	for i, pair := range src {
		words := dst[i*stride:][:2]
		words[0] += pair[0]
		words[1] += pair[1]
	}
}

// Steps is the number of steps whose proposals are drawn together.
const Steps = 256

// Lane holds one number for each step of a batch.
type Lane [Steps]uint32

// randomGo scrambles start, start+gamma, … with a 32-bit avalanche mixer, whose
// constants come from Chris Wellons's hash prospector.
func randomGo(dst *Lane, start, gamma uint32) {
	for i := range dst {
		z := (start ^ start>>16) * 0x7feb352d
		z = (z ^ z>>15) * 0x846ca68b
		dst[i] = z ^ z>>16
		start += gamma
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
	for i := range a {
		partner := uint32(uint64(a[i])*blocks>>32*side+uint64(b[i])*side>>32) + uint32(axis.Shift[directions[i]&3])
		partner = min(partner, partner+size)
		a[i], b[i] = uint32(uint64(a[i])*uint64(size)>>32), min(partner, partner-size)
	}
}

// locateGo sets dst to y/q·stride + x/q, given reciprocal = (2³²−1)/q. The
// coordinates are below 2¹⁶−1.
func locateGo(dst, x, y *Lane, reciprocal, stride uint32) {
	for i := range dst {
		dst[i] = uint32(uint64(y[i]+1)*uint64(reciprocal)>>32)*stride + uint32(uint64(x[i]+1)*uint64(reciprocal)>>32)
	}
}
