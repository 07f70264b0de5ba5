package study

import (
	"math"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/wording"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// measured reports whether both sides have a figure, with an error bar.
func (o Observable) measured() bool {
	return o.Value != nil && o.Reference != nil && o.Stderr != nil && o.HalfWidth != nil
}

// shares gives the size of the error, the half-width of its interval and the largest
// difference in that, relative to the reference. What is not known is infinite.
func (o Observable) shares() (size, halfWidth, bound float64) {
	unknown := math.Inf(1)
	switch {
	case !o.measured():
		return unknown, unknown, unknown
	case o.Error == nil && *o.Value == *o.Reference && *o.HalfWidth == 0:
		return 0, 0, 0
	case o.Error == nil:
		return unknown, unknown, unknown
	case o.ErrorHalfWidth != nil && o.ErrorBound != nil:
		return math.Abs(*o.Error), *o.ErrorHalfWidth, *o.ErrorBound
	case o.Band != nil:
		return math.Abs(*o.Error), unknown, unknown // JSON without those two keys holds one band only
	}
	size, halfWidth = math.Abs(*o.Error), *o.HalfWidth/math.Abs(*o.Reference)
	return size, halfWidth, size + halfWidth
}

// judged sets the verdict for a tolerance, and names the cause of a difference.
func (o Observable) judged(e Entrant, tolerance float64) Observable {
	_, halfWidth, bound := o.shares()
	o.HasFigure = o.Value != nil || o.Reference != nil
	o.WithinTolerance = !math.IsInf(bound, 1) && bound <= tolerance
	switch {
	case o.Verdict == measure.Differs && e.Method == sim.Metropolis:
		o.Cause = Chance
	case o.Verdict == measure.Differs && (e.Exact || e.Q == 1):
		o.Cause = NotConverged
	case o.Verdict == measure.Differs:
		o.Cause = Coarsening
	case !math.IsInf(halfWidth, 1) && halfWidth <= tolerance:
		o.Verdict = measure.WithinNoise
	default:
		o.Verdict = measure.Undecided
	}
	switch {
	case o.agrees():
		o.Reading = wording.Agrees
	case o.Cause == NotConverged:
		o.Reading = wording.Lags
	default:
		o.Reading = string(o.Verdict)
	}
	return o
}

// agrees reports that a judged observable gives no reason to doubt the method: the
// verdict is within noise, or an exact method's whole interval is within the tolerance.
func (o Observable) agrees() bool {
	return o.Verdict == measure.WithinNoise || o.WithinTolerance && o.Cause != Coarsening
}

// finding classifies one judged observable of a row.
func (row Row) finding(name string) wording.Finding {
	o := row.Observables[name]
	f := wording.Finding{Method: row.Label, Q: row.Q, Pattern: row.Pattern, Unsettled: o.Settled != nil && !*o.Settled}
	if !o.measured() {
		return f
	}
	f.Gap, f.Stderr = *o.Value-*o.Reference, *o.Stderr
	if f.Relative = o.Error != nil && o.ErrorStderr != nil; f.Relative {
		f.Gap, f.Stderr = *o.Error, *o.ErrorStderr
	}
	switch _, _, f.Bound = o.shares(); {
	case f.Bound <= roundingError:
		f.Kind = wording.Identical
	case o.agrees():
		f.Kind = wording.Within
	case o.Cause == Coarsening:
		f.Kind = wording.Biased
	case o.Cause == NotConverged:
		f.Kind = wording.Lagging
	case o.Cause == Chance:
		f.Kind = wording.Chance
	default:
		f.Kind = wording.Undecided
	}
	return f
}
