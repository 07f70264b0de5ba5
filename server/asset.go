package server

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"mime"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"time"
)

// contentTypes overrides the system's table, which on Windows may call a script plain text.
var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".svg":  "image/svg+xml",
}

// asset is a file that stays the same while the server runs.
type asset struct {
	contentType string
	digest      [sha256.Size]byte
	plain       []byte
	gzipped     func() []byte
}

func newAsset(extension string, content []byte) *asset {
	return &asset{
		contentType: cmp.Or(contentTypes[extension], mime.TypeByExtension(extension), "application/octet-stream"),
		digest:      sha256.Sum256(content),
		plain:       content,
		gzipped: sync.OnceValue(func() []byte {
			var packed bytes.Buffer // with a known level and a buffer, nothing can fail
			writer, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
			_, _ = writer.Write(content)
			_ = writer.Close()
			return packed.Bytes()
		}),
	}
}

func (a *asset) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header, content, variant := w.Header(), a.plain, ""
	if acceptsGzip(r.Header.Get("Accept-Encoding")) {
		content, variant = a.gzipped(), "-gzip"
		header.Set("Content-Encoding", "gzip")
	}
	header.Set("Content-Type", a.contentType)
	header.Set("Vary", "Accept-Encoding")
	// Browsers ask each time, so that a new binary is never used with an old script.
	header.Set("Cache-Control", "no-cache")
	header.Set("ETag", fmt.Sprintf(`"%x%s"`, a.digest[:12], variant))
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(content))
}

func acceptsGzip(accepted string) bool {
	for coding := range strings.SplitSeq(accepted, ",") {
		if name, parameters, _ := mime.ParseMediaType(coding); name == "gzip" {
			weight, _ := strconv.ParseFloat(cmp.Or(parameters["q"], "1"), 64)
			return weight > 0
		}
	}
	return false
}
