package field

import (
	"math"
	"slices"

	"github.com/nanopattern/nanopattern/sim/internal/grid"
	"github.com/nanopattern/nanopattern/sim/internal/kernel"
	"github.com/nanopattern/nanopattern/sim/internal/rng"
	"github.com/nanopattern/nanopattern/sim/potential"
)

// bufferedTable rounds a coupling so that no two entries differ by more than levels. An entry
// rounds up with a chance equal to its fraction, decided by a hash of its offset: rounding to
// the nearest would give a level stretch of J one error throughout, which adds up in Ĵ.
func bufferedTable(g grid.Grid, window grid.Window, coupling *potential.Coupling, levels int) *table {
	var low, high float64
	for dx, dy := range window.Offsets {
		low, high = min(low, coupling.Local(dx, dy)), max(high, coupling.Local(dx, dy))
	}
	unit := max((high-low)/float64(levels-2), unitFor(absoluteSum(window, coupling)))
	t := tabulate(g, window, unit, func(dx, dy int) int32 {
		hash := rng.Mix(uint64(max(abs(dx), abs(dy))<<16 | min(abs(dx), abs(dy))))
		return int32(math.Floor(coupling.Local(dx, dy)/unit + float64(hash>>48)/(1<<16)))
	})
	t.buffered = true
	return t
}

// farthestJointMove is the longest move, along each axis, whose two ends are updated in one pass. It
// covers jumps between cells of side 16.
const farthestJointMove = 31

// buffered is a dense field whose updates go to a buffer of 16-bit counters. A line of counters is
// emptied into the dense field when one of them nears overflow. An update still costs O(L²), but it
// takes half the memory, covers both ends of a move in one pass, and skips the corners where J is zero.
type buffered struct {
	settled *dense
	lines   []kernel.Line // in strips that are one line wide and as high as the grid

	// stencil is the table with a border of zeros, all raised so that no entry is negative.
	stencil kernel.Lines
	centre  int // the index of the offset zero
	// reachY[d] is the largest dy at which J is not zero for some dx ≥ d.
	reachY []int
}

func newBuffered(t *table, level grid.Level, kernels kernel.Set) *buffered {
	strips := (t.grid.Width + kernel.LineWidth - 1) / kernel.LineWidth
	b := &buffered{settled: newDense(t, level, kernels), lines: slices.Repeat([]kernel.Line{emptyLine}, strips*t.grid.Height)}

	reach := t.window.X.End() - 1
	halfWidth, halfHeight := reach+farthestJointMove+kernel.LineWidth, reach+farthestJointMove
	// An odd number of cache lines spreads a column over all of the cache.
	stride := ((2*halfWidth/kernel.LineWidth + 1) | 1) * kernel.LineWidth
	lowest := slices.Min(t.stencil.Values)
	b.stencil = kernel.Lines{Values: slices.Repeat([]uint16{uint16(-lowest)}, (2*halfHeight+1)*stride), Stride: stride}
	b.centre, b.reachY = halfHeight*stride+halfWidth, make([]int, halfWidth+1)
	for dx, dy := range t.window.Offsets {
		if entry := t.at(dx, dy); entry != 0 {
			b.stencil.Values[b.centre+dy*stride+dx] = uint16(entry - lowest)
			b.reachY[abs(dx)] = max(b.reachY[abs(dx)], dy)
		}
	}
	for d := reach; d > 0; d-- {
		b.reachY[d-1] = max(b.reachY[d-1], b.reachY[d])
	}
	return b
}

var emptyLine = kernel.Line(slices.Repeat([]uint16{kernel.CounterZero}, kernel.LineWidth))

func (b *buffered) at(site grid.Site) int64 {
	line := &b.lines[int(site.X/kernel.LineWidth)*b.settled.phi.Height+int(site.Y)]
	return b.settled.at(site) + int64(line[site.X%kernel.LineWidth]) - kernel.CounterZero
}

func (b *buffered) difference(from, to grid.Site) int64 { return b.at(from) - b.at(to) }

func (b *buffered) add(site grid.Site, change int32) { b.update(site, 0, 0, change < 0, change > 0) }

func (b *buffered) move(from, to grid.Site) {
	g := b.settled.table.grid
	// The shortest way may lead across the edge.
	dx := grid.Wrap(int(to.X)-int(from.X)+g.Width/2, g.Width) - g.Width/2
	dy := grid.Wrap(int(to.Y)-int(from.Y)+g.Height/2, g.Height) - g.Height/2
	if max(abs(dx), abs(dy)) <= farthestJointMove {
		b.update(from, dx, dy, true, true)
		return
	}
	b.add(from, -1)
	b.add(to, 1)
}

// An update also writes the rows between its two ends, but each of those is within the window of one.
func (b *buffered) reach() int { return b.settled.table.window.Y.End() - 1 }

// update records that a particle leaves a site, that one arrives dx, dy from it, or both.
func (b *buffered) update(site grid.Site, dx, dy int, leaves, arrives bool) {
	t := b.settled.table
	reach := t.window.X.End() - 1
	// u and v are offsets from the site. They may pass the edge, and even go round the box.
	x := (int(site.X) + min(dx, 0) - reach + 2*t.grid.Width) % t.grid.Width
	u := min(dx, 0) - reach - x%kernel.LineWidth
	for x -= x % kernel.LineWidth; u <= max(dx, 0)+reach; {
		fromReach, toReach := b.reachInStrip(u), b.reachInStrip(u-dx)
		v, end := min(-fromReach, dy-toReach), max(fromReach, dy+toReach)+1
		strip := b.lines[x/kernel.LineWidth*t.grid.Height:][:t.grid.Height]
		for y := int(site.Y) + v; v < end; {
			y = grid.Wrap(y, t.grid.Height)
			rows := min(end-v, t.grid.Height-y)
			full := b.settled.kernels.AddLines(strip[y:y+rows], b.linesFrom(u-dx, v-dy, arrives), b.linesFrom(u, v, leaves))
			if full < rows {
				b.settle(&strip[y+full], x, y+full)
				rows = full + 1
			}
			v, y = v+rows, y+rows
		}
		width := min(kernel.LineWidth, t.grid.Width-x)
		u, x = u+width, grid.Wrap(x+width, t.grid.Width)
	}
}

// reachInStrip is how far J reaches along y in the strip that starts at the offset u.
func (b *buffered) reachInStrip(u int) int { return b.reachY[max(0, u, -u-(kernel.LineWidth-1))] }

// linesFrom is the stencil's column of lines from the offset u, v down, or a column of zeros if it is not used.
func (b *buffered) linesFrom(u, v int, used bool) kernel.Lines {
	if !used {
		return kernel.Lines{Values: b.stencil.Values}
	}
	return kernel.Lines{Values: b.stencil.Values[b.centre+v*b.stencil.Stride+u:], Stride: b.stencil.Stride}
}

// settle empties the line that starts at x, y into the dense field.
func (b *buffered) settle(line *kernel.Line, x, y int) {
	phi := b.settled.phi.Values[y*b.settled.phi.Stride+x:][:min(kernel.LineWidth, b.settled.table.grid.Width-x)]
	for i := range phi {
		phi[i] += int32(line[i%kernel.LineWidth]) - kernel.CounterZero
	}
	*line = emptyLine
}
