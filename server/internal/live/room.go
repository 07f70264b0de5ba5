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
	// A name has 50 bits. With the rounds, finding a secret for it takes 2⁶² hashes.
	nameLength = 10
	nameRounds = 1 << 12
)

// room is the followers of one room name. It outlives any one run, so they can
// come before the presenter, and stay while the presenter starts another.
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
func Link(base, name string) string {
	if base == "" {
		return ""
	}
	return base + "?room=" + name
}

func (h *Hub) roomNamed(name string) *room {
	c, ok := h.rooms[name]
	if !ok {
		c = &room{name: name, feed: newFeed()}
		h.rooms[name] = c
	}
	return c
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
func (h *Hub) present(r *liveRun, secret string, base func() string) {
	var name, link string
	if secret != "" {
		name = Name(secret)
		link = Link(base(), name)
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	if r.room != nil && r.room.name != name {
		h.stopPresenting(r)
	}
	if name == "" || h.runs[r.key] != r {
		return
	}
	if c := h.rooms[name]; c != nil && c.run != nil && c.run != r {
		h.stopPresenting(c.run)
	}
	c := h.roomNamed(name)
	if c.run == nil {
		c.run, r.room = r, c
		r.feed.mirrorTo(c.feed)
		h.log.Info("room opened", "room", name)
	}
	c.link = link
	h.publishRoomStatus(c)
}

func (h *Hub) stopPresenting(r *liveRun) {
	c := r.room
	if c == nil {
		return
	}
	c.run, r.room = nil, nil
	r.feed.mirrorTo(nil)
	r.feed.publish(topicClassroom, h.publishRoomStatus(c))
	h.updateExpiry(r)
	h.log.Info("room closed", "room", c.name)
}

// publishRoomStatus sends a room's status to its presenter and followers, and forgets an empty one.
func (h *Hub) publishRoomStatus(c *room) wire.Message {
	followers, _ := c.feed.countViewers()
	status := wire.Classroom{Room: c.name, Link: c.link, Followers: followers, Open: c.run != nil}
	message := wire.Encode("classroom", status, nil)
	switch {
	case c.run != nil:
		c.run.feed.publish(topicClassroom, message)
		h.updateExpiry(c.run)
	case followers > 0:
		c.feed.publish(topicClassroom, message)
	case h.rooms[c.name] == c:
		delete(h.rooms, c.name)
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
