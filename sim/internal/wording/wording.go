// Package wording puts the results of studies into sentences. It decides nothing:
// package study says which finding holds, and this package how to say it.
package wording

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
)

// Conditions names the lattice and the moves, which every result must carry.
func Conditions(p sim.Params, effort string, replicas int) string {
	lattice := fmt.Sprintf("%d×%d", p.Size, p.Size)
	if p.Dim == 1 {
		lattice = fmt.Sprintf("ring of %d", p.Size)
	}
	moves := fmt.Sprintf("%s moves", p.Dynamics)
	if p.Dynamics == sim.Cell {
		moves += fmt.Sprintf(" (move-cell %d)", p.Resolved().MoveCell)
	}
	return fmt.Sprintf("%s, %s, %s, %s, %s, seed %d", lattice, p.Potential, moves, effort, Count(replicas, "replica"), p.Seed)
}

// Steps gives a length in steps and in sweeps.
func Steps(steps int64, sites int) string {
	return fmt.Sprintf("%s (%s)", counted(strconv.FormatInt(steps, 10), "step"), sweeps(float64(steps)/float64(sites)))
}

func sweeps(count float64) string { return counted(sweepsFigure(count), "sweep") }

func sweepsFigure(count float64) string {
	if count < 10 {
		return strconv.FormatFloat(count, 'g', 2, 64)
	}
	return strconv.FormatFloat(count, 'f', 0, 64)
}

func sentence(text string) string {
	if text == "" {
		return ""
	}
	return strings.ToUpper(text[:1]) + text[1:] + "."
}

func inWords(names []string) string {
	last := len(names) - 1
	if last <= 0 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// decimalsFor is how many decimals show the first digit of x.
func decimalsFor(x float64) int {
	if x <= 0 {
		return 1
	}
	return int(min(max(-math.Floor(math.Log10(x/0.95)), 0), 6))
}

// percentPair rounds a share and its standard error to the latter's first digit.
func percentPair(share, stderr float64) string {
	decimals := decimalsFor(100 * stderr)
	return fmt.Sprintf("%.*f%% ± %.*f%%", decimals, 100*share, decimals, 100*stderr)
}

// percentAbove rounds a bound upwards.
func percentAbove(share float64) string {
	decimals := decimalsFor(100 * share)
	unit := math.Pow10(-decimals)
	return fmt.Sprintf("%.*f%%", decimals, math.Ceil(100*share/unit)*unit)
}

// Count gives a whole number with its noun.
func Count(n int, noun string) string { return counted(strconv.Itoa(n), noun) }

func counted(number, noun string) string {
	if number != "1" {
		noun += "s"
	}
	return number + " " + noun
}
