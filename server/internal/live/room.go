package live

import (
	"crypto/pbkdf2"
	"crypto/sha256"
	"encoding/base32"
	"strings"

	"github.com/nanopattern/nanopattern/server/internal/wire"
)

const (
	// nameAlphabet leaves out i, l, o and u, which are misread from a projector.
	nameAlphabet = "0123456789abcdefghjkmnpqrstvwxyz"
	// A name has 50 bits. With these PBKDF2 rounds, finding a secret for it takes 2⁶² hashes.
	nameLength = 10
	nameRounds = 1 << 12
)

// room is what a presenter shares with followers, under one name. It outlives any one run, so
// they can join before the presenter, and stay while the presenter starts another.
type room struct {
	name string
	// feed has the presenter's run, for followers. noLattice stays empty, for students on a page that shows no run.
	feed, noLattice *feed
	board           *board
	// Guarded by Hub.mu.
	run  *liveRun // nil while nobody presents
	link string
}

// Name derives a room's name from its presenter's secret. Links that have been
// handed out depend on it, so it must never change.
func Name(secret string) string {
	digest, err := pbkdf2.Key(sha256.New, secret, []byte("nanopattern room"), nameRounds, sha256.Size)
	if err != nil {
		panic(err) // the lengths are constants, and allowed
	}
	return base32.NewEncoding(nameAlphabet).EncodeToString(digest)[:nameLength]
}

// ParseName reads a room's name as a student may have typed it.
func ParseName(typed string) (string, error) {
	name := strings.NewReplacer("o", "0", "i", "1", "l", "1").Replace(strings.ToLower(strings.TrimSpace(typed)))
	if len(name) != nameLength || strings.Trim(name, nameAlphabet) != "" {
		return "", wire.Errorf(wire.Invalid, "%.40q is not the name of a room, which has %d letters and digits. Check the link.", typed, nameLength)
	}
	return name, nil
}

// Link is the address at which a room is followed.
func Link(linkBase, name string) string {
	if linkBase == "" {
		return ""
	}
	return linkBase + "?room=" + name
}

func (h *Hub) roomNamed(name string) *room {
	rm, ok := h.rooms[name]
	if !ok {
		rm = &room{name: name, feed: newFeed(), noLattice: newFeed(), board: newBoard()}
		h.rooms[name] = rm
	}
	return rm
}

// admit makes v a student in a room. Unless it has a run of its own, it follows the presenter's.
func (h *Hub) admit(v *Viewer, name string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	v.room = h.roomNamed(name)
	if v.run == nil {
		if v.feed = v.room.feed; !v.page.ShowsLattice() {
			v.feed = v.room.noLattice
		}
		v.feed.add(v)
	}
	v.room.board.addStudent(v)
	h.publishRoomStatus(v.room)
}

// present shows v's run to the secret's room, in place of any other run. With no
// secret, it shows the run to none.
func (h *Hub) present(v *Viewer, secret string) {
	r := v.run
	var name, link string
	if secret != "" {
		name = Name(secret)
		link = Link(v.linkBase(), name)
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	if r.room != nil && r.room.name != name {
		h.stopPresenting(r)
	}
	if name == "" || h.runs[r.key] != r {
		return
	}
	rm := h.roomNamed(name)
	if rm.run == nil {
		h.log.Info("room opened", "room", name)
	} else if rm.run != r {
		h.detach(rm.run)
	}
	if rm.run == nil {
		rm.run, r.room = r, rm
		r.feed.mirrorTo(rm.feed)
	}
	rm.link = link
	rm.board.setPresenter(v)
	h.publishRoomStatus(rm)
}

// stopPresenting closes the room that shows r, if there is one.
func (h *Hub) stopPresenting(r *liveRun) {
	rm := r.room
	if rm == nil {
		return
	}
	h.detach(r)
	rm.board.setPresenter(nil)
	h.publishRoomStatus(rm)
	h.log.Info("room closed", "room", rm.name)
}

// detach takes r out of its room. It tells r's page, but not the students.
func (h *Hub) detach(r *liveRun) {
	rm := r.room
	rm.run, r.room = nil, nil
	r.feed.mirrorTo(nil)
	r.feed.publish(topicRoomStatus, wire.Encode("classroom", rm.status(), nil))
	h.updateExpiry(r)
}

func (rm *room) status() wire.Classroom {
	students, alone := rm.board.countStudents()
	return wire.Classroom{Room: rm.name, Link: rm.link, Followers: students, Alone: alone, Open: rm.run != nil}
}

// publishRoomStatus sends a room's status to its presenter and students, and deletes the room if it is empty.
func (h *Hub) publishRoomStatus(rm *room) {
	status := rm.status()
	message := wire.Encode("classroom", status, nil)
	rm.board.post(newsStatus, message)
	switch {
	case rm.run != nil:
		rm.run.feed.publish(topicRoomStatus, message)
		h.updateExpiry(rm.run)
	case status.Followers == 0 && h.rooms[rm.name] == rm:
		delete(h.rooms, rm.name)
	}
}

// runOf is the run that v shows, or nil.
func (h *Hub) runOf(v *Viewer) *liveRun {
	if v.run != nil {
		return v.run
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	return v.room.run
}
