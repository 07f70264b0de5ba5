package fft

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
)

// realFFT and complexFFT transform one line, as gonum's types of those names do.
type realFFT interface {
	Coefficients(dst []complex128, src []float64) []complex128
	Sequence(dst []float64, src []complex128) []float64
}

type complexFFT interface {
	Coefficients(dst, src []complex128) []complex128
	Sequence(dst, src []complex128) []complex128
}

func newReal(n int) realFFT {
	if hasLargePrimeFactor(n) {
		return &realChirp{newChirp(n), make([]complex128, n)}
	}
	return fourier.NewFFT(n)
}

func newComplex(n int) complexFFT {
	if hasLargePrimeFactor(n) {
		return newChirp(n)
	}
	return fourier.NewCmplxFFT(n)
}

// hasLargePrimeFactor reports whether n has a prime factor p above 128, for which gonum takes time n·p.
func hasLargePrimeFactor(n int) bool {
	for factor := 2; factor < 128; factor++ {
		for n > 1 && n%factor == 0 {
			n /= factor
		}
	}
	return n > 1
}

// chirp is Bluestein's algorithm: since jk = (j² + k² − (k−j)²)/2, a transform
// of any length is a convolution, which can be padded to a power of two.
type chirp struct {
	padded *fourier.CmplxFFT
	phases []complex128 // exp(−iπk²/n)
	filter []complex128 // the normalised transform of its conjugate
	work   []complex128
}

func newChirp(n int) *chirp {
	m := 1 << bits.Len(uint(2*n-2))
	c := &chirp{fourier.NewCmplxFFT(m), make([]complex128, n), make([]complex128, m), make([]complex128, m)}
	for k := range c.phases {
		c.phases[k] = cmplx.Rect(1, -math.Pi*float64(k*k%(2*n))/float64(n))
		c.filter[k] = cmplx.Conj(c.phases[k]) / complex(float64(m), 0)
		c.filter[(m-k)%m] = c.filter[k]
	}
	c.padded.Coefficients(c.filter, c.filter)
	return c
}

func (c *chirp) Coefficients(dst, src []complex128) []complex128 {
	clear(c.work)
	for k, phase := range c.phases {
		c.work[k] = src[k] * phase
	}
	c.padded.Coefficients(c.work, c.work)
	for k, filter := range c.filter {
		c.work[k] *= filter
	}
	c.padded.Sequence(c.work, c.work)
	for k := range dst {
		dst[k] = c.work[k] * c.phases[k]
	}
	return dst
}

// Sequence is the forward transform read backwards.
func (c *chirp) Sequence(dst, src []complex128) []complex128 {
	slices.Reverse(c.Coefficients(dst, src)[1:])
	return dst
}

type realChirp struct {
	chirp *chirp
	line  []complex128
}

func (r *realChirp) Coefficients(dst []complex128, src []float64) []complex128 {
	for k, value := range src {
		r.line[k] = complex(value, 0)
	}
	return r.chirp.Coefficients(dst, r.line)
}

func (r *realChirp) Sequence(dst []float64, src []complex128) []float64 {
	for k, mode := range src {
		r.line[(len(dst)-k)%len(dst)], r.line[k] = cmplx.Conj(mode), mode
	}
	for k, value := range r.chirp.Sequence(r.line, r.line) {
		dst[k] = real(value)
	}
	return dst
}
