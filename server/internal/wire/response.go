package wire

import "strconv"

// The server's messages. web/src/net/types.ts explains each field.

// Rounded is a number for a plot, written with four significant digits.
type Rounded float64

// MarshalJSON implements json.Marshaler.
func (r Rounded) MarshalJSON() ([]byte, error) {
	return strconv.AppendFloat(nil, float64(r), 'g', 4, 64), nil
}

// Refusal is one thing that a request asked for and did not get.
type Refusal struct {
	Name    string `json:"name"`
	Message string `json:"message"`
}

// Refusals puts errors into words. It is never nil, so JSON has a list.
func Refusals(errs ...error) []Refusal {
	refusals := []Refusal{}
	for _, err := range errs {
		if err != nil {
			known := AsError(err)
			refusals = append(refusals, Refusal{known.Name, known.Message})
		}
	}
	return refusals
}

// Welcome answers a hello.
type Welcome struct {
	Key       string    `json:"key,omitempty"`
	Restored  bool      `json:"restored"`
	Copied    bool      `json:"copied,omitempty"`
	MaxUpload int64     `json:"maxUpload"`
	Refusals  []Refusal `json:"refusals"`
	Notes     []string  `json:"notes,omitempty"`
}

// Reply answers a command.
type Reply struct {
	Seq      int64     `json:"seq"`
	Refusals []Refusal `json:"refusals"`
	Notes    []string  `json:"notes,omitempty"`
	// Picture is "exact" or "fitted" after the upload of a picture that gave a square lattice.
	Picture string `json:"picture,omitempty"`
}

// State is a run's settings.
type State struct {
	Seq          int64             `json:"seq"`
	Epoch        int64             `json:"epoch"`
	Continues    Moment            `json:"continues,omitzero"`
	Values       map[string]string `json:"values"`
	Resolved     map[string]string `json:"resolved"`
	Link         map[string]string `json:"link"`
	Method       string            `json:"method"`
	Exact        bool              `json:"exact"`
	Reproducible bool              `json:"reproducible"`
	Playing      bool              `json:"playing"`
	Speed        float64           `json:"speed"`
	Anneal       *Anneal           `json:"anneal"`
	Undo         string            `json:"undo"`
	Redo         string            `json:"redo"`
	Twin         bool              `json:"twin"`
	Overloaded   bool              `json:"overloaded"`
	Curve        Curve             `json:"curve"`
	Theory       Theory            `json:"theory"`
	MaxSize      int               `json:"maxSize"`
	Move         *Move             `json:"move,omitempty"`
	Rewound      *Rewound          `json:"rewound,omitempty"`
}

// Move is the proposal of a run's last step, as the sampler judged it.
type Move struct {
	Steps   int64       `json:"steps"`
	Skipped int64       `json:"skipped"`
	From    int         `json:"from"`
	To      int         `json:"to"`
	Cells   []int       `json:"cells"`
	Tests   []StageTest `json:"tests"`
	Made    bool        `json:"made"`
}

// StageTest is one level's part in a [Move].
type StageTest struct {
	EnergyChange float64 `json:"energyChange"`
	Probability  float64 `json:"probability"`
	Random       float64 `json:"random"`
}

// Rewound is the timeline of a run that stands at one of its earlier points.
type Rewound struct {
	Steps []int64 `json:"steps"`
	At    int     `json:"at"`
}

// Moment is a point in the time of an earlier epoch.
type Moment struct {
	Epoch int64 `json:"epoch"`
	Steps int64 `json:"steps"`
}

// Curve is J against r.
type Curve struct {
	R []Rounded `json:"r"`
	J []Rounded `json:"j"`
}

// Theory is the maximum of the potential's Fourier transform.
type Theory struct {
	Wavelength *float64 `json:"wavelength"`
	Height     float64  `json:"height"`
}

// Measures is what a lattice looks like, and how the sampler fares.
type Measures struct {
	Seq        int64       `json:"seq"` // the last command that was carried out before measuring
	Epoch      int64       `json:"epoch"`
	Steps      int64       `json:"steps"`
	Sweeps     float64     `json:"sweeps"`
	Pace       Rounded     `json:"pace"`
	Energy     float64     `json:"energy"`
	Coarse     bool        `json:"coarse"`
	Coverage   float64     `json:"coverage"`
	Pattern    *string     `json:"pattern"`
	Wavelength *float64    `json:"wavelength"`
	Structure  Structure   `json:"structure"`
	Spectrum   *Spectrum   `json:"spectrum"`
	Discs      *Discs      `json:"discs"`
	Acceptance *Acceptance `json:"acceptance"`
	Twin       *Twin       `json:"twin"`
	Advice     *Advice     `json:"advice"`

	Measurements map[string]*float64 `json:"measurements"`
}

// Encode makes the message. The lists are long, so they go compressed.
func (m Measures) Encode() Message {
	return Encode("measures", struct{}{}, compress(mustMarshal(m)))
}

// Twin is what the twin's lattice looks like.
type Twin struct {
	Coverage   float64  `json:"coverage"`
	Pattern    string   `json:"pattern"`
	Wavelength *float64 `json:"wavelength"`
	// Structure is that of the twin's reconstruction, as a CGMC run's own is.
	Structure Structure `json:"structure"`
}

// Advice says why there is nothing to see, and offers values that mend it.
type Advice struct {
	Cause   string            `json:"cause"`
	Message string            `json:"message"`
	Offer   string            `json:"offer"`
	Values  map[string]string `json:"values"`
}

// Structure is the radial S(k).
type Structure struct {
	K []Rounded `json:"k"`
	S []Rounded `json:"s"`
}

// Spectrum is a picture of S(kx, ky).
type Spectrum struct {
	Side   int     `json:"side"`
	KMax   float64 `json:"kMax"`
	Min    float64 `json:"min"`
	Max    float64 `json:"max"`
	Shades []byte  `json:"shades"`
}

// Discs describes the islands or holes.
type Discs struct {
	Count        int       `json:"count"`
	MeanDiameter float64   `json:"meanDiameter"`
	StdDiameter  float64   `json:"stdDiameter"`
	Diameters    []Rounded `json:"diameters"`
}

// Acceptance counts what became of the latest proposals.
type Acceptance struct {
	Steps   int64   `json:"steps"`
	Overall float64 `json:"overall"`
	Stages  []Stage `json:"stages"`
}

// Stage is one level's part in [Acceptance].
type Stage struct {
	Cell    int   `json:"cell"`
	Reached int64 `json:"reached"`
	Passed  int64 `json:"passed"`
}

// Result is a job's partial or final result.
type Result struct {
	Result any `json:"result"`
}
