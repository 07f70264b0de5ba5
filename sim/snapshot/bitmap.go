package snapshot

import (
	"fmt"
	"image"
	"math"
	"slices"
)

// bitmap is a picture's pixels, row by row, as 0 and 1.
type bitmap struct {
	width, height int
	bits          []uint8
}

// newBitmap has room for the pixels of an area.
func newBitmap(area image.Rectangle) bitmap {
	return bitmap{area.Dx(), area.Dy(), make([]uint8, 0, area.Dx()*area.Dy())}
}

func (b bitmap) bounds() image.Rectangle { return image.Rect(0, 0, b.width, b.height) }

// siteGrid divides an area of a bitmap into sites.
type siteGrid struct {
	area          image.Rectangle
	columns, rows int
	notes         []Note
}

// grid finds the sites. The first of sizes that divides the picture into plain blocks decides. Failing that,
// blocks count as sites only in an irregular picture: wide bars or a chequerboard are more likely drawn a pixel to a site.
func (b bitmap) grid(sizes ...int) (siteGrid, error) {
	across, down := b.edges()
	block := gcd(b.width, b.height)
	for _, edge := range slices.Concat(across, down) {
		block = gcd(block, edge)
	}
	blocks := func(side int) siteGrid {
		return siteGrid{area: b.bounds(), columns: b.width / side, rows: b.height / side}
	}
	for _, size := range sizes {
		if size > 0 && b.width%size == 0 && block%(b.width/size) == 0 {
			return blocks(b.width / size).checked()
		}
	}
	if !b.sampled(blocks(block)).irregular() {
		return blocks(1).checked()
	}

	// A plotting program scales by any factor, and may add a margin in the colour of the corner.
	g := blocks(block)
	drawn := inked(b.bounds(), func(x, y int) bool { return b.bits[y*b.width+x] != b.bits[0] })
	hasMargin := drawn.In(b.bounds().Inset(1))
	areas := []image.Rectangle{b.bounds()}
	if hasMargin {
		areas = []image.Rectangle{drawn, b.bounds()}
	}
	sawGrid := false
	for _, area := range areas {
		columns, rows := evenParts(across, area.Min.X, area.Max.X, block), evenParts(down, area.Min.Y, area.Max.Y, block)
		if columns > 0 && columns == rows {
			return siteGrid{area: area, columns: columns, rows: rows}.checked()
		}
		sawGrid = sawGrid || columns > 0 && rows > 0
	}
	switch square := math.Abs(float64(drawn.Dx()-drawn.Dy())) <= 1; {
	case hasMargin && (sawGrid || b.width != b.height):
		return g, fmt.Errorf("%w alone: it has a blank margin around the %s", ErrNeedsFit, describeArea(drawn))
	case hasMargin && square:
		g.notes = []Note{{Text: "the blank margin around the " + describeArea(drawn) + " is read as sites too", Option: "fit"}}
	}
	return g.checked()
}

// checked refuses a grid that is no lattice, and tells of its scale.
func (g siteGrid) checked() (siteGrid, error) {
	lattice, err := shapeOf(g.rows, g.columns)
	if err != nil {
		return g, fmt.Errorf("%w: %w", ErrNeedsFit, err)
	}
	if side := float64(g.area.Dx()) / float64(g.columns); side > 1 {
		text := fmt.Sprintf("each block of %.4g×%.4[1]g pixels is read as one site, so the size is %d", side, lattice.Size)
		g.notes = append(g.notes, Note{Text: text, Option: "size"})
	}
	return g, nil
}

// edges lists the columns, and the rows, that differ from the one before.
func (b bitmap) edges() (across, down []int) {
	changes := make([]bool, b.width)
	for y := range b.height {
		row := b.bits[y*b.width:][:b.width]
		if y > 0 && slices.Equal(row, b.bits[(y-1)*b.width:][:b.width]) {
			continue
		}
		if y > 0 {
			down = append(down, y)
		}
		for x := 1; x < b.width; x++ {
			changes[x] = changes[x] || row[x] != row[x-1]
		}
	}
	for x, changed := range changes {
		if changed {
			across = append(across, x)
		}
	}
	return across, down
}

// evenParts returns the fewest equal parts of a range whose ends, rounded to pixels, hold all the edges.
// It returns 0 if only chance would give such parts, for edges that are all multiples of a block.
func evenParts(edges []int, from, to, block int) int {
	const leastEvidence = 8 // −ln of the chance that edges at random places fit
	for parts := 1; ; parts++ {
		side := float64(to-from) / float64(parts)
		if float64(len(edges))*math.Log(side/float64(max(2, block))) < leastEvidence {
			return 0
		}
		astray := func(edge int) bool { return math.Abs(math.Remainder(float64(edge-from), side)) >= 1 }
		if len(edges) <= parts+1 && !slices.ContainsFunc(edges, astray) {
			return parts
		}
	}
}

// inked is the smallest rectangle that holds every pixel with ink.
func inked(bounds image.Rectangle, hasInk func(x, y int) bool) (area image.Rectangle) {
	for point := range pointsOf(bounds) {
		if !point.In(area) && hasInk(point.X, point.Y) {
			area = area.Union(image.Rectangle{point, point.Add(image.Pt(1, 1))})
		}
	}
	return area
}

// sampled takes the pixel in the middle of each site.
func (b bitmap) sampled(g siteGrid) bitmap {
	if g.columns == b.width && g.rows == b.height {
		return b
	}
	sites := newBitmap(image.Rect(0, 0, g.columns, g.rows))
	for site := range pointsOf(sites.bounds()) {
		x := g.area.Min.X + (2*site.X+1)*g.area.Dx()/(2*g.columns)
		y := g.area.Min.Y + (2*site.Y+1)*g.area.Dy()/(2*g.rows)
		sites.bits = append(sites.bits, b.bits[y*b.width+x])
	}
	return sites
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
