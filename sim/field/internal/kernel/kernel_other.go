//go:build !amd64

package kernel

// Best is the fastest set that this CPU runs. It runs all slower ones too.
func Best() Set { return Go }

// AddRect runs this set's twin of addRectGo.
func (Set) AddRect(dst, src []int32, r Rect, scale int32) { addRectGo(dst, src, r, scale) }

// Gap runs this set's twin of gapGo.
func (Set) Gap(words []uint64, a, b int, weights []uint64) int32 { return gapGo(words, a, b, weights) }
