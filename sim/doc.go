// Package sim samples a lattice gas with competing short- and long-range
// interactions, by the multilevel coarse-grained Monte Carlo method of
// Kalligiannaki, Katsoulakis, Plecháč and Vlachos.
//
// Each site x of a periodic lattice is full or empty, σ(x) ∈ {0, 1}, and the
// target is exp(−βH), with
//
//	H(σ) = −½ Σ_x Σ_{y≠x} J(x−y) σ(x) σ(y) + h Σ_x σ(x).
//
// [Params] defines a model and a method, and a [Run] samples it. Packages
// measure, study, exact and snapshot build on these. docs/method.md defines
// every part.
package sim
