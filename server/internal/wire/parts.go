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
		for rest := m; len(rest.Data) > 0; {
			var part Message
			if part, rest = rest.CutPart(PartSize); !yield(part) {
				return
			}
		}
	}
}

// CutPart makes a part of up to size bytes from the start of a message, and returns what is left.
func (m Message) CutPart(size int) (part, rest Message) {
	size = min(size, len(m.Data))
	part = Encode("part", Part{Last: size == len(m.Data), Binary: m.Binary}, m.Data[:size])
	return part, Message{Data: m.Data[size:], Binary: m.Binary}
}
