package fft

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

func TestForwardIsTheFourierSumAndInverseUndoesIt(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, shape := range [][2]int{{4, 4}, {15, 15}, {64, 1}, {131, 1}, {262, 5}, {6, 137}} {
		width, height := shape[0], shape[1]
		values := make([]float64, width*height)
		for i := range values {
			values[i] = random.Float64()
		}
		s := Forward(width, height, func(y int, row []float64) { copy(row, values[y*width:]) })
		for i, got := range s.Modes {
			kx, ky := i%(width/2+1), i/(width/2+1)
			var want complex128
			for j, value := range values {
				want += cmplx.Rect(value, -2*math.Pi*(float64(j%width*kx)/float64(width)+float64(j/width*ky)/float64(height)))
			}
			if cmplx.Abs(got-want) > 1e-9 {
				t.Fatalf("%v: mode (%d, %d) = %v, want %v", shape, kx, ky, got, want)
			}
		}
		s.Inverse(func(y int, row []float64) {
			for x, got := range row {
				if want := values[y*width+x]; math.Abs(got-want) > 1e-12 {
					t.Fatalf("%v: site (%d, %d) = %v, want %v", shape, x, y, got, want)
				}
			}
		})
	}
}
