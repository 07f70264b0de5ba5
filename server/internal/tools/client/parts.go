package client

import "github.com/nanopattern/nanopattern/server/internal/wire"

// Joiner puts long messages together from their parts. The zero value is ready to use.
type Joiner struct{ data []byte }

// Add takes each message of a socket in turn, and reads it. A last part gives the whole message.
func (j *Joiner) Add(message wire.Message) (Event, error) {
	event, err := parse(message)
	if event.Type != "part" {
		return event, err
	}
	var part wire.Part
	j.data = append(j.data, event.Payload...)
	if err := event.Decode(&part); err != nil || !part.Last {
		return event, err
	}
	whole := wire.Message{Data: j.data, Binary: part.Binary}
	j.data = nil
	return parse(whole)
}
