package limit

import (
	"sync"

	"github.com/nanopattern/nanopattern/server/internal/wire"
)

// Budget is the memory that runs, studies and uploads share.
type Budget struct {
	total int64
	// reclaim frees something that nobody is using, other than the share that asks, and reports whether there was any.
	reclaim func(asker *Share) bool

	mu   sync.Mutex
	used int64
}

// NewBudget makes a budget. It calls reclaim, with no lock held, before it refuses.
func NewBudget(total int64, reclaim func(asker *Share) bool) *Budget {
	return &Budget{total: total, reclaim: reclaim}
}

// Used is the number of bytes spoken for.
func (b *Budget) Used() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.used
}

// Share is one holder's part of a budget.
type Share struct {
	budget   *Budget
	bytes    int64
	released bool
}

// NewShare starts a share at zero bytes.
func (b *Budget) NewShare() *Share { return &Share{budget: b} }

// Resize sets the share to so many bytes, or refuses and leaves it as it was.
func (s *Share) Resize(bytes int64) error {
	if total := s.budget.total; bytes > total {
		return wire.Errorf(wire.Invalid, "this needs %s of memory, and this server allows %s in all (--max-memory)", Bytes(bytes), Bytes(total))
	}
	for !s.tryResize(bytes) {
		if !s.budget.reclaim(s) {
			return wire.Errorf(wire.Busy, "the server has too little memory left for this, which needs %s (--max-memory); try a smaller size, or later", Bytes(bytes))
		}
	}
	return nil
}

func (s *Share) tryResize(bytes int64) bool {
	b := s.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	if s.released {
		return true // its holder is on the way out
	}
	if b.used-s.bytes+bytes > b.total {
		return false
	}
	b.used += bytes - s.bytes
	s.bytes = bytes
	return true
}

// Release gives the share back for good. Any goroutine may call it, any number of times.
func (s *Share) Release() {
	s.budget.mu.Lock()
	defer s.budget.mu.Unlock()
	s.budget.used -= s.bytes
	s.bytes, s.released = 0, true
}
