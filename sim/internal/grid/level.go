package grid

// Level is a lattice σ coarse-grained into cells of one side. Side 1 is σ itself.
type Level struct {
	Fine  Grid
	Sigma []uint8
	Side  int
}

// Grid is the grid of the cells.
func (l Level) Grid() Grid { return l.Fine.Coarsen(l.Side) }

// Row counts the particles of each cell in one row of cells.
func (l Level) Row(y int, counts []int32) {
	if l.Side == 1 {
		for x, full := range l.Sigma[y*l.Fine.Width:][:len(counts)] {
			counts[x] = int32(full)
		}
		return
	}
	clear(counts)
	height := l.Fine.Cell(l.Side).Height
	for j := range height {
		sites := l.Sigma[(y*height+j)*l.Fine.Width:]
		for x := range counts {
			sum := counts[x]
			for _, full := range sites[x*l.Side:][:l.Side] {
				sum += int32(full)
			}
			counts[x] = sum
		}
	}
}

// Counts is η, row by row.
func (l Level) Counts() []int32 {
	g := l.Grid()
	counts := make([]int32, g.Sites())
	for y := range g.Height {
		l.Row(y, counts[y*g.Width:][:g.Width])
	}
	return counts
}

// EachOccupied visits the cells that hold particles.
func (l Level) EachOccupied(visit func(cell Site, count int32)) {
	g := l.Grid()
	counts := make([]int32, g.Width)
	for y := range g.Height {
		l.Row(y, counts)
		for x, count := range counts {
			if count != 0 {
				visit(Site{uint16(x), uint16(y)}, count)
			}
		}
	}
}
