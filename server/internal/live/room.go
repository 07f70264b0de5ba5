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
	feed *feed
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
		rm = &room{name: name, feed: newFeed()}
		h.rooms[name] = rm
	}
	return rm
}

func (h *Hub) follow(v *Viewer, typed string) error {
	name, err := ParseName(typed)
	if err != nil {
		return err
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	v.room = h.roomNamed(name)
	v.feed = v.room.feed
	v.feed.add(v)
	h.publishRoomStatus(v.room)
	return nil
}

// present shows r to the secret's room, in place of any other run. With no
// secret, it shows r to none.
func (h *Hub) present(r *liveRun, secret string, linkBase func() string) {
	var name, link string
	if secret != "" {
		name = Name(secret)
		link = Link(linkBase(), name)
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	if r.room != nil && r.room.name != name {
		h.stopPresenting(r)
	}
	if name == "" || h.runs[r.key] != r {
		return
	}
	if rm := h.rooms[name]; rm != nil && rm.run != nil && rm.run != r {
		h.stopPresenting(rm.run)
	}
	rm := h.roomNamed(name)
	if rm.run == nil {
		rm.run, r.room = r, rm
		r.feed.mirrorTo(rm.feed)
		h.log.Info("room opened", "room", name)
	}
	rm.link = link
	h.publishRoomStatus(rm)
}

func (h *Hub) stopPresenting(r *liveRun) {
	rm := r.room
	if rm == nil {
		return
	}
	rm.run, r.room = nil, nil
	r.feed.mirrorTo(nil)
	r.feed.publish(topicRoomStatus, h.publishRoomStatus(rm))
	h.updateExpiry(r)
	h.log.Info("room closed", "room", rm.name)
}

// publishRoomStatus sends a room's status to its presenter and followers, and deletes the room if it is empty.
func (h *Hub) publishRoomStatus(rm *room) wire.Message {
	followers, _ := rm.feed.countViewers()
	status := wire.Classroom{Room: rm.name, Link: rm.link, Followers: followers, Open: rm.run != nil}
	message := wire.Encode("classroom", status, nil)
	switch {
	case rm.run != nil:
		rm.run.feed.publish(topicRoomStatus, message)
		h.updateExpiry(rm.run)
	case followers > 0:
		rm.feed.publish(topicRoomStatus, message)
	case h.rooms[rm.name] == rm:
		delete(h.rooms, rm.name)
	}
	return message
}

// runOf is the run that v shows, or nil.
func (h *Hub) runOf(v *Viewer) *liveRun {
	if v.room == nil {
		return v.run
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	return v.room.run
}
