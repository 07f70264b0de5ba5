package live

import (
	"sync"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/class"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

// news is a set of the kinds of message on a board. Only the newest of each kind matters.
type news = uint32

// The kinds, in the order in which a page gets them.
const (
	newsStatus news = 1 << iota
	newsView
	newsClass // written for each page, since each may know something else
	newsScene

	allNews = newsStatus | newsView | newsClass | newsScene
	// shortNews is never more than a few hundred bytes.
	shortNews = newsStatus | newsView
)

// board is all that a room shares beside the presenter's run: its status, the presenter's
// page and what is on it, the vote and the experiment. Viewers fetch from it at their own pace.
type board struct {
	mu        sync.Mutex
	presenter *Viewer // nil while the room is closed
	students  map[*Viewer]struct{}
	alone     int
	posted    map[news]wire.Message

	recalled   time.Time
	poll       *class.Poll
	experiment *class.Experiment
	// resultsSent counts the experiment's results that the presenter's page has been sent.
	resultsSent int
}

func newBoard() *board {
	return &board{students: map[*Viewer]struct{}{}, posted: map[news]wire.Message{}}
}

func (b *board) addStudent(v *Viewer) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.students[v] = struct{}{}
	if v.alone {
		b.alone++
	}
	v.board.Store(b)
	v.tell(allNews)
}

func (b *board) removeStudent(v *Viewer) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if _, isIn := b.students[v]; isIn && v.alone {
		b.alone--
	}
	delete(b.students, v)
}

func (b *board) countStudents() (students, alone int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return len(b.students), b.alone
}

// setPresenter hands the board to a page, or with nil to none. The vote and the
// experiment stay, since a page that was reloaded may have missed some answers.
func (b *board) setPresenter(v *Viewer) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if v == b.presenter {
		return
	}
	b.presenter, b.resultsSent = v, 0
	delete(b.posted, newsView)
	delete(b.posted, newsScene)
	if v != nil {
		v.board.Store(b)
	}
	b.classChanged()
}

// post sends a message to all students.
func (b *board) post(kind news, message wire.Message) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.posted[kind] = message
	b.tellStudents(kind)
}

// fetch gives v the newest message of each of these kinds.
func (b *board) fetch(v *Viewer, kinds news) (messages []wire.Message) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for kind := newsStatus; kind <= newsScene; kind <<= 1 {
		if kinds&kind == 0 {
			continue
		}
		if kind == newsClass {
			messages = append(messages, wire.Encode("class", b.classFor(v), nil))
		} else if message, ok := b.posted[kind]; ok {
			messages = append(messages, message)
		}
	}
	return messages
}

// The methods below need b.mu to be held.

func (b *board) tellStudents(kinds news) {
	for v := range b.students {
		v.tell(kinds)
	}
}

func (b *board) classChanged() {
	b.tellStudents(newsClass)
	if b.presenter != nil {
		b.presenter.tell(newsClass)
	}
}

// studentAnswered tells the presenter, and every page of that student's browser.
func (b *board) studentAnswered(student string) {
	b.presenter.tell(newsClass)
	for v := range b.students {
		if v.student == student {
			v.tell(newsClass)
		}
	}
}

func (b *board) classFor(v *Viewer) (c wire.Class) {
	if b.presenter == nil {
		return c
	}
	if c.Page = b.presenter.page; c.Page == "" {
		c.Page = "explore"
	}
	if !b.recalled.IsZero() {
		c.Recalled = b.recalled.UnixMilli()
	}
	if b.poll != nil {
		if v == b.presenter {
			c.Poll = b.poll.ForPresenter()
		} else {
			c.Poll = b.poll.ForStudent(v.student)
		}
	}
	switch e := b.experiment; {
	case e == nil:
	case v == b.presenter && b.resultsSent < len(e.Results):
		c.Results = &wire.Results{ID: e.ID, Thumbnails: e.Results[b.resultsSent:]}
		b.resultsSent = len(e.Results)
	case v != b.presenter && v.student != "":
		c.Point = e.Point(v.student)
	}
	return c
}
