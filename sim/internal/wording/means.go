package wording

// Why the means of a run cannot be trusted.
const (
	NoSamples = "the run stopped before it had a sample after the burn-in, so it has no means"
	NoSteps   = "no steps follow the burn-in, so the means are those of one state"
	NoMoves   = "no move was applied after the burn-in, so the means are those of one state"
)

// MeanDrifts warns of a quantity that has a trend.
func MeanDrifts(quantity string) string {
	return "the " + quantity + " still drifts, so its mean is not an equilibrium one"
}

// MeanTooShort warns of a run that spans too few autocorrelation times.
func MeanTooShort(quantity string) string {
	return "the run is too short for the " + quantity + " to forget its past, so its error bar is too small"
}
