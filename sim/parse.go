package sim

import (
	"maps"
	"slices"
	"strings"
)

// Default returns the default parameters, with seed 0.
func Default() Params {
	var p Params
	for _, s := range specs {
		if s.Name != "seed" {
			_ = s.set(&p, s.Default) // a test shows that the table's own values are valid
		}
	}
	return p
}

// Parse applies values to the defaults, as [Params.With] does. The seed is
// random unless values has one.
func Parse(values map[string]string) (Params, error) {
	p := Default()
	p.Seed = RandomSeed()
	return p.With(values)
}

// With returns p changed by values, which maps names of parameters to text. A
// "preset" comes first and replaces all but the seed. The error is a [*ParamError].
func (p Params) With(values map[string]string) (Params, error) {
	changed, faults := p.WithValid(values)
	if len(faults) > 0 {
		return p, faults[0]
	}
	return changed, nil
}

// WithValid is like [Params.With], but applies the values that it can and names
// the rest. If p is valid, so is the result.
func (p Params) WithValid(values map[string]string) (Params, []*ParamError) {
	values, faults := knownValues(values)
	if name, ok := values["preset"]; ok {
		var fault *ParamError
		sizeSpec, _ := findSpec(specs, "size")
		if p, fault = p.withPreset(name); fault != nil {
			faults = append(faults, fault)
		} else if size, err := sizeSpec.Number(values["size"]); err == nil && p.Q > 0 && int(size)%p.Q != 0 {
			p.Q = 0 // the preset's q gives way to the size that was asked for
		}
	}
	// Each round drops one value at fault and starts again without it.
	for {
		changed, fault := p.withValues(values)
		if fault == nil {
			return changed, faults
		}
		culprit := slices.IndexFunc(fault.involves, func(name string) bool { _, ok := values[name]; return ok })
		if culprit < 0 {
			return p, append(faults, fault)
		}
		fault.Name = fault.involves[culprit]
		faults = append(faults, fault)
		delete(values, fault.Name)
	}
}

// knownValues copies values in lower case, leaving out unknown names.
func knownValues(values map[string]string) (known map[string]string, faults []*ParamError) {
	names := []string{"preset"}
	for _, s := range specs {
		names = append(names, s.Name)
	}
	known = make(map[string]string, len(values))
	for _, given := range slices.Sorted(maps.Keys(values)) {
		if name := strings.ToLower(given); slices.Contains(names, name) {
			known[name] = strings.ToLower(strings.TrimSpace(values[given]))
		} else {
			faults = append(faults, refuse([]string{given}, "%s is not a parameter%s; the parameters are %s",
				quote(given), suggest(name, names), strings.Join(names, ", ")))
		}
	}
	return known, faults
}

func (p Params) withPreset(name string) (Params, *ParamError) {
	var names []string
	for _, preset := range Presets() {
		if sameWord(name, preset.Name) || sameWord(name, preset.Label) {
			base := Default()
			base.Seed = p.Seed
			return base.withValues(preset.Values)
		}
		names = append(names, preset.Name)
	}
	return p, refuse([]string{"preset"}, "preset must be one of %s, not %s%s",
		strings.Join(names, ", "), quote(name), suggest(name, names))
}

func (p Params) withValues(values map[string]string) (Params, *ParamError) {
	p = p.clone()
	for _, s := range specs {
		if text, ok := values[s.Name]; ok {
			if err := s.set(&p, text); err != nil {
				return p, s.refuse(text, err)
			}
		}
	}
	if _, _, isSquare := cutSquare(values["size"]); isSquare && p.Dim != 2 {
		if _, chosen := values["dim"]; chosen {
			return p, refuse([]string{"size"}, "size must be one number for a ring, not %s", quote(values["size"]))
		}
		p.Dim = 2
	}
	return p, p.fault()
}

// set stores text in the parameter, and checks it by itself.
func (s Spec) set(p *Params, text string) error {
	v := s.bind(p)
	switch {
	case s.Auto != "" && slices.Contains([]string{auto, "automatic", "none", ""}, text):
		return v.set(s, "0")
	case s.Name == "seed" && text == "random":
		p.Seed = RandomSeed()
		return nil
	}
	if err := v.set(s, text); err != nil {
		return err
	}
	return v.check(s)
}

// text is the parameter's value in p.
func (s Spec) text(p Params) string {
	text := s.bind(&p).String()
	if s.Auto != "" && text == "0" {
		return auto
	}
	return text
}

// Values returns every parameter as text that [Params.With] reads back.
func (p Params) Values() map[string]string {
	values := make(map[string]string, len(specs))
	for _, s := range specs {
		values[s.Name] = s.text(p)
	}
	return values
}

// Changed returns the seed and the values that apply and are not the default:
// the shortest way to ask [Parse] for the same run.
func (p Params) Changed() map[string]string {
	values := map[string]string{}
	for _, s := range specs {
		// The field moves nothing when coverage is conserved, but is still part of the energy.
		if text := s.text(p); text != s.Default && (s.Applies(p) || s.Name == "field") {
			values[s.Name] = text
		}
	}
	return values
}
