package wire

import "iter"

// PartSize is the most bytes of a message that go in one part.
const PartSize = 32 << 10

// Part is the header of a piece of a long message.
type Part struct {
	Last bool `json:"last"`
	// Binary is the kind of the whole message.
	Binary bool `json:"binary"`
}

// Parts cuts a long message into pieces. A browser shows nothing of a message
// until all of it has come, so only pieces let it tell a slow link from a dead one.
func (m Message) Parts() iter.Seq[Message] {
	return func(yield func(Message) bool) {
		for from := 0; from < len(m.Data); from += PartSize {
			to := min(from+PartSize, len(m.Data))
			if !yield(Encode("part", Part{Last: to == len(m.Data), Binary: m.Binary}, m.Data[from:to])) {
				return
			}
		}
	}
}
