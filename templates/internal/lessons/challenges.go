package lessons

import "github.com/nanopattern/nanopattern/sim/measure"

// A challenge ends a lesson. Each run that the slider makes gets the first of the Hints that fits it.
type challenge struct {
	// Title follows the word "Challenge".
	Title, Task string
	Experiment
}

// A hint fits a run that has one of Patterns, if any are given, and whose figure is at least From and below To,
// if either is given. The figure is the experiment's Quantity, right over left unless it is Absolute.
type hint struct {
	choice
	Absolute bool `json:"absolute,omitempty"`
	// Least is the least value of the slider that the hint fits.
	Least float64 `json:"least,omitempty"`
	// Met marks the goal.
	Met bool `json:"met,omitempty"`
}

var melting = challenge{
	Title: "the melting point",
	Task:  "Lower β until the stripes on the right melt, and no further. Find the coldest surface that has no pattern.",
	Experiment: Experiment{
		Left:     trial{Title: "Cold, β = 0.2", Values: smallBox, Sweeps: 100},
		Right:    trial{Values: "beta=0.2", Continues: true, Sweeps: 40},
		Quantity: ByPattern,
		Slider:   slider{Name: "beta", Sweeps: 40},
		Hints: []hint{
			{choice: shows("Near β = 0.1, heat and the forces are evenly matched. "+
				"Patches still come and go, but none lasts.", measure.Disordered), Least: 0.09, Met: true},
			{choice: shows("Melted, but it is hotter than it need be. Raise β.", measure.Disordered)},
			{choice: shows("There is still a pattern. Lower β.")},
		},
	},
}

var coexistence = challenge{
	Title: "discs and stripes at once",
	Task:  "Find a coverage at which round and long shapes grow side by side. The page calls such a pattern mixed.",
	Experiment: Experiment{
		Left:     trial{Title: "Coverage 20%", Values: smallBox + "&coverage=0.2", Sweeps: 100},
		Right:    trial{Values: smallBox + "&coverage=0.5", Sweeps: 100},
		Quantity: ByPattern,
		Slider:   slider{Name: "coverage"},
		Hints: []hint{
			{choice: shows("Here a disc and a stripe cost about the same energy, so chance decides. "+
				"There is a second such coverage, as far from one half on the other side.", measure.Mixed), Met: true},
			{choice: shows("Mostly stripes. Move away from one half.", measure.Stripes)},
			{choice: shows("Mostly round shapes. Move towards one half.", measure.DiscPattern, measure.InvertedDiscs)},
			{choice: shows("No pattern here. Move towards one half.")},
		},
	},
}

var twentySites = challenge{
	Title: "stripes to order",
	Task:  "Make stripes that repeat every 20 sites, to within half a site. You may change only the repulsion.",
	Experiment: Experiment{
		Left:      trial{Title: "Repulsion χ = 0.1", Values: smallBox, Sweeps: 100},
		Right:     trial{Values: smallBox + "&chi=0.1", Sweeps: 100},
		Quantity:  ByWavelength,
		Theory:    true,
		Potential: true,
		Slider:    slider{Name: "chi"},
		Hints: []hint{
			{choice: ratio("You chose the size of a pattern without placing a single particle: "+
				"the forces assembled it.", 19.5, 20.5), Absolute: true, Met: true},
			{choice: ratio("The stripes are too close together.", 0, 19.5), Absolute: true},
			{choice: shows("The stripes are too far apart.", manyDomains.Patterns...)},
			{choice: shows("There are no stripes. They need repulsion.")},
		},
	},
}

var largestFairCells = challenge{
	Title: "as coarse as you dare",
	Task:  "Larger cells save more work. Find the largest with which CGMC’s wavelength is less than 20% too long.",
	Experiment: Experiment{
		Left:     metropolis,
		Right:    trial{Values: cgmc.Values + "&q=8", Sweeps: 100},
		Quantity: ByWavelength,
		Slider:   slider{Name: "q"},
		Hints: []hint{
			{choice: ratio("These cells are just within the attraction’s range of 4.5 sites. "+
				"Cooled slowly, as in Compare, their stripes are about 11% too wide.", 0.8, 1.2), Least: 4, Met: true},
			{choice: ratio("Close enough, but larger cells might do too.", 0.8, 1.2)},
			{choice: shows("These cells lose too much.")},
		},
	},
}

var largestUsefulCells = challenge{
	Title: "cells that still help",
	Task:  "Find the largest cells that still stop more than half of the proposals. Watch the wavelength as you go.",
	Experiment: Experiment{
		Left:     metropolis,
		Right:    trial{Values: twoLevel.Values + "&q=2", Sweeps: 100},
		Quantity: ByFineChecks,
		Also:     ByWavelength,
		Slider:   slider{Name: "q"},
		Hints: []hint{
			{choice: ratio("These cells are as wide as a stripe, and CGMC goes far wrong with them. "+
				"Here they only change how much work is saved.", 0, 0.5), Least: 16, Met: true},
			{choice: ratio("These stop more than half, but larger cells might too.", 0, 0.5)},
			{choice: shows("These cells see too little: most proposals reach the fine level.")},
		},
	},
}
