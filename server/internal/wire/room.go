package wire

import (
	"cmp"
	"encoding/json"
)

// The messages of a room, in both directions.

// MaxStudents is the most browsers that one vote or experiment keeps track of.
const MaxStudents = 10000

const (
	maxID      = 64
	maxChoices = 16
	// The bytes of JSON in each part that a presenter shows.
	maxScene = 1 << 20
	maxView  = 512
)

// Page names one of the app's pages. A client that names none knows only the run of a room.
type Page string

// ShowsLattice reports whether the page shows a live run.
func (p Page) ShowsLattice() bool { return p != "compare" && p != "hysteresis" }

// The phases of a vote.
const (
	Open     = "open"
	Closed   = "closed"
	Revealed = "revealed"
)

// Ballots holds the position of each browser's choice, under a key that does not identify the browser.
type Ballots = map[string]int

// RoomRequest holds the fields of a [Request] that concern a room.
type RoomRequest struct {
	Page Page `json:"page"`
	// Student is a random name that a browser keeps to itself.
	Student string `json:"student"`
	// Alone says that a student is in the room, but not following.
	Alone bool `json:"alone"`

	Part string `json:"part"`

	// ID names a vote or an experiment.
	ID       string  `json:"id"`
	Question string  `json:"question"`
	Choices  int     `json:"choices"`
	Phase    string  `json:"phase"`
	Ballots  Ballots `json:"ballots"`
	Choice   int     `json:"choice"`

	Coverages []float64 `json:"coverages"`
	Betas     []float64 `json:"betas"`
	// Done lists the points of the grid that have a result already.
	Done []int `json:"done"`
}

func (r Request) checkRoom() error {
	checks := []error{
		within("the length of id", len(r.ID), 0, maxID),
		within("the length of student", len(r.Student), 0, maxID),
	}
	if r.Page != "" {
		checks = append(checks, oneOf("page", string(r.Page), "explore", "compare", "hysteresis", "learn"))
	}
	switch r.Type {
	case "show":
		checks = append(checks, r.checkShow())
	case "poll":
		checks = append(checks,
			within("the length of id", len(r.ID), 1, maxID),
			within("the length of question", len(r.Question), 1, maxID),
			within("choices", r.Choices, 2, maxChoices),
			oneOf("phase", r.Phase, Open, Closed, Revealed),
			within("the number of ballots", len(r.Ballots), 0, MaxStudents),
		)
	}
	return cmp.Or(checks...)
}

func (r Request) checkShow() error {
	size := maxScene
	if r.Part == "view" {
		size = maxView
	}
	err := cmp.Or(oneOf("part", r.Part, "scene", "view"), within("the bytes of a "+r.Part, len(r.Payload), 1, size))
	if err == nil && !json.Valid(r.Payload) {
		return Errorf(Invalid, "the payload of show must be JSON")
	}
	return err
}

// Shown is the message that passes on a part of what a presenter shows.
func Shown(part string, page Page, content []byte) Message {
	return Encode(part, map[string]Page{"page": page}, compress(content))
}

// Classroom is the status of a presenter's room.
type Classroom struct {
	Room string `json:"room"`
	Link string `json:"link"`
	// Followers counts all students, of whom Alone work on their own.
	Followers int  `json:"followers"`
	Alone     int  `json:"alone"`
	Open      bool `json:"open"`
}

// Class is what a room is doing, as far as one page may know it.
type Class struct {
	Page Page `json:"page"`
	// Recalled is when the presenter last brought everyone back, in milliseconds since 1970.
	Recalled int64    `json:"recalled"`
	Poll     *Poll    `json:"poll,omitempty"`
	Point    *Point   `json:"point,omitempty"`
	Results  *Results `json:"results,omitempty"`
}

// Poll is a vote. Ballots is for the presenter, and Mine and Counts are for a student.
type Poll struct {
	ID       string  `json:"id"`
	Question string  `json:"question"`
	Phase    string  `json:"phase"`
	Ballots  Ballots `json:"ballots,omitempty"`
	Mine     *int    `json:"mine,omitempty"`
	Counts   []int   `json:"counts,omitempty"`
}

// Point is the run that a student has been dealt.
type Point struct {
	Values map[string]string `json:"values"`
	Sweeps int               `json:"sweeps"`
	// Submitted counts the runs that this student has handed in.
	Submitted int `json:"submitted"`
}

// Results are the pictures of an experiment that the presenter has not yet been sent.
type Results struct {
	ID         string      `json:"id"`
	Thumbnails []Thumbnail `json:"thumbnails"`
}
