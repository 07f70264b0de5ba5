package live

import "github.com/nanopattern/nanopattern/server/internal/limit"

// What is ended here comes back by itself: its page keeps the last frame, and
// joins again with it when it is next shown.

// evict ends one run that nobody watches, and reports whether there was any. It
// spares the run that holds asker, which may be nil. Hub.mu must be held.
func (h *Hub) evict(asker *limit.Share) bool {
	r := h.longestUnwatched(func(r *liveRun) bool { return r.memory != asker && r.isAbandoned() })
	if r == nil {
		r = h.longestUnwatched(func(r *liveRun) bool { return r.memory != asker && r.room == nil })
	}
	if r != nil {
		h.remove(r, errExpired)
	}
	return r != nil
}

// isAbandoned reports whether a run has neither a page nor a student.
func (r *liveRun) isAbandoned() bool {
	viewers, _ := r.countViewers()
	return viewers == 0
}

func (h *Hub) longestUnwatched(qualifies func(*liveRun) bool) (oldest *liveRun) {
	for _, r := range h.runs {
		if !r.unwatchedSince.IsZero() && (oldest == nil || r.unwatchedSince.Before(oldest.unwatchedSince)) && qualifies(r) {
			oldest = r
		}
	}
	return oldest
}

// EvictViewer ends the view of one hidden page, to free its socket, and reports
// whether there was any. Owners go before followers, and presenters stay.
func (h *Hub) EvictViewer() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	r := h.longestUnwatched(func(r *liveRun) bool { return r.room == nil && !r.isAbandoned() })
	if r != nil && r.feed.endHiddenViewer(errHidden) {
		return true
	}
	for _, rm := range h.rooms {
		if rm.feed.endHiddenViewer(errHidden) || rm.noLattice.endHiddenViewer(errHidden) {
			return true
		}
	}
	return false
}
