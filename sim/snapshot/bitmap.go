package snapshot

import "slices"

// bitmap is a picture's pixels, row by row, as 0 and 1.
type bitmap struct {
	width, height int
	bits          []uint8
}

// scale returns how many pixels wide a site is. The first of sizes that fits decides. Failing
// that, blocks count as sites only in an irregular picture: wide bars or a chequerboard are more
// likely drawn a pixel to a site.
func (b bitmap) scale(sizes ...int) int {
	block := b.largestBlock()
	for _, size := range sizes {
		if size > 0 && b.width%size == 0 && block%(b.width/size) == 0 {
			return b.width / size
		}
	}
	if block > 1 && b.shrunk(block).irregular() {
		return block
	}
	return 1
}

// largestBlock returns the side of the largest squares of one colour that tile the picture.
func (b bitmap) largestBlock() int {
	block := gcd(b.width, b.height)
	for i := 0; i < len(b.bits) && block > 1; i++ {
		x, y := i%b.width, i/b.width
		if x > 0 && b.bits[i] != b.bits[i-1] {
			block = gcd(block, x)
		}
		if y > 0 && b.bits[i] != b.bits[i-b.width] {
			block = gcd(block, y)
		}
	}
	return block
}

func (b bitmap) shrunk(block int) bitmap {
	small := bitmap{width: b.width / block, height: b.height / block}
	small.bits = make([]uint8, small.width*small.height)
	for i := range small.bits {
		small.bits[i] = b.bits[(i/small.width*b.width+i%small.width)*block]
	}
	return small
}

// irregular reports whether the rows are of many kinds. One long row counts too, since a strip
// can be nothing but a lattice of one dimension.
func (b bitmap) irregular() bool {
	const manyKinds = 5
	if b.height == 1 {
		return b.width >= 2*manyKinds
	}
	kinds := map[string]bool{}
	for row := range slices.Chunk(b.bits, b.width) {
		if kinds[string(row)] = true; len(kinds) == manyKinds {
			return true
		}
	}
	return false
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func bit(set bool) uint8 {
	if set {
		return 1
	}
	return 0
}
