package wire

import (
	"math"
	"strings"
	"testing"
)

var badRequests = map[string]string{
	``:                          "not valid JSON",
	`{"type":"ack"} {}`:         "not valid JSON",
	`[]`:                        "must be an object",
	`null`:                      "type must be one of",
	`{"type":"shutdown"}`:       "type must be one of",
	`{"TYPE":"ack"}`:            `not "TYPE"`,
	`{"type":"ack","x":1}`:      `unknown field "x"`,
	`{"type":"ack","speed":1}`:  `ack takes type, not "speed"`,
	`{"type":"pause"}`:          "pause needs seq",
	`{"type":"pause","seq":-1}`: "seq must be from 0",

	`{"type":"hello","version":2}`:                                     "Reload the page",
	`{"type":"hello","version":1,"steps":-5}`:                          "steps must be from 0",
	`{"type":"hello","version":1,"steps":1e300}`:                       "steps must be a whole number",
	`{"type":"hello","version":1,"secret":"short"}`:                    "secret must be from 32",
	`{"type":"speed","seq":1,"speed":NaN}`:                             "not valid JSON",
	`{"type":"speed","seq":1,"speed":null}`:                            "must not hold null",
	`{"type":"speed","seq":1,"speed":1e999}`:                           "speed must be a finite number",
	`{"type":"speed","seq":1,"speed":-1}`:                              "must be from 0.01 to 10000",
	`{"type":"speed","seq":1,"speed":"5"}`:                             "speed must be a finite number",
	`{"type":"step","seq":1,"sweeps":1e30}`:                            "sweeps must be from 0",
	`{"type":"set","seq":1,"values":{"beta":0.2}}`:                     "must be text",
	`{"type":"set","seq":1,"values":{"beta":null}}`:                    "must not hold null",
	`{"type":"reset","seq":1,"start":"spiral"}`:                        "start must be one of",
	`{"type":"upload","seq":1,"kind":"virus","name":"a"}`:              "kind must be one of",
	`{"type":"anneal","seq":1,"anneal":{"from":0,"to":1,"seconds":0}}`: "seconds must be from",
	`{"type":"move","seq":1,"until":"soon"}`:                           "until must be one of proposed, fine, made",
	`{"type":"seek","seq":1,"position":1.5}`:                           "position must be from 0 to 1",
	`{"type":"anneal","seq":1,"anneal":{"to":null}}`:                   "must not hold null",
	`{"type":"anneal","seq":1,"anneal":{"to":1,"fast":1}}`:             `unknown field "fast"`,
	`{"type":"anneal","seq":1,"anneal":{"to":1,"seconds":1}}`:          "anneal needs from, to and seconds",
	`{"type":"hello","version":1,"page":"//elsewhere"}`:                "page must be one of",
	`{"type":"show","part":"all"}`:                                     "part must be one of scene, view",
	`{"type":"show","part":"view"}`:                                    "the bytes of a view must be from 1 to 512",
	`{"type":"vote","seq":1,"id":"a","choice":0.5}`:                    "choice must be a whole number",
	`{"type":"submit","seq":1,"values":{}}`:                            `submit takes type, seq, not "values"`,
	poll(`"choices":1e3,"phase":"open"`):                               "choices must be",
	poll(`"choices":-1,"phase":"open"`):                                "choices must be from 2 to 16",
	poll(`"choices":3,"phase":"ajar"`):                                 "phase must be one of open, closed, revealed",
	brush(`"radius":-1,"points":[0,0]`):                                "radius must be from 0",
	brush(`"radius":1,"points":[]`):                                    "pairs of x and y",
	brush(`"radius":1,"points":[1,2,3]`):                               "pairs of x and y",
	brush(`"radius":1,"points":[1,null]`):                              "must not hold null",
	brush(`"radius":1,"points":[1,1e18]`):                              "each of points must be from",
}

var goodRequests = []string{
	`{"type":"hello","version":1,"values":{"beta":"0,6"},"paused":true,"speed":0}`,
	`{"type":"start","version":1,"name":"compare","options":{"qs":null}}`,
	`{"type":"anneal","seq":1,"anneal":null}`,
	`{"type":"anneal","seq":1,"anneal":{"from":0,"to":1,"seconds":5}}`,
	`{"type":"reset","seq":2}`,
	poll(`"choices":3,"phase":"open","ballots":{"c":2}`),
	brush(`"radius":2.5,"points":[-3,4.5,300,7]`),
}

func brush(rest string) string { return `{"type":"brush","seq":1,"stroke":1,"add":true,` + rest + `}` }

func poll(rest string) string { return `{"type":"poll","seq":1,"id":"a","question":"b",` + rest + `}` }

func TestDecodeExplainsBadRequests(t *testing.T) {
	for text, want := range badRequests {
		if _, err := Decode(Message{Data: []byte(text)}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestDecodeTakesGoodRequests(t *testing.T) {
	for _, text := range goodRequests {
		if _, err := Decode(Message{Data: []byte(text)}); err != nil {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestARefusedCommandKeepsItsNumber(t *testing.T) {
	request, err := Decode(Message{Data: []byte(`{"speed":"x","what":1,"type":"speed","seq":7}`)})
	if err == nil || request.Seq != 7 {
		t.Errorf("got seq %d and error %v, want 7 and a refusal", request.Seq, err)
	}
}

func FuzzDecode(f *testing.F) {
	for text := range badRequests {
		f.Add([]byte(text), false)
	}
	for _, text := range goodRequests {
		f.Add([]byte(text+"\n\x01\x02"), true)
	}
	f.Fuzz(func(t *testing.T, data []byte, binary bool) {
		r, err := Decode(Message{Data: data, Binary: binary})
		if err != nil {
			if len(err.Error()) > 1000 {
				t.Errorf("the refusal is %d bytes long", len(err.Error()))
			}
			return
		}
		for _, number := range append(r.Points, r.Speed, r.Sweeps, r.Radius) {
			if !(math.Abs(number) <= maxSweeps) {
				t.Errorf("%v was let through", number)
			}
		}
		if r.Seq < 0 || r.Steps < 0 || r.Speed < 0 || r.Sweeps < 0 || r.Radius < 0 {
			t.Errorf("a negative number was let through: %+v", r)
		}
	})
}
