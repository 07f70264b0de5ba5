package paper

import (
	"fmt"
	"math"

	"github.com/nanopattern/nanopattern/server/cmd/nanopattern/internal/report"
	"github.com/nanopattern/nanopattern/server/internal/figure"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

const (
	discSetup    = "Inverted discs: coverage 0.9, βJ₀ = 0.6, with the corrections strategy."
	stripeSetup  = "Stripes: coverage 0.5, βJ₀ = 0.2."
	pictureSetup = " Each picture is one seed, averaged over the last tenth of its run; particles are dark." +
		" We add Metropolis with the cell moves of q=8, which tells the effect of the method from that of the moves."

	// diameterTolerance is the gap between the paper's own two figures for
	// two-level at 256×256, 8.9 and 9.5, rounded up.
	diameterTolerance = 0.1
	// scaleTolerance is how far two of our own length scales may be apart and count as the same.
	scaleTolerance = 0.05
)

func sides(size int) string { return fmt.Sprintf("%d×%d", size, size) }

func corrections(images *renderer) report.Section {
	const q = 8
	fine := sim.Default().Coupling()
	coarse := fine.Coarsen(q)
	series := []figure.Series{{Name: "J"}, {Name: "J̄, the mean over two cells", Color: 1}, {Name: "J − J̄", Color: 2}}
	for r := 1; r <= fine.Reach()+q; r++ {
		j, mean := fine.At(r, 0), coarse.At((q/2+r)/q, 0)
		for i, value := range []float64{j, mean, j - mean} {
			series[i].X, series[i].Y = append(series[i].X, float64(r)), append(series[i].Y, value)
		}
	}
	const negligible = 1e-6
	beyond := math.Abs(fine.Profile(float64(fine.Reach() + 1)))
	return report.Section{
		Name: "Figure 5", Title: "The potential and its correction",
		Setup: "The potential of all the patterns: ranges 4.47 and 10, χ = 0.1, cut off at L = 24. " +
			"The curves are what a site in the middle of a cell of side 8 feels along an axis.",
		Charts: []report.Image{images.chart("The potential, its cell average and their difference, against distance", figure.Chart{
			X: figure.Axis{Label: "distance r, in sites"}, Y: figure.Axis{Label: "coupling, in units of J₀"}, Series: series,
		})},
		Findings: []report.Finding{finding(beyond < negligible,
			"The cut-off should drop only couplings below %.0e. One site beyond it, the coupling is %.1e in size.", negligible, beyond)},
	}
}

// discRow is one of our patterns beside what was published for it; zero is unpublished.
type discRow struct {
	*pattern
	theirDiameter, theirStd, minutes float64
	interval                         string
}

func (r discRow) label() string { return r.name() + ", " + sides(r.params.Size) }

func discTable(rows []discRow) report.Table {
	table := report.Table{Columns: columns("method", "*diameter", "*std", "diameter", "std", "discs")}
	hasIntervals := rows[0].interval != ""
	if hasIntervals {
		table.Columns = columns("method", "*diameter", "*interval", "*std", "diameter", "std", "discs")
	}
	for _, r := range rows {
		cells := []report.Cell{text(r.label()), published(r.theirDiameter)}
		if hasIntervals {
			cells = append(cells, text(r.interval))
		}
		table.Rows = append(table.Rows, append(cells,
			published(r.theirStd), r.diameter.cell("%.2f"), number("%.1f", r.diameterStd.mean()), number("%.0f", r.count.mean())))
	}
	return table
}

// relativeDifference compares two lengths, as a share and in words.
func relativeDifference(value, reference float64) (share float64, words string) {
	share = value/reference - 1
	return math.Abs(share), fmt.Sprintf("%s against %s (%s)",
		number("%.1f", value).Text, number("%.1f", reference).Text, number("%+.1f%%", 100*share).Text)
}

func diameterFindings(rows []discRow) (findings []report.Finding) {
	for _, r := range rows {
		share, words := relativeDifference(r.diameter.mean(), r.theirDiameter)
		findings = append(findings, finding(share <= diameterTolerance, "Our diameter against the paper’s for %s: %s.", r.label(), words))
	}
	return findings
}

func discSizes(all patterns) report.Section {
	rows := []discRow{
		{all[patternSpec{discs, 128, twoLevel, 8}], 10.2, 3.6, 30, "5.7 to 13.3"},
		{all[patternSpec{discs, 256, twoLevel, 8}], 9.5, 2.5, 43, "8.7 to 9.9"},
		{all[patternSpec{discs, 512, twoLevel, 8}], 8.8, 3.4, 66, "8.5 to 9.1"},
		{all[patternSpec{discs, 1024, twoLevel, 8}], 8.6, 3.6, 110, "8.5 to 8.7"},
		{all[patternSpec{discs, 512, metropolisHop, 8}], 8.27, 1.2, 805, "8.1 to 8.3"},
		{all[patternSpec{discs, 512, cgmc, 2}], 9.8, 0, 187, blank().Text},
		{all[patternSpec{discs, 512, cgmc, 8}], 62.4, 0, 0, blank().Text},
	}
	times := report.Table{Columns: columns("method", "*minutes", "direct, scaled", "cached")}
	for _, r := range rows {
		times.Rows = append(times.Rows, []report.Cell{text(r.label()), published(r.minutes), rounded(r.direct, " s"), rounded(r.cached.mean(), " s")})
	}
	share, words := relativeDifference(rows[3].diameter.mean(), rows[2].diameter.mean())
	findings := append(diameterFindings(rows), finding(share <= scaleTolerance,
		"The diameter should settle, to within %.0f%%, as the lattice grows. The two largest give %s; at equal steps the larger has had a quarter of the sweeps.",
		100*scaleTolerance, words))
	var at512 []timing
	for _, r := range []discRow{rows[4], rows[2], rows[5]} {
		at512 = append(at512, r.timing(r.minutes))
	}
	return report.Section{
		Name: "Table 4", Title: "Disc diameter against lattice size",
		Setup: fmt.Sprintf("%s The paper finds discs by edge detection, and we by connected clusters; a diameter agrees if it is within %.0f%%. "+
			"The CGMC figures are from its text, which gives them in cells. Speed-ups are at %s.", discSetup, 100*diameterTolerance, sides(rows[2].params.Size)),
		Tables: []report.Table{discTable(rows), times}, Findings: append(findings, speedFindings(at512)...),
	}
}

func discMethods(all patterns) report.Section {
	rows := []discRow{
		{all[patternSpec{discs, 256, metropolisHop, 8}], 8.7, 1.3, 252, ""},
		{all[patternSpec{discs, 256, twoLevel, 2}], 8.4, 1.6, 66, ""},
		{all[patternSpec{discs, 256, twoLevel, 4}], 7.9, 4.6, 22, ""},
		{all[patternSpec{discs, 256, twoLevel, 8}], 8.9, 3.2, 23, ""},
	}
	var times []timing
	for _, r := range rows {
		times = append(times, r.timing(r.minutes))
	}
	return report.Section{
		Name: "Table 5", Title: "Disc diameter and cost against q",
		Setup:  fmt.Sprintf("%s A diameter agrees if it is within %.0f%%.", discSetup, 100*diameterTolerance),
		Tables: []report.Table{discTable(rows), timingTable("minutes", times)}, Findings: append(diameterFindings(rows), speedFindings(times)...),
	}
}

// picturesAndTable shows patterns, with a table of the length that each one has.
func picturesAndTable(images *renderer, length string, of func(*pattern) replicas, shown ...*pattern) ([]report.Image, report.Table) {
	var pictures []report.Image
	table := report.Table{Columns: columns("method and moves", length, "direct, scaled", "cached")}
	for _, p := range shown {
		pictures = append(pictures, images.picture(p.nameAndMoves(), p.picture))
		table.Rows = append(table.Rows, []report.Cell{
			text(p.nameAndMoves()), of(p).cell("%.2f"), rounded(p.direct, " s"), rounded(p.cached.mean(), " s"),
		})
	}
	return pictures, table
}

// figurePanels lists the panels of the paper's Figures 6 and 7, and our extra one.
func figurePanels(all patterns, preset string) (hop, cgmc8, twoLevel8, cell, cgmc4, twoLevel4 *pattern) {
	at := func(v variant, q int) *pattern { return all[patternSpec{preset, 256, v, q}] }
	return at(metropolisHop, 8), at(cgmc, 8), at(twoLevel, 8), at(metropolisCell, 8), at(cgmc, 4), at(twoLevel, 4)
}

func sameScale(claim string, values, reference replicas) report.Finding {
	share, words := relativeDifference(values.mean(), reference.mean())
	return finding(share <= scaleTolerance, "%s, to within %.0f%%: %s.", claim, 100*scaleTolerance, words)
}

func otherScale(claim string, values, reference replicas) report.Finding {
	share, words := relativeDifference(values.mean(), reference.mean())
	differs := measure.Welch(values, reference, scaleTolerance).Verdict == measure.Differs
	return finding(differs && share > scaleTolerance, "%s, by more than %.0f%% and than the noise: %s.", claim, 100*scaleTolerance, words)
}

func diameterOf(p *pattern) replicas   { return p.diameter }
func wavelengthOf(p *pattern) replicas { return p.wavelength }

func discPictures(images *renderer, all patterns) report.Section {
	hop, cgmc8, twoLevel8, cell, cgmc4, twoLevel4 := figurePanels(all, discs)
	pictures, table := picturesAndTable(images, "diameter", diameterOf, hop, cgmc8, twoLevel8, cell, cgmc4, twoLevel4)
	return report.Section{
		Name: "Figure 6", Title: "Pictures of inverted discs", Setup: discSetup + " " + sides(hop.params.Size) + " sites." + pictureSetup,
		Pictures: pictures, Tables: []report.Table{table},
		Findings: []report.Finding{
			sameScale("Two-level should give the same discs at q=8 as at q=4, where its jumps are half as long", twoLevel8.diameter, twoLevel4.diameter),
			sameScale("Two-level at q=8 should give the discs of Metropolis with hop moves", twoLevel8.diameter, hop.diameter),
			sameScale("It should give those of Metropolis with the same moves", twoLevel8.diameter, cell.diameter),
		},
	}
}

func stripePictures(images *renderer, all patterns) report.Section {
	hop, cgmc8, twoLevel8, cell, cgmc4, twoLevel4 := figurePanels(all, stripes)
	pictures, table := picturesAndTable(images, "wavelength", wavelengthOf, hop, cgmc8, twoLevel8, cell, cgmc4, twoLevel4)
	times := []timing{hop.timing(365), cgmc8.timing(7.3), twoLevel8.timing(25)}
	coarser, _ := relativeDifference(cgmc8.wavelength.mean(), cell.wavelength.mean())
	finer, words := relativeDifference(cgmc4.wavelength.mean(), cell.wavelength.mean())
	return report.Section{
		Name: "Figure 7", Title: "Pictures of stripes",
		Setup:    stripeSetup + " " + sides(hop.params.Size) + " sites." + pictureSetup + " The published times are from the text beside the figure.",
		Pictures: pictures, Tables: []report.Table{table, timingTable("minutes", times)},
		Findings: append([]report.Finding{
			otherScale("CGMC at q=8 should miss the wavelength of Metropolis with the same moves", cgmc8.wavelength, cell.wavelength),
			finding(finer < coarser, "CGMC should come nearer to it at q=4: %s.", words),
			sameScale("Two-level at q=8 should have that wavelength", twoLevel8.wavelength, cell.wavelength),
			sameScale("It should also have that of Metropolis with hop moves", twoLevel8.wavelength, hop.wavelength),
		}, speedFindings(times)...),
	}
}

func splitting(images *renderer, all patterns) report.Section {
	hop, _, _, cell, _, _ := figurePanels(all, stripes)
	split := all[patternSpec{stripes, 256, approximate, 8}]
	pictures, table := picturesAndTable(images, "wavelength", wavelengthOf, hop, cell, split)
	return report.Section{
		Name: "Figure 8", Title: "Stripes by approximate splitting",
		Setup:    stripeSetup + " Pairs up to 4 sites apart are exact, and the rest are averaged over cells and never corrected.",
		Pictures: pictures, Tables: []report.Table{table},
		Findings: []report.Finding{otherScale("Splitting should miss the wavelength of Metropolis with the same moves", split.wavelength, cell.wavelength)},
	}
}
