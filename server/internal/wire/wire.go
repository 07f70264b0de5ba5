// Package wire reads and writes the messages of docs/protocol.md. Whatever it
// decodes has been checked for shape and range.
package wire

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/nanopattern/nanopattern/sim"
)

// Version is the version of the protocol.
const Version = 1

// Message is one websocket message. Viewers share it, so Data never changes.
type Message struct {
	Data   []byte
	Binary bool
}

// Split separates the JSON header from the payload, which is nil in a text message.
func (m Message) Split() (header, payload []byte) {
	if !m.Binary {
		return m.Data, nil
	}
	header, payload, _ = bytes.Cut(m.Data, []byte("\n"))
	return header, payload
}

// Encode makes a message of a struct's fields, and a payload unless that is nil.
// It panics on what JSON cannot hold, such as NaN: that is a bug in the caller.
func Encode(kind string, fields any, payload []byte) Message {
	object := mustMarshal(fields)
	data := make([]byte, 0, len(kind)+len(object)+len(payload)+16)
	data = fmt.Appendf(data, `{"type":%q`, kind)
	if len(object) > len("{}") {
		data = append(data, ',')
	}
	data = append(data, object[1:]...)
	if payload != nil {
		data = append(append(data, '\n'), payload...)
	}
	return Message{Data: data, Binary: payload != nil}
}

func mustMarshal(value any) []byte {
	data, err := json.Marshal(value)
	if err != nil {
		panic(fmt.Sprintf("wire: cannot encode %T: %v", value, err))
	}
	return data
}

// Code tells a page what to do about an [Error].
type Code string

// The codes.
const (
	Busy    Code = "busy"    // the same request may succeed later
	Invalid Code = "invalid" // it never will
	Expired Code = "expired" // the run was ended for lack of viewers, and the page may restore it
	Failed  Code = "failed"  // a fault in the server
)

// Error is a refusal in words for the user.
type Error struct {
	Code Code `json:"code"`
	// Name is the parameter or option at fault, if there is one.
	Name    string `json:"name,omitempty"`
	Message string `json:"message"`
}

func (e *Error) Error() string { return e.Message }

// Errorf makes an [Error].
func Errorf(code Code, format string, args ...any) *Error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// AsError gives any error its code, and the name of the parameter if it has one.
func AsError(err error) *Error {
	refusal := &Error{Code: Invalid, Message: err.Error()}
	if known, ok := errors.AsType[*Error](err); ok {
		*refusal = *known
	}
	if fault, ok := errors.AsType[*sim.ParamError](err); ok {
		refusal.Name = fault.Name
	}
	return refusal
}

// Strict decodes one JSON value, refusing unknown keys and wrong types in plain words.
func Strict(data []byte, into any) error {
	if !json.Valid(data) {
		return Errorf(Invalid, "the message is not valid JSON")
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	if err == nil {
		return nil
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		subject := wrong.Field
		if subject == "" {
			subject = "the message"
		}
		refusal := Errorf(Invalid, "%s must be %s, not this %.40s", subject, describe(wrong.Type), wrong.Value)
		refusal.Name = wrong.Field
		return refusal
	}
	return Errorf(Invalid, "%.200s", strings.TrimPrefix(err.Error(), "json: "))
}

func describe(t reflect.Type) string {
	switch zero := reflect.Zero(t); {
	case zero.CanInt(), zero.CanUint():
		return "a whole number in range"
	case zero.CanFloat():
		return "a finite number"
	case t.Kind() == reflect.String:
		return "text"
	case t.Kind() == reflect.Bool:
		return "true or false"
	case t.Kind() == reflect.Slice:
		return "a list"
	}
	return "an object"
}
