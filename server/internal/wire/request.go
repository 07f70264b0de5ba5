package wire

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"
)

// Speeds, in sweeps a second.
const (
	FlatOut      = 0
	DefaultSpeed = 10
	minSpeed     = 0.01
	maxSpeed     = 10000
)

const (
	maxCount       = 1<<53 - 1 // the largest that a browser holds exactly
	maxSweeps      = 1e6
	maxValues      = 64
	maxCoordinate  = 1 << 18
	maxRadius      = 1 << 12
	maxBrushPoints = 256
	maxFileName    = 255
)

// Request is any message from a page. Its Type says which fields count.
type Request struct {
	Type    string `json:"type"`
	Seq     int64  `json:"seq"`
	Version int    `json:"version"`
	Hidden  bool   `json:"hidden"`
	// Parts asks for long messages in parts.
	Parts bool `json:"parts"`
	// Shared says that another open page may hold Key, as when a tab is duplicated.
	Shared bool `json:"shared"`
	// Epoch is that of the frame from which a lost run is made again.
	Epoch int64 `json:"epoch"`
	// Unanswered is the command that was sent before the connection broke, and will be sent again.
	Unanswered int64 `json:"unanswered"`

	Key    string `json:"key"`
	Room   string `json:"room"`
	Secret string `json:"secret"`
	Paused bool   `json:"paused"`
	Steps  int64  `json:"steps"`

	Twin      bool `json:"twin"`
	ShowsTwin bool `json:"showsTwin"`
	// Edit names a change of settings for undo. Commands in a row with the same name are one step.
	Edit    *int64 `json:"edit"`
	Balance bool   `json:"balance"`

	Values map[string]string `json:"values"`
	Start  string            `json:"start"`
	Sweeps float64           `json:"sweeps"`
	Speed  float64           `json:"speed"`
	Anneal *Anneal           `json:"anneal"`

	Until    string  `json:"until"`
	Position float64 `json:"position"`

	Stroke int64     `json:"stroke"`
	Add    bool      `json:"add"`
	Radius float64   `json:"radius"`
	Points []float64 `json:"points"`

	Kind    string          `json:"kind"`
	Name    string          `json:"name"`
	Options json.RawMessage `json:"options"`

	RoomRequest

	Payload []byte `json:"-"`
}

// Anneal is a linear ramp of beta.
type Anneal struct {
	From    float64 `json:"from"`
	To      float64 `json:"to"`
	Seconds float64 `json:"seconds"`
}

// shape lists the keys that a type of request must have, and those it may.
type shape struct{ required, optional string }

var shapes = map[string]shape{
	"hello":   {"version", "hidden parts shared epoch room key seq unanswered secret values paused speed steps twin showsTwin page student alone"},
	"start":   {"version name options", "parts"},
	"ack":     {},
	"beat":    {},
	"view":    {"hidden", ""},
	"set":     {"seq values", "edit balance"},
	"reset":   {"seq", "values start"},
	"play":    {"seq", "sweeps"},
	"pause":   {"seq", ""},
	"step":    {"seq sweeps", ""},
	"speed":   {"seq speed", ""},
	"anneal":  {"seq anneal", "edit"},
	"brush":   {"seq stroke add radius points", ""},
	"move":    {"seq until", ""},
	"seek":    {"seq position", ""},
	"undo":    {"seq", ""},
	"redo":    {"seq", ""},
	"twin":    {"seq twin", ""},
	"upload":  {"seq kind name", ""},
	"export":  {"seq", "twin"},
	"present": {"seq secret", ""},
	"show":    {"part", ""},
	"recall":  {"seq", ""},
	"poll":    {"seq id question choices phase", "ballots"},
	"vote":    {"seq id choice", ""},
	"deal":    {"seq id", "values coverages betas done"},
	"submit":  {"seq", ""},
}

// Decode reads and checks a request. Even with an error, Seq is set if it can
// be read, so that the refusal can be a reply.
func Decode(m Message) (Request, error) {
	// A large room sends many thousands of these a second.
	if string(m.Data) == `{"type":"ack"}` {
		return Request{Type: "ack"}, nil
	}
	header, payload := m.Split()
	request := Request{Speed: DefaultSpeed, Start: "random", Payload: payload}
	var fields map[string]any
	// Strict goes on past a wrong type or key, and so still fills in Seq.
	if err := cmp.Or(Strict(header, &request), Strict(header, &fields)); err != nil {
		return request, err
	}
	return request, cmp.Or(request.checkShape(fields), request.checkRanges())
}

func (r Request) checkShape(fields map[string]any) error {
	shape, ok := shapes[r.Type]
	if !ok {
		return oneOf("type", r.Type, slices.Sorted(maps.Keys(shapes))...)
	}
	for key := range strings.FieldsSeq(shape.required) {
		if _, ok := fields[key]; !ok {
			return Errorf(Invalid, "%s needs %s", r.Type, key)
		}
	}
	allowed := strings.Fields("type " + shape.required + " " + shape.optional)
	for _, key := range slices.Sorted(maps.Keys(fields)) {
		if !slices.Contains(allowed, key) {
			return Errorf(Invalid, "%s takes %s, not %.40q", r.Type, strings.Join(allowed, ", "), key)
		}
		// A browser writes NaN and infinity as null, which Go would read as zero.
		nullable := key == "options" || key == "anneal" && fields[key] == nil
		if !nullable && hasNull(fields[key]) {
			return Errorf(Invalid, "%s must not hold null, NaN or infinity", key)
		}
	}
	if ramp, _ := fields["anneal"].(map[string]any); ramp != nil && len(ramp) != 3 {
		return Errorf(Invalid, "anneal needs from, to and seconds")
	}
	if len(r.Payload) > 0 && r.Type != "hello" && r.Type != "upload" && r.Type != "start" && r.Type != "show" {
		return Errorf(Invalid, "%s takes no payload", r.Type)
	}
	return nil
}

func hasNull(value any) bool {
	switch value := value.(type) {
	case []any:
		return slices.ContainsFunc(value, hasNull)
	case map[string]any:
		return slices.ContainsFunc(slices.Collect(maps.Values(value)), hasNull)
	}
	return value == nil
}

func (r Request) checkRanges() error {
	checks := []error{
		within("seq", r.Seq, 0, maxCount),
		within("steps", r.Steps, 0, maxCount),
		within("epoch", r.Epoch, 0, maxCount),
		within("sweeps", r.Sweeps, 0, maxSweeps),
		within("the number of values", len(r.Values), 0, maxValues),
		within("the length of name", len(r.Name), 0, maxFileName),
		oneOf("start", r.Start, "random", "disc", "stripes"),
		r.checkRoom(),
	}
	if r.Speed != FlatOut {
		checks = append(checks, within("speed, unless 0 for flat out,", r.Speed, minSpeed, maxSpeed))
	}
	if r.Secret != "" {
		checks = append(checks, within("the length of secret", len(r.Secret), 32, 128))
	}
	if r.Anneal != nil {
		checks = append(checks, within("seconds", r.Anneal.Seconds, 0.1, 86400))
	}
	switch r.Type {
	case "hello", "start":
		if r.Version != Version {
			return Errorf(Invalid, "This page speaks version %d of the protocol, and the server %d. Reload the page.", r.Version, Version)
		}
	case "upload":
		checks = append(checks, oneOf("kind", r.Kind, "lattice", "potential", "any"))
	case "move":
		checks = append(checks, oneOf("until", r.Until, "proposed", "fine", "made"))
	case "seek":
		checks = append(checks, within("position", r.Position, 0, 1))
	case "brush":
		checks = append(checks, r.checkBrush())
	}
	return cmp.Or(checks...)
}

func (r Request) checkBrush() error {
	if n := len(r.Points); n == 0 || n%2 != 0 || n > 2*maxBrushPoints {
		return Errorf(Invalid, "points must be 1 to %d pairs of x and y", maxBrushPoints)
	}
	return cmp.Or(
		within("radius", r.Radius, 0, maxRadius),
		within("each of points", slices.Min(r.Points), -maxCoordinate, maxCoordinate),
		within("each of points", slices.Max(r.Points), -maxCoordinate, maxCoordinate),
	)
}

func within[T int | int64 | float64](name string, value, low, high T) error {
	if value < low || value > high {
		return Errorf(Invalid, "%s must be from %v to %v, not %v", name, low, high, value)
	}
	return nil
}

func oneOf(name, value string, allowed ...string) error {
	if !slices.Contains(allowed, value) {
		return Errorf(Invalid, "%s must be one of %s, not %.40q", name, strings.Join(allowed, ", "), value)
	}
	return nil
}
