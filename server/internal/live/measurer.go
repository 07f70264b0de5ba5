package live

import (
	"math"
	"slices"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
	"github.com/nanopattern/nanopattern/sim/measure"
)

const (
	measuresGap       = 200 * time.Millisecond
	loadedMeasuresGap = 600 * time.Millisecond
	// A moving run waits so many times the cost of a measurement before the next.
	measuresIdleFactor = 7
	// A measurement that took longer than this for each site was held up, not costly.
	maxCostPerSite = 250 * time.Nanosecond
	// dragRest is how long the timeline must stand still before its drag counts as over.
	dragRest = 100 * time.Millisecond
	// staleLabel is the age at which a label is no longer worth holding on to.
	staleLabel = time.Second

	maxRadialPoints = 256
	maxDiameters    = 500
	spectrumDecades = 4
	// spectrumShades is few enough that the picture compresses well.
	spectrumShades = 32
)

// timing is the lesser of a task's last two timings, so that one pause of the machine does not count.
type timing [2]time.Duration

func (e *timing) add(took time.Duration) { e[0], e[1] = e[1], took }
func (e *timing) value() time.Duration   { return min(e[0], e[1]) }

// measurer measures a run, on a goroutine of its own: a large lattice takes far
// longer to analyse than a control may wait.
type measurer struct {
	outdated bool
	busy     bool
	done     chan time.Duration // the cost of the measurement under way
	cost     timing
	gap      time.Duration
	sought   time.Time // when the run last jumped along its timeline

	// As of the last measurement.
	at         time.Time
	epoch      int64
	steps      int64
	builds     int64
	tally      sim.Tally
	acceptance *wire.Acceptance
	smoother   measure.Smoother
}

// due is the time of the next measurement. A run whose timeline is being dragged counts as moving.
func (g *measurer) due(moving bool) time.Time {
	whileMoving := g.at.Add(max(g.gap, (1+measuresIdleFactor)*g.cost.value()))
	atRest := latest(g.at.Add(max(measuresGap/2, 2*g.cost.value())), g.sought.Add(dragRest))
	if moving || whileMoving.Before(atRest) {
		return whileMoving
	}
	return atRest
}

func (r *liveRun) measured(cost time.Duration) {
	g := &r.measurer
	g.cost.add(min(cost, maxCostPerSite*time.Duration(r.sim.params.Sites())))
	g.busy, g.gap = false, measuresGap
	if r.underLoad() {
		g.gap = loadedMeasuresGap
	}
}

// measure reads the run now, and publishes the analysis when it is ready.
func (r *liveRun) measure(moving bool) {
	g, s, now := &r.measurer, r.sim, time.Now()
	s.build()
	sites, tally := float64(s.params.Sites()), s.run.Tally()
	m := wire.Measures{
		Seq: r.seq, Epoch: s.epoch, Steps: s.run.Steps(), Sweeps: float64(s.run.Steps()) / sites,
		Energy: s.run.Energy(), Coarse: s.params.Method == sim.CGMC, Coverage: s.run.Coverage(),
	}
	if g.epoch != s.epoch || !moving || now.Sub(g.at) > staleLabel {
		g.smoother.Reset()
	}
	if g.epoch == s.epoch && moving {
		m.Pace = wire.Rounded(float64(m.Steps-g.steps) / sites / max(now.Sub(g.at).Seconds(), 1e-3))
	}
	if g.builds != s.builds {
		g.tally, g.acceptance = sim.Tally{}, nil
	}
	if recent := tally.Since(g.tally); recent.Steps > 0 {
		g.acceptance = acceptanceOf(recent)
	}
	m.Acceptance = g.acceptance
	g.at, g.epoch, g.steps, g.builds, g.tally = now, s.epoch, m.Steps, s.builds, tally
	g.outdated, g.busy = false, true

	state, twin, advice := s.run.State(), s.state(true), s.advise()
	r.hub.workers.Go(func() {
		defer r.recoverPanic()
		defer r.account.Start()()
		fillIn(&m, g.smoother.Steady(measure.AnalyseState(state)), state.Lattice.Size)
		m.Twin = measureTwin(twin)
		// Linear theory knows nothing of domains that were drawn, or that outlast the settings that grew them.
		if advice != nil && (advice.Cause == causeNoTwin || m.Pattern == nil || *m.Pattern == string(measure.Disordered)) {
			m.Advice = advice
		}
		r.feed.publish(topicMeasures, m.Encode())
		g.done <- time.Since(now)
	})
}

func measureTwin(state *sim.State) *wire.Twin {
	if state == nil {
		return nil
	}
	a := measure.Analyse(state.Lattice, measure.Resolution(state.Params))
	return &wire.Twin{
		Coverage: state.Lattice.Coverage(), Pattern: string(a.Pattern), Wavelength: a.Wavelength,
		Structure: radialOf(a.Structure.Radial, waveUnit(state.Lattice.Size)),
	}
}

// waveUnit is the least wave number that fits in a box, in radians a site.
func waveUnit(size int) float64 { return 2 * math.Pi / float64(size) }

func acceptanceOf(tally sim.Tally) *wire.Acceptance {
	a := &wire.Acceptance{Steps: tally.Steps, Overall: float64(tally.Applied) / float64(tally.Steps)}
	for _, stage := range tally.Stages {
		a.Stages = append(a.Stages, wire.Stage{Cell: stage.Cell, Reached: stage.Reached, Passed: stage.Passed})
	}
	return a
}

func fillIn(m *wire.Measures, a measure.Analysis, size int) {
	unit := waveUnit(size)
	m.Wavelength, m.Measurements = a.Wavelength, a.Measurements
	m.Structure = radialOf(a.Structure.Radial, unit)
	if a.Pattern != "" {
		m.Pattern = new(string(a.Pattern))
	}
	if len(a.Structure.Central) > 0 {
		m.Spectrum = spectrumOf(a.Structure, unit)
	}
	if d := a.Discs; d != nil {
		m.Discs = &wire.Discs{Count: d.Count, MeanDiameter: d.Mean, StdDiameter: d.Std}
		sorted := slices.Sorted(slices.Values(d.Diameters))
		m.Discs.Diameters = make([]wire.Rounded, min(len(sorted), maxDiameters))
		for i := range m.Discs.Diameters {
			m.Discs.Diameters[i] = wire.Rounded(sorted[(2*i+1)*len(sorted)/(2*len(m.Discs.Diameters))])
		}
	}
}

// radialOf leaves out k = 0. Past the first rings, where patterns have their
// peak, it averages over ever wider bins, so that any size gives few points.
func radialOf(rings []float64, unit float64) wire.Structure {
	radial := wire.Structure{K: []wire.Rounded{}, S: []wire.Rounded{}}
	for first := 1; first < len(rings); {
		bin := rings[first:min(len(rings), first+1+first/(maxRadialPoints/8))]
		var sum float64
		for _, s := range bin {
			sum += s
		}
		radial.K = append(radial.K, wire.Rounded(unit*(float64(first)+float64(len(bin)-1)/2)))
		radial.S = append(radial.S, wire.Rounded(sum/float64(len(bin))))
		first += len(bin)
	}
	return radial
}

func spectrumOf(s measure.Structure, unit float64) *wire.Spectrum {
	top := slices.Max(s.Central)
	if top <= 0 {
		top = 1 // an empty or full lattice
	}
	spectrum := &wire.Spectrum{
		Side: s.Side, KMax: unit * float64(s.Side/2*s.Stride),
		Min: top * math.Pow10(-spectrumDecades), Max: top, Shades: make([]byte, len(s.Central)),
	}
	for i, value := range s.Central {
		level := max(0, 1+math.Log10(value/top)/spectrumDecades)
		spectrum.Shades[i] = byte(math.Round(level*(spectrumShades-1)) * 255 / (spectrumShades - 1))
	}
	return spectrum
}
