package live

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/nanopattern/nanopattern/server/internal/wire"
	"github.com/nanopattern/nanopattern/sim"
)

// overheadPerSite and overhead are the bytes that a live run takes beyond the
// sampler's: copies for frames, the analysis, and what undo keeps.
const (
	overheadPerSite = 32
	overhead        = 2 * undoBytes
)

// costly lists the parameters that can take a run past a limit, the likeliest first.
var costly = []string{
	"size", "dim", "cutoff", "table", "potential", "rr", "ra", "correction-cutoff", "split",
	"levels", "q", "method", "strategy", "energy", "preset",
}

// resolve applies as many of the values as are valid and within the limits,
// and names the rest. It reserves memory for the result.
func (s *simulation) resolve(values map[string]string) (sim.Params, []error) {
	values = lowerKeys(values)
	var refusals []error
	for {
		p, faults := s.with(values)
		excess := s.reserve(p)
		if excess == nil {
			return p, append(refusals, faults...)
		}
		suspects := slices.DeleteFunc(slices.Clone(costly), func(name string) bool { _, given := values[name]; return !given })
		if len(suspects) == 0 {
			return s.params, append(refusals, excess)
		}
		culprit := suspects[max(0, slices.IndexFunc(suspects, func(name string) bool {
			rest := maps.Clone(values)
			delete(rest, name)
			p, _ := s.with(rest)
			return s.limits.Check(p) == nil
		}))]
		refusal := *wire.AsError(excess)
		refusal.Name = culprit
		refusals = append(refusals, &refusal)
		delete(values, culprit)
	}
}

func lowerKeys(values map[string]string) map[string]string {
	lower := make(map[string]string, len(values))
	for name, text := range values {
		lower[strings.ToLower(name)] = text
	}
	return lower
}

// with applies the valid values. Cell sides chosen earlier go back to automatic
// if they stand in the way of a new size.
func (s *simulation) with(values map[string]string) (sim.Params, []error) {
	p, faults := s.params.WithValid(values)
	if slices.ContainsFunc(faults, func(fault *sim.ParamError) bool { return fault.Name == "size" }) {
		if freed, rest := withAutomaticSides(s.params).WithValid(values); freed.Size != p.Size {
			p, faults = freed, rest
		}
	}
	errs := make([]error, len(faults))
	for i, fault := range faults {
		errs[i] = fault
		if fault.Name == "size" {
			errs[i] = cmp.Or(s.oversize(p, values["size"]), errs[i])
		}
	}
	return p, errs
}

// oversize refuses a size beyond this server's limit, which is the one worth
// naming when the sampler's own, higher limit is passed too.
func (s *simulation) oversize(p sim.Params, text string) error {
	size, err := sim.ParseNumber(text)
	if err != nil || size < 0 || size > math.MaxInt32 {
		return nil //nolint:nilerr // The parameter's own message explains these.
	}
	if p.Size = int(size); p.Sites() <= s.limits.Sites() {
		return nil
	}
	return s.limits.Check(p)
}

func withAutomaticSides(p sim.Params) sim.Params {
	p.Q, p.Levels, p.MoveCell = 0, nil, 0
	return p
}

// reserve checks p against the limits, and sets aside the memory for it.
func (s *simulation) reserve(p sim.Params) error {
	if err := s.limits.Check(p); err != nil {
		return err
	}
	return s.memory.Resize(p.Cost().Bytes + overheadPerSite*int64(p.Sites()) + overhead)
}
