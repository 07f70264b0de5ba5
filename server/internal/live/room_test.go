package live

import (
	"bytes"
	"testing"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/limit"
)

func TestRoomNames(t *testing.T) {
	// From Python's hashlib.pbkdf2_hmac. Links that teachers have handed out depend on it.
	equal(t, "name", Name(secret), "ymndy02073")
	name, _ := ParseName(" AbcdOIl234 ")
	equal(t, "a name as mistyped", name, "abcd011234")
	for _, bad := range []string{"", "abc", "abcd-11234", "abcd0112345", "<b>abc</b>"} {
		if _, err := ParseName(bad); err == nil {
			t.Errorf("%q was taken for a name", bad)
		}
	}
}

func TestFollowersSeeTheRunAndCannotControlIt(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		early := join(t, hub, fields{"room": Name(secret)})
		s := early.settled()
		equal(t, "waiting", s.classroom.Room == Name(secret) && !s.classroom.Open && s.frames == 0, true)

		teacher := join(t, hub, small())
		equal(t, "link", teacher.do("present", fields{"secret": secret}).classroom.Link, "http://school.example/?room="+Name(secret))
		stalled := join(t, hub, fields{"room": Name(secret)})
		stalled.stall(true)
		teacher.set(values{"beta": "0.5"})
		teacher.do("play", fields{"sweeps": 20})
		between(t, "a follower's frames in 2s", early.after(2*time.Second).frames, 38, 43)

		for kind, f := range map[string]fields{
			"set": {"values": values{"beta": "0"}}, "reset": nil, "play": nil, "undo": nil, "present": {"secret": secret},
			"brush": {"stroke": 1, "add": true, "radius": 9, "points": []int{1, 1}},
		} {
			equal(t, "a follower's "+kind, early.try(kind, f, nil).reply.Refusals[0].Message, errFollower.Message)
		}
		shown, s := teacher.settled(), early.settled()
		equal(t, "followers", shown.classroom.Followers, 2)
		equal(t, "beta", s.state.Values["beta"], "0.5")
		equal(t, "steps", s.frame.Steps, 20*sweep)
		equal(t, "measured steps", s.measures.Steps, 20*sweep)
		equal(t, "same lattice", bytes.Equal(s.body, shown.body), true)
		equal(t, "a follower may export", len(early.do("export", nil).file) > 0, true)

		stalled.Leave()
		equal(t, "followers left", teacher.settled().classroom.Followers, 1)
		teacher.do("present", fields{"secret": ""})
		teacher.set(values{"beta": "0.6"})
		s = early.settled()
		equal(t, "private again", !s.classroom.Open && s.state.Values["beta"] == "0.5", true)
		early.Leave()
		equal(t, "rooms kept", len(hub.rooms), 0)
	})
}

func TestOnlyTheSecretClaimsARoom(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		student := join(t, hub, fields{"room": Name(secret), "secret": secret + "x"})
		otherPresenter := join(t, hub, small())
		otherPresenter.do("present", fields{"secret": Name(secret) + secret[:22]})
		equal(t, "open to another secret", student.settled().classroom.Open, false)

		first, second := join(t, hub, small()), small()
		first.do("present", fields{"secret": secret})
		second["secret"], second["values"] = secret, values{"size": "16"}
		join(t, hub, second)
		equal(t, "the size that the student sees", student.settled().frame.Size, 16)
		equal(t, "the first tab still presents", first.settled().classroom.Open, false)
	})
}

func TestFollowersKeepARunGoing(t *testing.T) {
	withHub(t, limit.Limits{Linger: time.Second}, func(t *testing.T, hub *Hub) {
		teacher, student := join(t, hub, small()), join(t, hub, fields{"room": Name(secret)})
		teacher.do("present", fields{"secret": secret})
		teacher.do("play", nil)
		teacher.Leave()
		between(t, "steps without the teacher", student.after(3*time.Second).frame.Steps, 28*sweep, 30*sweep)
		student.Leave()
		time.Sleep(2 * time.Second)
		equal(t, "runs", hub.Stats().Runs, 0)
	})
}
