package live

import (
	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim"
)

// overheadPerSite and overhead are the bytes that a live run takes beyond the
// sampler's: copies for frames, the analysis, and what undo keeps.
const (
	overheadPerSite = 32
	overhead        = 2 * undoBytes
)

// resolve applies the values that are valid and within the limits to the run's
// parameters, and reserves memory for the result.
func (s *simulation) resolve(values settings.Values) (sim.Params, settings.Report) {
	return settings.Resolver{Limits: s.limits, Reserve: s.reserve}.Params(s.params, values)
}

// reserve checks p against the limits, and sets aside the memory for it.
func (s *simulation) reserve(p sim.Params) error {
	if err := s.limits.Check(p); err != nil {
		return err
	}
	return s.memory.Resize(p.Cost().Bytes + overheadPerSite*int64(p.Sites()) + overhead)
}
