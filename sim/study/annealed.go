package study

import "github.com/nanopattern/nanopattern/sim/measure"

// Annealed is the part of a [Comparison] that gives each approximate method's own
// error. β rises slowly from 0, with global swaps or with flips, so that the result
// depends on the model and hardly on the run. Its other fields are as in Comparison.
type Annealed struct {
	// Sweeps is the length of the slowest cooling.
	Sweeps   int     `json:"sweeps"`
	Progress float64 `json:"progress"`

	Question   string   `json:"question"`
	Summary    string   `json:"summary"`
	Headline   string   `json:"headline"`
	Conditions string   `json:"conditions"`
	Notes      []string `json:"notes"`
	// Onset says at which β the methods at the main cell side start to fail. It is empty until that is known.
	Onset string `json:"onset"`

	Reference Outcome `json:"reference"`
	// Rows has each approximate method that has begun, by cell side.
	Rows   []AnnealedRow `json:"rows"`
	Limits []Limit       `json:"limits"`
	// Exact has the methods that were asked for and not run, since they have no error of their own.
	Exact []Entrant `json:"exact"`
}

// An AnnealedRow sets one method against Metropolis at the final β, after the slowest cooling so far.
type AnnealedRow struct {
	Row
	// Complete reports that all its coolings are done.
	Complete        bool `json:"complete"`
	InformationLoss Loss `json:"information_loss"`
	// FailsFrom is the lowest β from which the headline observable is wrong by more than the tolerance, if any.
	FailsFrom *float64 `json:"fails_from"`
	// ByLength has the final β after each length of cooling, quickest first. ByBeta has
	// equally spaced β along the slowest.
	ByLength []AnnealedPoint `json:"by_length"`
	ByBeta   []AnnealedPoint `json:"by_beta"`
}

// An AnnealedPoint sets a method against Metropolis at one β of one cooling.
type AnnealedPoint struct {
	Sweeps           float64               `json:"sweeps"`
	Beta             float64               `json:"beta"`
	Pattern          measure.Pattern       `json:"pattern"`
	ReferencePattern measure.Pattern       `json:"reference_pattern"`
	InformationLoss  Loss                  `json:"information_loss"`
	Observables      map[string]Observable `json:"observables"`
}

// Loss is an estimate of the information loss on sites: the relative entropy per
// site of a method's measure from the exact one, in nats.
type Loss struct {
	Value  float64 `json:"value"`
	Stderr float64 `json:"stderr"`
	// HalfWidth is that of the 95% interval.
	HalfWidth float64 `json:"half_width"`
	// Settled is as in [Observable].
	Settled *bool `json:"settled,omitempty"`
}
