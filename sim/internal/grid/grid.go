// Package grid holds the geometry of periodic lattices. A ring is a grid of
// height one, so callers need no special case for one dimension.
package grid

// Site is a position on a grid.
type Site struct{ X, Y uint16 }

// Grid is a periodic lattice whose sites are numbered row by row.
type Grid struct{ Width, Height int }

// New returns the grid of size^dim sites.
func New(dim, size int) Grid {
	if dim == 1 {
		return Grid{size, 1}
	}
	return Grid{size, size}
}

// Sites counts the sites.
func (g Grid) Sites() int { return g.Width * g.Height }

// Index is the number of a site.
func (g Grid) Index(s Site) int { return int(s.Y)*g.Width + int(s.X) }

// Site is the site with a number.
func (g Grid) Site(index int) Site { return Site{uint16(index % g.Width), uint16(index / g.Width)} }

// Cell is the shape of one cell of side q.
func (g Grid) Cell(q int) Grid { return Grid{q, min(q, g.Height)} }

// Coarsen is the grid of the cells of side q, which must divide the width.
func (g Grid) Coarsen(q int) Grid { return Grid{g.Width / q, max(g.Height/q, 1)} }

// CellOf maps each coordinate to that of its cell of side q, sparing a division.
func (g Grid) CellOf(q int) []uint16 {
	cells := make([]uint16, g.Width)
	for x := range cells {
		cells[x] = uint16(x / q)
	}
	return cells
}

// Window holds the offsets up to reach along both axes.
func (g Grid) Window(reach int) Window {
	return Window{NewSpan(reach, g.Width), NewSpan(reach, g.Height)}
}

// Window is a rectangle of offsets.
type Window struct{ X, Y Span }

// Len counts the offsets.
func (w Window) Len() int { return w.X.Len * w.Y.Len }

// Offsets yields each offset dx, dy.
func (w Window) Offsets(yield func(dx, dy int) bool) {
	for dy := w.Y.First; dy < w.Y.End(); dy++ {
		for dx := w.X.First; dx < w.X.End(); dx++ {
			if !yield(dx, dy) {
				return
			}
		}
	}
}

// Span is the offsets First, First+1, … along one axis. It is never longer than
// the axis, so each pair of sites counts once, at its shortest offset.
type Span struct{ First, Len int }

// NewSpan holds the offsets up to reach on an axis of n sites.
func NewSpan(reach, n int) Span {
	before, after := min(reach, (n-1)/2), min(reach, n/2)
	return Span{-before, before + after + 1}
}

// End is one past the last offset.
func (s Span) End() int { return s.First + s.Len }

// Wrap brings a coordinate in [-n, 2n) into [0, n). It does not branch, since
// the sampler's coordinates are random.
func Wrap(x, n int) int {
	x += n & (x >> 63)
	x -= n
	return x + n&(x>>63)
}

// Distance is the length of the shortest offset that equals d on an axis of n sites.
func Distance(d, n int) int {
	d = Wrap(d%n, n)
	return min(d, n-d)
}
