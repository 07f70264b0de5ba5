package live

import (
	"bytes"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/limit"
	"github.com/nanopattern/nanopattern/server/internal/phase"
	"github.com/nanopattern/nanopattern/server/internal/wire"
)

func with(f, more fields) fields {
	all := maps.Clone(f)
	maps.Copy(all, more)
	return all
}

func teach(t *testing.T, hub *Hub, on string) *page {
	t.Helper()
	return join(t, hub, with(small(), fields{"secret": secret, "page": on}))
}

func attend(t *testing.T, hub *Hub, student string, more fields) *page {
	t.Helper()
	return join(t, hub, with(fields{"room": Name(secret), "page": "explore", "student": student}, more))
}

var alone = with(small(), fields{"alone": true})

func (p *page) expectRefusal(kind string, f fields, words string) {
	p.t.Helper()
	if refusals := p.try(kind, f, nil).reply.Refusals; len(refusals) != 1 || !strings.Contains(refusals[0].Message, words) {
		p.t.Errorf("%s: got %v, want a refusal with %q", kind, refusals, words)
	}
}

func pollIn(phase string) fields {
	return fields{"id": "a", "question": "patterns/1", "choices": 3, "phase": phase}
}

func choose(choice int) fields { return fields{"id": "a", "choice": choice} }

func TestARoomFollowsItsPresenterFromPageToPage(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		explorer := teach(t, hub, "explore")
		student, old := attend(t, hub, "ada", nil), join(t, hub, fields{"room": Name(secret)})
		explorer.Show("view", []byte(`{"zoom":2}`))
		student.Show("view", []byte(`{"zoom":4}`))
		equal(t, "the view", student.settled().shown, `{"type":"view","page":"explore"}{"zoom":2}`)

		lesson := join(t, hub, fields{"values": values{"size": "16"}, "secret": secret, "page": "learn"})
		lesson.Show("scene", []byte(`"step"`))
		explorer.Show("scene", []byte(`"stale"`))
		for _, p := range []*page{student, attend(t, hub, "late", nil)} {
			s := p.settled()
			equal(t, "the page", s.class.Page, "learn")
			equal(t, "the scene", s.shown, `{"type":"scene","page":"learn"}"step"`)
			equal(t, "closed on the way", s.closings, 0)
		}
		s := old.settled()
		equal(t, "an old client's lattice", s.frame.Size, 16)
		equal(t, "an old client's new messages", s.classes == 0 && s.shown == "", true)

		teach(t, hub, "")
		equal(t, "the page of an old presenter", student.settled().class.Page, "explore")
		equal(t, "frames on Compare", attend(t, hub, "ben", fields{"page": "compare"}).settled().frames, 0)
	})
}

func TestStudentsWhoWorkAloneAreCountedAndRecalled(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		teacher := teach(t, hub, "explore")
		attend(t, hub, "ada", nil)
		ben, cy := attend(t, hub, "ben", alone), attend(t, hub, "cy", fields{"alone": true, "page": "compare", "hidden": true})
		ben.do("set", fields{"values": values{"beta": "0.7"}})
		s := teacher.settled()
		equal(t, "counts", [2]int{s.classroom.Followers, s.classroom.Alone}, [2]int{3, 2})
		equal(t, "the teacher's beta", s.state.Values["beta"], "0.2")
		equal(t, "runs", hub.Stats().Runs, 2)

		ben.expectRefusal("recall", nil, "Only the presenter")
		ben.expectRefusal("present", fields{"secret": secret + "x"}, "Leave the class")
		equal(t, "recalled before", ben.settled().class.Recalled, 0)
		now := time.Now().UnixMilli()
		teacher.do("recall", nil)
		equal(t, "recalled", [2]int64{ben.settled().class.Recalled, cy.settled().class.Recalled}, [2]int64{now, now})
		ben.Leave()
		s = teacher.settled()
		equal(t, "counts after", [2]int{s.classroom.Followers, s.classroom.Alone}, [2]int{2, 1})
	})
}

func TestOneBrowserHasOneVoteAndNoTallyBeforeTheReveal(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		teacher := teach(t, hub, "learn")
		ada, adaAgain, ben := attend(t, hub, "ada", nil), attend(t, hub, "ada", nil), attend(t, hub, "ben", alone)
		ada.expectRefusal("vote", choose(0), "not under way")
		teacher.do("poll", pollIn(wire.Open))
		ada.do("vote", choose(0))
		adaAgain.do("vote", choose(2))
		ben.do("vote", choose(2))
		ben.expectRefusal("vote", choose(3), "from 0 to 2")
		teacher.expectRefusal("vote", choose(1), "Only a student")
		attend(t, hub, "", nil).expectRefusal("vote", choose(1), "Only a student")
		for _, p := range []*page{ada, ben, join(t, hub, small())} {
			p.expectRefusal("poll", pollIn(wire.Revealed), "Only the presenter")
		}
		equal(t, "ballots", len(teacher.settled().class.Poll.Ballots), 2)

		teacher.do("poll", pollIn(wire.Closed))
		ada.expectRefusal("vote", choose(1), "closed")
		for _, p := range []*page{ada, ben} {
			poll := p.settled().class.Poll
			equal(t, "a student's own choice", *poll.Mine, 2)
			equal(t, "a tally", poll.Counts != nil || poll.Ballots != nil, false)
		}
		teacher.do("poll", pollIn(wire.Revealed))
		poll := attend(t, hub, "late", nil).settled().class.Poll
		equal(t, "revealed", slices.Equal(poll.Counts, []int{0, 0, 2}) && poll.Mine == nil && poll.Ballots == nil, true)
	})
}

func TestAVoteOutlivesAReloadAndARestart(t *testing.T) {
	var ballots wire.Ballots
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		teacher, ada := teach(t, hub, "learn"), attend(t, hub, "ada", nil)
		teacher.do("poll", pollIn(wire.Open))
		teacher.Leave()
		ada.do("vote", choose(1))
		teacher = teach(t, hub, "learn")
		teacher.do("poll", pollIn(wire.Open))
		ballots = teacher.settled().class.Poll.Ballots
		equal(t, "ballots cast during the reload", len(ballots), 1)

		teacher.do("poll", with(pollIn(wire.Open), fields{"id": "b"}))
		ada.do("vote", fields{"id": "b", "choice": 1})
		next := teacher.settled().class.Poll.Ballots
		equal(t, "the next vote has other keys", len(next) == 1 && !maps.Equal(next, ballots), true)
	})
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		teacher, ada := teach(t, hub, "learn"), attend(t, hub, "ada", nil)
		teacher.expectRefusal("poll", with(pollIn(wire.Open), fields{"ballots": wire.Ballots{"x": 3}}), "from 0 to 2")
		teacher.do("poll", with(pollIn(wire.Open), fields{"ballots": ballots}))
		equal(t, "the choice after the restart", *ada.settled().class.Poll.Mine, 1)
		ada.do("vote", choose(0))
		teacher.do("poll", pollIn(wire.Revealed))
		equal(t, "counted once", slices.Equal(ada.settled().class.Poll.Counts, []int{1, 0, 0}), true)
	})
}

func TestAResultIsReadFromTheStudentsRun(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		teacher, ada, ben := teach(t, hub, "explore"), attend(t, hub, "ada", alone), attend(t, hub, "ben", nil)
		grid := fields{"id": "a", "values": values{"size": "32"}, "coverages": []float64{0.2, 0.5}, "betas": []float64{0.1, 0.4}}
		ada.expectRefusal("submit", nil, "no experiment")
		ada.expectRefusal("deal", grid, "Only the presenter")
		teacher.expectRefusal("deal", with(grid, fields{"values": values{"dim": "1"}}), "dim must be 2")
		teacher.do("deal", grid)
		point := ada.settled().class.Point
		equal(t, "two students have one point", maps.Equal(point.Values, ben.settled().class.Point.Values), false)
		ben.expectRefusal("submit", nil, "no run of its own")

		run := func(sweeps int) screen {
			ada.do("step", fields{"sweeps": sweeps})
			return ada.settled()
		}
		run(phase.Sweeps)
		ada.expectRefusal("submit", nil, "settings of your point")
		ada.do("reset", fields{"values": point.Values})
		run(phase.Sweeps - 1)
		ada.expectRefusal("submit", nil, "150 sweeps")
		ada.do("brush", fields{"stroke": 1, "add": true, "radius": 9, "points": []int{1, 1}})
		run(1)
		ada.expectRefusal("submit", nil, "Run your point again")
		equal(t, "results of refused runs", len(teacher.settled().thumbnails), 0)

		ada.do("reset", fields{"values": point.Values})
		end := run(phase.Sweeps)
		ada.do("submit", nil)
		ada.expectRefusal("submit", nil, "settings of your point")
		equal(t, "submitted", ada.settled().class.Point.Submitted, 1)
		reloaded := teach(t, hub, "explore")
		reloaded.do("deal", grid)
		for _, made := range [][]wire.Thumbnail{teacher.settled().thumbnails, reloaded.settled().thumbnails} {
			equal(t, "the picture", len(made) == 1 && bytes.Equal(made[0].Picture.Bits, end.bits()), true)
		}
		reloaded.do("deal", fields{"id": ""})
		equal(t, "a point after the end", ben.settled().class.Point, nil)
	})
}

func TestAFollowerGetsAtMost100KBASecond(t *testing.T) {
	// Each new seed gives a frame of noise, which does not compress.
	for _, size := range []string{"256", "1024"} {
		withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
			teacher := join(t, hub, fields{"values": values{"size": size, "j0": "0"}, "paused": true, "secret": secret, "page": "explore"})
			student := attend(t, hub, "ada", fields{"parts": true})
			for i := range 40 {
				if size == "256" || i%12 == 0 {
					teacher.do("reset", fields{"values": values{"seed": "random"}})
					teacher.Show("scene", []byte(`"`+strings.Repeat("x", i)+`"`))
				}
				teacher.Show("view", []byte{'0' + byte(i%10)})
				time.Sleep(followerInterval)
			}
			between(t, "bytes in two seconds at "+size, student.after(0).bytes, 160_000, 200_000)
			equal(t, "the view overtakes a long frame", strings.HasSuffix(student.after(followerInterval).view, "9"), true)
			equal(t, "the last frame", bytes.Equal(student.after(5*time.Second).body, teacher.settled().body), true)
		})
	}
}
