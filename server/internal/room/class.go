package room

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

// class is the followers of one room name. It outlives any one run, so they can
// come before the presenter, and stay while the presenter starts another.
type class struct {
	name string
	feed *feed
	// Guarded by Hub.mu.
	room *room // nil while nobody presents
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

func (h *Hub) classNamed(name string) *class {
	c, ok := h.classes[name]
	if !ok {
		c = &class{name: name, feed: newFeed()}
		h.classes[name] = c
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
	v.class = h.classNamed(name)
	v.feed = v.class.feed
	v.feed.add(v)
	h.announce(v.class)
	return nil
}

// present shows r to the secret's class, in place of any other run. With no
// secret, it shows r to none.
func (h *Hub) present(r *room, secret string, base func() string) {
	var name, link string
	if secret != "" {
		name = Name(secret)
		link = Link(base(), name)
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	if r.class != nil && r.class.name != name {
		h.stopPresenting(r)
	}
	if name == "" || h.rooms[r.key] != r {
		return
	}
	if c := h.classes[name]; c != nil && c.room != nil && c.room != r {
		h.stopPresenting(c.room)
	}
	c := h.classNamed(name)
	if c.room == nil {
		c.room, r.class = r, c
		r.feed.mirrorTo(c.feed)
		h.log.Info("room opened", "room", name)
	}
	c.link = link
	h.announce(c)
}

func (h *Hub) stopPresenting(r *room) {
	c := r.class
	if c == nil {
		return
	}
	c.room, r.class = nil, nil
	r.feed.mirrorTo(nil)
	r.feed.publish(topicClassroom, h.announce(c))
	h.review(r)
	h.log.Info("room closed", "room", c.name)
}

// announce tells everyone concerned how a class stands, and forgets an empty one.
func (h *Hub) announce(c *class) wire.Message {
	followers, _ := c.feed.audience()
	standing := wire.Classroom{Room: c.name, Link: c.link, Followers: followers, Open: c.room != nil}
	message := wire.Encode("classroom", standing, nil)
	switch {
	case c.room != nil:
		c.room.feed.publish(topicClassroom, message)
		h.review(c.room)
	case followers > 0:
		c.feed.publish(topicClassroom, message)
	case h.classes[c.name] == c:
		delete(h.classes, c.name)
	}
	return message
}

// roomOf is the run that v shows, or nil.
func (h *Hub) roomOf(v *Viewer) *room {
	if v.class == nil {
		return v.room
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	return v.class.room
}
