package job

import (
	"bytes"
	"encoding/json"
	"image"
	"image/png"
	"strings"
	"testing"
)

func TestPictureJobsRefuseWhatTheyCannotUse(t *testing.T) {
	var ring bytes.Buffer
	if err := png.Encode(&ring, &image.Gray{Pix: []uint8{0, 255, 0, 0, 255}, Stride: 5, Rect: image.Rect(0, 0, 5, 1)}); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		name, options string
		payload       []byte
		want          string
	}{
		{"picture", `{"fit": true, "size": 4096}`, ring.Bytes(), "--max-size"},
		{"picture", `{"fit": true, "size": -1}`, ring.Bytes(), "size"},
		{"picture", `{"fit": true, "crop": {"x": -1, "y": 0, "side": 1}}`, ring.Bytes(), "crop"},
		{"picture", `{}`, ring.Bytes(), "5×1 sites"},
		{"picture", `{}`, nil, "not a PNG"},
		{"match", `{"size": 4096}`, nil, "--max-size"},
		{"match", `{"size": 8}`, []byte{1}, "takes 8 bytes"},
		{"match", `{"size": 8}`, make([]byte, 8), "no pattern to match"},
		{"phase-map", `{"coverages": [0.5], "betas": [1]}`, []byte{1}, "takes no payload"},
	} {
		job := newJob(Plan{})
		job.runner.Kinds = Kinds(job.runner.Limits)
		if _, err := job.Run(t.Context(), c.name, json.RawMessage(c.options), c.payload); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %s gave %v; want %q", c.name, c.options, err, c.want)
		}
	}
}
