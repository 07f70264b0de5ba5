// Package kernel holds the two inner loops of the cached fields. Each is defined
// by a plain Go loop, and has AVX2 and AVX-512 twins that give the same integers.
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

// Block is the number of elements that the kernels take at a time. Widths and
// weights come in whole blocks, padded with zeros.
const Block = 8

// RoundUp pads a length to whole blocks.
func RoundUp(n int) int { return (n + Block - 1) &^ (Block - 1) }

// Rect is the shape of a rectangle that lies in two arrays.
type Rect struct {
	Width, Height        int // Width is in whole blocks; both are positive
	DstStride, SrcStride int
}

// addRectGo adds scale times a rectangle of src to one of dst.
func addRectGo(dst, src []int32, r Rect, scale int32) {
	for y := range r.Height {
		to, from := dst[y*r.DstStride:][:r.Width], src[y*r.SrcStride:][:r.Width]
		for x := range to {
			to[x] += scale * from[x]
		}
	}
}

// gapGo is a weighted sum down one column of words less that down another. A
// word holds two columns, each two numbers below 2¹⁵; a and b count half-words.
// The low half of a weight holds two int16. The sum wraps around.
func gapGo(words []uint64, a, b int, weights []uint64) int32 {
	left, right := words[a/2:][:len(weights)], words[b/2:][:len(weights)]
	leftShift, rightShift := uint(a&1)*32, uint(b&1)*32
	var sum int32
	for i, w := range weights {
		l, r := left[i]>>leftShift, right[i]>>rightShift
		sum += int32(int16(w))*int32(int16(l-r)) + int32(int16(w>>16))*int32(int16(l>>16-r>>16))
	}
	return sum
}
