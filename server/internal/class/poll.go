// Package class keeps a room's vote and its experiment. It has no locks, and
// does not know who the presenter is: package live sees to both.
package class

import (
	"crypto/sha256"
	"encoding/base64"

	"github.com/nanopattern/nanopattern/server/internal/wire"
)

// ballotKeyBytes makes a clash among [wire.MaxStudents] keys rarer than one in 10¹³.
const ballotKeyBytes = 9

// Poll is one vote on one question.
type Poll struct {
	ID    string
	Phase string

	question string
	ballots  wire.Ballots
	counts   []int
}

// NewPoll starts a vote from the ballots that the presenter's page has kept, if any.
func NewPoll(r wire.RoomRequest) (*Poll, error) {
	p := &Poll{ID: r.ID, Phase: r.Phase, question: r.Question, ballots: wire.Ballots{}, counts: make([]int, r.Choices)}
	for key, choice := range r.Ballots {
		if err := p.cast(key, choice); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// Vote records a student's choice, in place of an earlier one.
func (p *Poll) Vote(student string, choice int) error {
	if p.Phase != wire.Open {
		return wire.Errorf(wire.Invalid, "The vote is closed.")
	}
	return p.cast(p.key(student), choice)
}

func (p *Poll) cast(key string, choice int) error {
	earlier, voted := p.ballots[key]
	switch {
	case choice < 0 || choice >= len(p.counts):
		return wire.Errorf(wire.Invalid, "a choice must be from 0 to %d, not %d", len(p.counts)-1, choice)
	case voted:
		p.counts[earlier]--
	case len(p.ballots) >= wire.MaxStudents:
		return wire.Errorf(wire.Invalid, "A vote takes at most %d answers.", wire.MaxStudents)
	}
	p.ballots[key] = choice
	p.counts[choice]++
	return nil
}

// key differs from vote to vote, so the presenter cannot tell which answers came from one browser.
func (p *Poll) key(student string) string {
	digest := sha256.Sum256([]byte(student + "\x00" + p.ID))
	return base64.RawURLEncoding.EncodeToString(digest[:ballotKeyBytes])
}

// ForPresenter has every ballot. It is valid until the next vote.
func (p *Poll) ForPresenter() *wire.Poll {
	return &wire.Poll{ID: p.ID, Question: p.question, Phase: p.Phase, Ballots: p.ballots}
}

// ForStudent has the student's own choice, and the counts once they are revealed. It is valid until the next vote.
func (p *Poll) ForStudent(student string) *wire.Poll {
	shown := &wire.Poll{ID: p.ID, Question: p.question, Phase: p.Phase}
	if choice, voted := p.ballots[p.key(student)]; voted {
		shown.Mine = &choice
	}
	if p.Phase == wire.Revealed {
		shown.Counts = p.counts
	}
	return shown
}
