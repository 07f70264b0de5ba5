package study

import (
	"math"
	"slices"

	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/internal/wording"
	"github.com/nanopattern/nanopattern/sim/measure"
)

// judged returns a copy with the verdicts and sentences of a tolerance. q is the main cell side.
func (a Annealed) judged(p sim.Params, q int, tolerance float64) *Annealed {
	rows := make([]Row, len(a.Rows))
	for i, row := range a.Rows {
		rows[i] = row.Row
	}
	t := newTable(p, q, a.Reference, rows, tolerance)
	a.Headline, a.Rows = t.headline(), slices.Clone(a.Rows)
	found := wording.Annealed{Subject: t.subject(), Tolerance: tolerance, Beta: p.Beta}
	for i := range a.Rows {
		row := &a.Rows[i]
		row.Row = t.rows[i]
		row.ByLength, row.ByBeta = judgePoints(row.ByLength, row.Entrant, tolerance), judgePoints(row.ByBeta, row.Entrant, tolerance)
		row.markSettled(tolerance)
		failure := firstFailure(row.ByBeta, a.Headline, tolerance)
		if row.FailsFrom = nil; failure < len(row.ByBeta) {
			row.FailsFrom = new(row.ByBeta[failure].Beta)
		}
		if row.Q == q && len(row.ByLength) > 0 {
			found.Methods = append(found.Methods, wording.AnnealedMethod{
				Finding: row.finding(a.Headline), Loss: row.InformationLoss.Value, LossStderr: row.InformationLoss.Stderr,
				LossSettled: *row.InformationLoss.Settled, FailsFrom: row.FailsFrom,
				Clear: failure > 0 && row.ByBeta[failure-1].holds(a.Headline),
			})
			found.Sweeps, found.Complete = row.ByLength[len(row.ByLength)-1].Sweeps, row.Complete
		}
	}
	for _, e := range a.Exact {
		found.Exact = append(found.Exact, e.Label)
	}
	a.Summary, a.Onset, a.Notes, a.Limits = found.Summary(), found.Onset(), found.Notes(), t.limits()
	return &a
}

func judgePoints(points []AnnealedPoint, e Entrant, tolerance float64) []AnnealedPoint {
	points = slices.Clone(points)
	for i := range points {
		points[i].Observables = judgeAll(points[i].Observables, e, tolerance)
	}
	return points
}

// markSettled compares the two slowest coolings. Nothing is settled until both are done.
func (row *AnnealedRow) markSettled(tolerance float64) {
	var quicker, slower AnnealedPoint
	checked := row.Complete && len(row.ByLength) >= 2
	if checked {
		quicker, slower = row.ByLength[len(row.ByLength)-2], row.ByLength[len(row.ByLength)-1]
	}
	for name, o := range row.Observables {
		o.Settled = new(checked && observablesAgree(quicker.Observables[name], slower.Observables[name], tolerance))
		row.Observables[name] = o
	}
	a, b := quicker.InformationLoss, slower.InformationLoss
	row.InformationLoss.Settled = new(checked && ratesAgree(a.Value-b.Value, lossTolerance(b.Value, tolerance), a.Stderr, b.Stderr))
}

// lossTolerance is the change of a loss that does not matter. A loss is a relative entropy, which
// is of second order in the error of the measure, so its relative change is twice as large.
func lossTolerance(loss, tolerance float64) float64 { return 2 * tolerance * math.Abs(loss) }

// ratesAgree reports that a change between two rates is allowed, or else within two standard errors.
func ratesAgree(change, allowed, stderrA, stderrB float64) bool {
	return math.Abs(change) <= max(allowed, 2*math.Hypot(stderrA, stderrB))
}

// observablesAgree asks that both the method's figure and Metropolis's stay the same. A curve's
// figures may belong to different bands at the two rates, so for it only the size of the error counts.
func observablesAgree(a, b Observable, tolerance float64) bool {
	switch {
	case !a.measured() || !b.measured():
		return false
	case b.Band != nil && a.ErrorStderr != nil && b.ErrorStderr != nil:
		sizeA, _, _ := a.shares()
		sizeB, _, _ := b.shares()
		return ratesAgree(sizeA-sizeB, tolerance, *a.ErrorStderr, *b.ErrorStderr)
	}
	return ratesAgree(*a.Value-*b.Value, tolerance*math.Abs(*b.Value), *a.Stderr, *b.Stderr) &&
		ratesAgree(*a.Reference-*b.Reference, tolerance*math.Abs(*b.Reference), *a.Stderr, *b.Stderr)
}

// firstFailure is the first point at which a method fails, and fails at the next too, so that no single
// chance verdict counts. The last has no next, but is measured for longer. With none, it is len(points).
func firstFailure(points []AnnealedPoint, name string, tolerance float64) int {
	for i, point := range points {
		if point.fails(name, tolerance) && points[min(i+1, len(points)-1)].fails(name, tolerance) {
			return i
		}
	}
	return len(points)
}

// disordered counts how many of the two have no pattern, if the observable needs one.
func (p AnnealedPoint) disordered(name string) (count int) {
	for _, pattern := range []measure.Pattern{p.Pattern, p.ReferencePattern} {
		if pattern == measure.Disordered && (name == Wavelength || name == DiscDiameter) {
			count++
		}
	}
	return count
}

// fails reports that only one of the two has a pattern, or that they differ by more than the tolerance.
func (p AnnealedPoint) fails(name string, tolerance float64) bool {
	if count := p.disordered(name); count > 0 {
		return count == 1
	}
	o := p.Observables[name]
	size, _, _ := o.shares()
	return o.Verdict == measure.Differs && size > tolerance
}

// holds reports that neither has a pattern, or that they surely agree within the tolerance.
func (p AnnealedPoint) holds(name string) bool {
	return p.disordered(name) == 2 || p.Observables[name].WithinTolerance
}
