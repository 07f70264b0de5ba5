// Package fft transforms real periodic grids. It keeps half the modes and reads
// its input a row at a time, so a transform takes 8 bytes a site.
package fft

// Spectrum is the unnormalised Fourier transform of a Width by Height grid.
type Spectrum struct {
	Width, Height int
	// Modes holds Height rows of Width/2+1 modes. The others are their conjugates.
	Modes []complex128
}

// Forward transforms the grid whose rows are filled in by row.
func Forward(width, height int, row func(y int, dst []float64)) *Spectrum {
	s := &Spectrum{Width: width, Height: height, Modes: make([]complex128, height*(width/2+1))}
	transform, values := newReal(width), make([]float64, width)
	for y := range height {
		row(y, values)
		transform.Coefficients(s.row(y), values)
	}
	s.transformColumns(complexFFT.Coefficients)
	return s
}

// Inverse passes each row of the grid to row, and destroys the spectrum.
func (s *Spectrum) Inverse(row func(y int, values []float64)) {
	s.transformColumns(complexFFT.Sequence)
	transform, values := newReal(s.Width), make([]float64, s.Width)
	norm := 1 / float64(s.Width*s.Height)
	for y := range s.Height {
		transform.Sequence(values, s.row(y))
		for x := range values {
			values[x] *= norm
		}
		row(y, values)
	}
}

func (s *Spectrum) row(y int) []complex128 {
	stride := s.Width/2 + 1
	return s.Modes[y*stride:][:stride]
}

func (s *Spectrum) transformColumns(apply func(t complexFFT, dst, src []complex128) []complex128) {
	if s.Height == 1 {
		return
	}
	stride := s.Width/2 + 1
	transform, column := newComplex(s.Height), make([]complex128, s.Height)
	for x := range stride {
		for y := range column {
			column[y] = s.Modes[y*stride+x]
		}
		apply(transform, column, column)
		for y, mode := range column {
			s.Modes[y*stride+x] = mode
		}
	}
}
