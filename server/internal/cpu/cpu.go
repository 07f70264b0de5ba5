// Package cpu shares the cores among runs and studies. Work is done in short
// turns, and the next turn goes to whoever has lately had the least time.
package cpu

import (
	"cmp"
	"slices"
	"sync"
	"time"
)

// maxCredit is how far an idle account's used time may fall behind virtualTime. It lets
// a light user go ahead of the heavy ones without ever starving them.
const maxCredit = 20 * time.Millisecond

// Pool hands out turns on a fixed number of cores.
type Pool struct {
	mu      sync.Mutex
	free    int
	waiting []*Turn
	// unqueued counts the tasks that are running without a turn.
	unqueued int
	// virtualTime is the most time used by any account when it was given a turn.
	virtualTime time.Duration
}

// NewPool makes a pool that grants one turn for each core at a time.
func NewPool(cores int) *Pool { return &Pool{free: cores} }

// Borrow takes up to so many cores that nobody is using or waiting for, and does not wait.
// They are free of charge, and must be given back within a turn's time.
func (p *Pool) Borrow(most int) (cores int, giveBack func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	cores = max(0, min(most, p.free-p.unqueued))
	p.free -= cores
	return cores, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.free += cores
		p.grant()
	}
}

// Account is one user of the pool: a run, or a study with all its workers.
type Account struct {
	pool *Pool
	used time.Duration
}

// NewAccount opens an account, which needs no closing.
func (p *Pool) NewAccount() *Account { return &Account{pool: p} }

// Turn is a place in the queue, and then the use of a core.
type Turn struct {
	account *Account
	granted chan struct{}
	began   time.Time
}

// Request joins the queue. The turn must be released once, granted or not.
func (a *Account) Request() *Turn {
	p, turn := a.pool, &Turn{account: a, granted: make(chan struct{})}
	p.mu.Lock()
	defer p.mu.Unlock()
	a.spend(0)
	p.waiting = append(p.waiting, turn)
	p.grant()
	return turn
}

// Charge counts work that could not wait for a turn.
func (a *Account) Charge(spent time.Duration) {
	a.pool.mu.Lock()
	defer a.pool.mu.Unlock()
	a.spend(spent)
}

// Start begins long work that does not wait for a turn. Its core is not lent out until finish, which charges the time.
func (a *Account) Start() (finish func()) {
	p, began := a.pool, time.Now()
	p.mu.Lock()
	defer p.mu.Unlock()
	p.unqueued++
	return func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.unqueued--
		a.spend(time.Since(began))
	}
}

func (a *Account) spend(spent time.Duration) {
	a.used = max(a.used, a.pool.virtualTime-maxCredit) + spent
}

// Granted is closed when the turn comes.
func (t *Turn) Granted() <-chan struct{} { return t.granted }

// Release ends the turn, or leaves the queue.
func (t *Turn) Release() {
	p := t.account.pool
	p.mu.Lock()
	defer p.mu.Unlock()
	if i := slices.Index(p.waiting, t); i >= 0 {
		p.waiting = slices.Delete(p.waiting, i, i+1)
		return
	}
	t.account.used += time.Since(t.began)
	p.free++
	p.grant()
}

func (p *Pool) grant() {
	for p.free > 0 && len(p.waiting) > 0 {
		next := slices.MinFunc(p.waiting, func(a, b *Turn) int { return cmp.Compare(a.account.used, b.account.used) })
		p.waiting = slices.DeleteFunc(p.waiting, func(t *Turn) bool { return t == next })
		p.free--
		p.virtualTime = max(p.virtualTime, next.account.used)
		next.began = time.Now()
		close(next.granted)
	}
}
