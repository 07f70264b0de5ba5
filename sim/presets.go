package sim

// Preset is a named set of values that replace the defaults.
type Preset struct {
	Name, Label, Help string
	Values            map[string]string
}

// Presets lists the values of the parameter "preset".
func Presets() []Preset {
	return []Preset{
		{"stripes", "Stripes", "Half coverage: a labyrinth of stripes.", map[string]string{}},
		{"discs", "Discs", "Low coverage: islands of particles.", map[string]string{"coverage": "0.25", "beta": "0.3"}},
		{
			"inverted-discs", "Inverted discs", "High coverage: holes in a full layer.",
			map[string]string{"coverage": "0.9", "beta": "0.6"},
		},
		{"disordered", "Disordered", "Too hot for any pattern.", map[string]string{"beta": "0.07"}},
		{
			"separated", "Separated", "Without repulsion, domains grow until one is left.",
			map[string]string{"chi": "0", "beta": "0.1", "dynamics": "global", "method": "mh"},
		},
		{
			"ising-cw", "Ising and Curie–Weiss", "The paper's first benchmark: neighbours and a mean field.",
			map[string]string{
				"potential": "ising-cw", "k": "1", "j0": "5", "size": "64", "q": "4",
				"beta": "1", "dynamics": "flip", "field": "4.5", "strategy": "splitting",
			},
		},
		{
			"kac", "Kac ring", "The paper's second benchmark: a slowly decaying attraction on a ring.",
			map[string]string{
				"potential": "kac", "j0": "6", "dim": "1", "size": "512",
				"beta": "1", "dynamics": "flip", "field": "3", "strategy": "approximate",
			},
		},
	}
}
