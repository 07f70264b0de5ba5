package micrograph

import (
	"image"
	"slices"
)

// The constants of a border, which docs/pictures.md explains.
const (
	deepestBorder   = 0.4     // of the side
	leastPlainShare = 1.0 / 3 // of a border's lines; the others may hold text
	plainSpread     = 0.35    // of that of the picture's middle lines
)

// line describes the levels along the middle half of a row or a column.
type line struct {
	median float32
	spread float32 // the median distance from the median
	repeat float32 // the share of pixels that equal the one before
}

func describeLine(levels []float32) line {
	l := line{median: median(levels)}
	distances := make([]float32, len(levels))
	repeats := 1
	for i, level := range levels {
		distances[i] = abs(level - l.median)
		if i > 0 && level == levels[i-1] {
			repeats++
		}
	}
	l.spread, l.repeat = median(distances), float32(repeats)/float32(len(levels))
	return l
}

func abs(x float32) float32 { return max(x, -x) }

// content returns what is left of the picture without its data bar and margins.
func (s source) content() image.Rectangle {
	g := s.within(s.Bounds(), analysedSide)
	top, bottom := withoutBorders(g.height, func(y int) []float32 { return middleHalf(g.row(y)) })
	column := make([]float32, bottom-top)
	left, right := withoutBorders(g.width, func(x int) []float32 {
		for y := range column {
			column[y] = g.levels[(top+y)*g.width+x]
		}
		return middleHalf(column)
	})
	return image.Rect(left*s.Width/g.width, top*s.Height/g.height, right*s.Width/g.width, bottom*s.Height/g.height)
}

func middleHalf(levels []float32) []float32 { return levels[len(levels)/4 : len(levels)-len(levels)/4] }

// withoutBorders returns the range of rows, or of columns, that lies between the borders.
func withoutBorders(count int, levelsOf func(i int) []float32) (from, to int) {
	lines := make([]line, count)
	for i := range lines {
		lines[i] = describeLine(levelsOf(i))
	}
	var levels, spreads []float32
	var mostRepeats float32
	for i := int(deepestBorder * float64(count)); i < count-int(deepestBorder*float64(count)); i++ {
		levels, spreads = append(levels, levelsOf(i)...), append(spreads, lines[i].spread)
		mostRepeats = max(mostRepeats, lines[i].repeat)
	}
	if isFlat(levels) {
		return 0, count // a drawing, whose plain parts are all that it has
	}
	low, high := quantiles(levels, 0.02)
	spread := median(spreads)
	// A plain line was drawn, not measured: it lacks the picture's noise, or has one level that the picture lacks.
	isPlain := func(l line) bool {
		return l.repeat > (1+mostRepeats)/2 || (l.median < low || l.median > high) && l.spread <= plainSpread*spread
	}
	from = borderDepth(lines, isPlain)
	slices.Reverse(lines)
	return from, count - borderDepth(lines, isPlain)
}

// borderDepth counts the lines up to the last plain one that has enough plain ones before it.
func borderDepth(lines []line, isPlain func(line) bool) (depth int) {
	plain := 0
	for i, l := range lines[:int(deepestBorder*float64(len(lines)))] {
		if isPlain(l) {
			if plain++; float64(plain) >= leastPlainShare*float64(i+1) {
				depth = i + 1
			}
		}
	}
	return depth
}
