package live

import (
	"github.com/nanopattern/nanopattern/server/internal/settings"
	"github.com/nanopattern/nanopattern/sim"
)

// overheadPerSite and overhead are the bytes that a live run takes beyond the
// sampler's: copies for frames, the analysis, and what undo and redo keep.
const (
	overheadPerSite = 32
	overhead        = 2 * undoBytes
)

// resolve applies the values that are valid and within the limits to the run's
// parameters, and reserves memory for the result.
func (s *simulation) resolve(values settings.Values) (sim.Params, settings.Report) {
	return settings.Resolver{Limits: s.limits, Reserve: s.reserve}.Params(s.params, values)
}

// reserve checks p and its twin against the limits, and sets aside the memory for them.
func (s *simulation) reserve(p sim.Params) error {
	runs := []sim.Params{p}
	if s.needsTwin(p) {
		runs = append(runs, twinParams(p))
	}
	bytes := int64(overhead + timelineBytes(p))
	for _, run := range runs {
		if err := s.limits.Check(run); err != nil {
			return err
		}
		bytes += run.Cost().Bytes + overheadPerSite*int64(run.Sites())
	}
	return s.memory.Resize(bytes)
}
