// Package study answers questions that take more than a look at one lattice:
// the means of a run ([Sample]), how wrong a coarse method is ([Compare]), and
// how coverage lags behind the field ([Hysteresis]).
//
// A study is a function of its options. It spreads its work over a [Pool],
// reports partial results, and stops when its context ends. Timings aside, a
// seed gives the same result with any number of workers.
package study
