package lessons

import "github.com/nanopattern/nanopattern/sim/measure"

// All lists the lessons in the order in which they are taught.
var All = []Lesson{
	{"patterns", "Why patterns form", patternSteps, melting},
	{"coverage", "Discs to stripes", coverageSteps, coexistence},
	{"wavelength", "What sets the wavelength", wavelengthSteps, twentySites},
	{"coarse-graining", "What coarse-graining loses", coarseSteps, largestFairCells},
	{"two-level", "How the second level repairs it", twoLevelSteps, largestUsefulCells},
}

// smallBox lets particles jump anywhere in a small box, where separation finishes in seconds.
const smallBox = "method=mh&size=128&dynamics=global"

var (
	scattered   = shows("They stay scattered", measure.Disordered)
	manyDomains = shows("They form many stripes or islands", measure.Stripes, measure.Mixed, measure.DiscPattern, measure.InvertedDiscs)
	oneClump    = shows("They form one or two large clumps", measure.Separated)

	// Jumps to any site come near the result of slow cooling in seconds, so these runs show what Compare does.
	metropolis = trial{Title: "Metropolis", Values: "dynamics=global&method=mh", Sweeps: 100}
	cgmc       = trial{Title: "CGMC, q = 8", Values: "dynamics=global&method=cgmc", Sweeps: 100}
	twoLevel   = trial{Title: "Two-level, q = 8", Values: "dynamics=global&method=two-level", Sweeps: 100}

	shorter = ratio("Shorter", 0, 0.9)
	alike   = ratio("The same, within 10%", 0.9, 1.1)
	longer  = ratio("Longer", 1.1, 0)
)

var patternSteps = []step{
	{
		Title: "Attraction alone",
		Setup: "Half the sites of this surface hold a particle, and heat makes the particles jump at random. " +
			"On the left they feel no force. On the right, those near each other will attract. " +
			"Time is counted in sweeps, of one attempted move per site.",
		Question: "What will the particles do?",
		Experiment: Experiment{
			Left:      trial{Title: "No forces", Values: smallBox + "&beta=0.14&j0=0", Sweeps: 10},
			Right:     trial{Title: "Attraction", Values: "j0=1&chi=0", Continues: true, Sweeps: 500},
			Quantity:  ByPattern,
			Choices:   []choice{scattered, manyDomains, oneClump.usual()},
			Slider:    slider{Name: "j0", Sweeps: 200},
			Potential: true,
		},
		Why: "A particle at an edge has fewer neighbours, so edges cost energy. Large clumps grow at the " +
			"expense of small ones, as oil gathers in water, and nothing but the box stops them. " +
			"The box wraps round: what leaves one side enters the other.",
		Try: "Weaken the attraction. How little of it still makes a clump?",
	},
	{
		Title: "Add repulsion",
		Setup: "On the left is attraction alone. On the right we start again from noise and add a repulsion. " +
			"It is only a tenth as strong as the attraction, but it reaches about twice as far.",
		Question: "What will the particles do now?",
		Experiment: Experiment{
			Left:      trial{Title: "Attraction", Values: smallBox + "&beta=0.14&chi=0", Sweeps: 200},
			Right:     trial{Title: "Attraction and repulsion", Values: smallBox + "&beta=0.14", Sweeps: 200},
			Quantity:  ByPattern,
			Choices:   []choice{scattered, manyDomains.usual(), oneClump},
			Slider:    slider{Name: "chi", Sweeps: 100},
			Potential: true,
		},
		Why: "Attraction makes a clump grow. But the wider it gets, the more of its particles lie at " +
			"distances where they repel, so growth stops at a certain width. " +
			"That contest between a short and a long range is what makes a pattern.",
		Try: "Change the repulsion. How little of it breaks up the clump?",
	},
	{
		Title: "Turn up the heat",
		Setup: "On the left, both forces make a pattern. We keep the forces and make it four times as hot: " +
			"the inverse temperature β falls from 0.2 to 0.05.",
		Question: "What will the particles do in the heat?",
		Experiment: Experiment{
			Left:     trial{Title: "Cold, β = 0.2", Values: smallBox, Sweeps: 100},
			Right:    trial{Title: "Hot, β = 0.05", Values: "beta=0.05", Continues: true, Sweeps: 15},
			Quantity: ByPattern,
			Choices: []choice{
				shows("They scatter, and the pattern is gone", measure.Disordered).usual(),
				shows("They keep their pattern", manyDomains.Patterns...),
				oneClump,
			},
			Slider: slider{Name: "beta", Sweeps: 40},
		},
		Why: "A pattern has less energy, but there are vastly more ways to be scattered. When it is hot, moves " +
			"that cost energy are often accepted, and the scattered arrangements win by their number. " +
			"A pattern needs both competing forces and enough cold.",
		Try: "Cool it again. Does the same pattern come back?",
	},
}

var coverageSteps = []step{
	{
		Title: "Fill half the surface",
		Setup: "Coverage is the share of sites that hold a particle. On the left it is 20%. " +
			"We sprinkle more particles on that picture, up to 50%, and leave the forces and the temperature alone.",
		Question: "What will the islands become?",
		Experiment: Experiment{
			Left:     trial{Title: "Coverage 20%", Values: "method=mh&coverage=0.2", Sweeps: 80},
			Right:    trial{Title: "Coverage 50%", Values: "coverage=0.5", Continues: true, Sweeps: 150},
			Quantity: ByPattern,
			Choices: []choice{
				shows("Larger discs", measure.DiscPattern),
				shows("Stripes", measure.Stripes).usual(),
				shows("One large clump", measure.Separated),
			},
			Slider: slider{Name: "coverage", Sweeps: 100},
		},
		Why: "Repulsion limits how wide a clump can be, but not how long. The discs cannot take up " +
			"all the new particles by swelling, so they join their neighbours and become stripes.",
		Try: "Take particles away again. Do the discs come back?",
	},
	{
		Title:    "Keep filling",
		Setup:    "On the left, half the sites are filled. We add particles until only 20% of the sites are empty.",
		Question: "What will happen to the empty space?",
		Experiment: Experiment{
			Left:     trial{Title: "Coverage 50%", Values: "method=mh", Sweeps: 60},
			Right:    trial{Title: "Coverage 80%", Values: "coverage=0.8", Continues: true, Sweeps: 150},
			Quantity: ByPattern,
			Choices: []choice{
				shows("It stays in stripes, only thinner", measure.Stripes),
				shows("It scatters as single empty sites", measure.Disordered),
				shows("It breaks into round holes", measure.InvertedDiscs).usual(),
			},
			Slider: slider{Name: "coverage", Sweeps: 100},
		},
		Why: "Swap every particle for a hole and every hole for a particle, and the energy changes only by " +
			"a constant. So 80% coverage is the photographic negative of 20%: holes take the place of discs.",
		Try: "Keep filling. Do the holes get fewer, or smaller?",
	},
	{
		Title: "Too few particles?",
		Setup: "It is a little warmer now, with β = 0.15. On the left, half the sites are filled. " +
			"We take particles away at random until the coverage is 8%, at the same temperature.",
		Question: "What will the remaining particles form?",
		Experiment: Experiment{
			Left:     trial{Title: "Coverage 50%", Values: "method=mh&beta=0.15", Sweeps: 60},
			Right:    trial{Title: "Coverage 8%", Values: "coverage=0.08", Continues: true, Sweeps: 60},
			Quantity: ByPattern,
			Choices: []choice{
				shows("Thin stripes", measure.Stripes),
				shows("Small discs", measure.DiscPattern),
				shows("No pattern: a thin gas", measure.Disordered).usual(),
			},
			Slider: slider{Name: "beta", Sweeps: 100},
		},
		Why: "In a thin gas, a clump loses particles faster than it catches them. The further the coverage " +
			"is from one half, the colder it must be for a pattern to grow. " +
			"The curve on the explorer’s phase map estimates that boundary.",
		Try: "Cool the gas. Can so few particles make a pattern?",
	},
}

var wavelengthSteps = []step{
	{
		Title: "A larger box",
		Setup: "The wavelength is the distance over which a pattern repeats: one stripe and one gap. " +
			"On the left, the box is 128 sites wide. On the right it is twice as wide, with the same forces.",
		Question: "Counted in sites, how will the wavelength compare?",
		Experiment: Experiment{
			Left:     trial{Title: "Small box", Values: "method=mh&size=128", Sweeps: 100},
			Right:    trial{Title: "Large box", Values: "method=mh", Sweeps: 100},
			Quantity: ByWavelength,
			Choices: []choice{
				ratio("About half as long, or less", 0, 0.75),
				ratio("About the same", 0.75, 1.5).usual(),
				ratio("About twice as long, or more", 1.5, 0),
			},
			Slider:    slider{Name: "ra"},
			Potential: true,
		},
		Why: "A particle feels only its surroundings, and knows nothing of the box. A larger box just holds " +
			"more stripes. They look finer because the picture is scaled to fit: compare the scale bars.",
		Try: "If the box does not set the wavelength, does the range of the attraction?",
	},
	{
		Title: "Shorter reach",
		Setup: "We halve the range of both forces. A particle then feels a quarter as many others, " +
			"so we make the forces four times as strong to keep the total pull about the same.",
		Question: "How will the wavelength compare?",
		Experiment: Experiment{
			Left:     trial{Title: "Full ranges", Values: "method=mh", Sweeps: 100},
			Right:    trial{Title: "Half the ranges", Values: "method=mh&ra=2.235&rr=5&j0=4", Sweeps: 100},
			Quantity: ByWavelength,
			Theory:   true,
			Choices: []choice{
				ratio("About a quarter as long", 0, 0.375),
				ratio("About half as long", 0.375, 0.75).usual(),
				ratio("Much the same, or longer", 0.75, 0),
			},
			Slider:    slider{Name: "rr"},
			Potential: true,
		},
		Why: "The ranges are the ruler that the pattern is drawn with: shrink both, and it shrinks with them. " +
			"Linear theory finds the wavelength without a simulation, as that of the faint ripple " +
			"that lowers the energy most. Its figure is under each picture.",
		Try: "Change the range of the repulsion alone. Does linear theory keep up?",
	},
	{
		Title:    "Stronger repulsion",
		Setup:    "The ranges are back as they were. This time we double the repulsion, from a tenth of the attraction to a fifth.",
		Question: "How will the wavelength compare?",
		Experiment: Experiment{
			Left:      trial{Title: "Repulsion χ = 0.1", Values: "method=mh", Sweeps: 100},
			Right:     trial{Title: "Repulsion χ = 0.2", Values: "method=mh&chi=0.2", Sweeps: 100},
			Quantity:  ByWavelength,
			Theory:    true,
			Choices:   []choice{shorter.usual(), alike, longer},
			Slider:    slider{Name: "chi"},
			Potential: true,
		},
		Why: "One might expect repulsion to push the stripes apart. But it acts within each stripe too, and " +
			"stops its growth sooner. Thinner stripes must be more numerous to hold the same particles, " +
			"so they lie closer together.",
		Try: "Go the other way. What happens as the repulsion vanishes?",
	},
}

var coarseSteps = []step{
	{
		Title: "Count, and forget",
		Setup: "To save work, we cut the lattice into cells of q × q sites, here 8 × 8. We keep only " +
			"the number of particles in each cell, and forget where they sit. Nothing moves yet.",
		Question: "Measured from the counts alone, how will the wavelength compare?",
		Experiment: Experiment{
			Left:     trial{Title: "Every site", Values: "method=mh", Sweeps: 100},
			Right:    trial{Title: "Counts only", Values: "method=cgmc", Continues: true},
			Quantity: ByWavelength,
			Choices:  []choice{shorter, alike.usual(), longer},
			Slider:   slider{Name: "q"},
		},
		Why: "The smooth edges are gone, but a stripe is wider than a cell, so the pattern survives " +
			"with 64 times fewer numbers. Looking at a pattern coarsely does little harm.",
		Try: "Make the cells larger. When is the pattern lost?",
	},
	{
		Title: "Let the cells decide",
		Setup: "On the left is the Metropolis method, which judges each move by its true energy. " +
			"On the right, coarse-grained Monte Carlo (CGMC) starts from the same noise, " +
			"but knows only the counts, and the average force between two cells. " +
			"In both, particles may jump anywhere, which lets the pattern settle quickly.",
		Question: "How will CGMC’s wavelength compare?",
		Experiment: Experiment{
			Left: metropolis, Right: cgmc, Quantity: ByWavelength,
			Choices: []choice{shorter, alike, longer.usual()},
			Slider:  slider{Name: "q"},
		},
		Why: "The attraction reaches about 4.5 sites, less than the side of a cell. Averaging over cells " +
			"smears it over a longer distance, and longer ranges make wider stripes. " +
			"The picture is convincing, but it belongs to different forces, so waiting does not help. " +
			"Even cooled slowly, as in Compare, these stripes are about 40% too wide.",
		Try: "Try larger cells. How wrong can a convincing picture be?",
	},
	{
		Title:    "Smaller cells",
		Setup:    "We try CGMC again, with the same moves, but with cells of only 2 × 2 sites.",
		Question: "How will its wavelength compare with that of Metropolis?",
		Experiment: Experiment{
			Left:     metropolis,
			Right:    trial{Title: "CGMC, q = 2", Values: "dynamics=global&method=cgmc&q=2", Sweeps: 100},
			Quantity: ByWavelength,
			Choices:  []choice{shorter, alike.usual(), longer},
			Slider:   slider{Name: "q"},
		},
		Why: "The force hardly changes across so small a cell, so its average is nearly right. But there " +
			"are now 16 times as many cells to keep. With CGMC, more accuracy means less saving: " +
			"Compare finds its stripes about 2% too wide at q = 2, 11% at q = 4 and 40% at q = 8.",
		Try: "Go down to cells of one site. Is any error left?",
	},
}

var twoLevelSteps = []step{
	{
		Title: "A second opinion",
		Setup: "On the left is CGMC, with 8 × 8 cells. The two-level method uses the same cells, but keeps " +
			"the sites too. A move that the cells accept faces a second test at this fine level, " +
			"on the part of its energy that the cells got wrong.",
		Question: "How will the two-level wavelength compare with CGMC’s?",
		Experiment: Experiment{
			Left: cgmc, Right: twoLevel, Quantity: ByWavelength,
			Choices: []choice{shorter.usual(), alike, longer},
			Slider:  slider{Name: "q"},
		},
		Why: "The second test tends to stop the moves that only looked good because the force was averaged. " +
			"The smeared attraction no longer has the last word, and the stripes come out narrower.",
		Try: "Change the cells. Does the two-level wavelength follow them?",
	},
	{
		Title:    "Is it right?",
		Setup:    "Narrower need not mean right. So we set the two-level method beside Metropolis, which uses no cells at all.",
		Question: "How will the two-level wavelength compare?",
		Experiment: Experiment{
			Left: metropolis, Right: twoLevel, Quantity: ByWavelength,
			Choices: []choice{shorter, alike.usual(), longer},
			Slider:  slider{Name: "q"},
		},
		Why: "The coarse energy and its correction add up to the true energy. So in the long run the method " +
			"visits each arrangement just as often as Metropolis does, whatever the cell size. " +
			"It has no error of its own. In a run this short its stripes tend to be slightly narrower, " +
			"but that is its slower pace, and unlike CGMC’s error it goes away with time.",
		Try: "Try cells that are wider than a stripe. Is it still right?",
	},
	{
		Title: "What it saves",
		Setup: "Finding the true energy is the costly part. Metropolis does so for every proposed move " +
			"that would change the lattice. The two-level method does so only if the cells accept it first.",
		Question: "How many of those proposals will reach the fine level?",
		Experiment: Experiment{
			Left: metropolis, Right: twoLevel, Quantity: ByFineChecks,
			Choices: []choice{
				ratio("Nearly all", 0.9, 0),
				ratio("More than half", 0.5, 0.9),
				ratio("Fewer than half", 0, 0.5).usual(),
			},
			Slider: slider{Name: "q"},
		},
		Why: "Once stripes have formed, most proposals would pull a particle out of one, and even the cells " +
			"can see that this is a bad move. The saving is large when the true energy is summed afresh " +
			"each time. This program looks it up in a table, so it gains much less.",
		Try: "Try smaller cells. Do they stop more proposals, or fewer?",
	},
	{
		Title:    "What it costs",
		Setup:    "Both methods get the same number of steps, with one proposal in each. We count the steps that really move a particle.",
		Question: "How many moves will the two-level method make?",
		Experiment: Experiment{
			Left: metropolis, Right: twoLevel, Quantity: ByMoves,
			Choices: []choice{
				ratio("Fewer than Metropolis", 0, 0.9).usual(),
				ratio("As many, within 10%", 0.9, 1.1),
				ratio("More than Metropolis", 1.1, 0),
			},
			Slider: slider{Name: "q"},
		},
		Why: "A move must pass two tests, and the cells stop some that Metropolis would have allowed. So the " +
			"two-level method needs more steps to get as far. With poor cells CGMC becomes wrong; " +
			"the two-level method only becomes slow.",
		Try: "Try smaller cells. Do they stop fewer good moves?",
	},
}
