package server

import (
	"compress/gzip"
	"io"
	"net"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/nanopattern/nanopattern/server/internal/live"
	"github.com/nanopattern/nanopattern/server/internal/tools/client"
)

var allInterfaces = &net.TCPAddr{IP: net.IPv4zero, Port: 8080}

func TestEveryLinkOnEveryPageIsRelativeAndServed(t *testing.T) {
	s := start(t, Options{})
	links := regexp.MustCompile(`<(?:a|link|script|img)\b[^>]*\b(?:href|src)="([^"#?]+)`)
	seen := map[string]bool{"./": true}
	for queue := []string{"./"}; len(queue) > 0; queue = queue[1:] {
		page := s.get(strings.TrimPrefix(queue[0], "./"))
		if page.status != http.StatusOK {
			t.Errorf("%s: status %d", queue[0], page.status)
		}
		if !strings.HasPrefix(page.header.Get("Content-Type"), "text/html") {
			continue
		}
		for _, link := range links.FindAllStringSubmatch(page.body, -1) {
			if target := link[1]; !seen[target] && !strings.HasPrefix(target, "https://") {
				seen[target], queue = true, append(queue, target)
				if strings.HasPrefix(target, "/") {
					t.Errorf("%s would break under a sub-path", target)
				}
			}
		}
	}
	if !seen["static/js/explore.js"] {
		t.Errorf("the crawl found only %v", seen)
	}
}

func TestAssetsAreCompressedAndValidated(t *testing.T) {
	const path = "static/js/explore.js"
	s := start(t, Options{})
	plain, packed := s.get(path, "Accept-Encoding", "gzip;q=0"), s.get(path, "Accept-Encoding", "br, gzip")
	reader, err := gzip.NewReader(strings.NewReader(packed.body))
	if err != nil {
		t.Fatal(err)
	}
	if unpacked, _ := io.ReadAll(reader); string(unpacked) != plain.body || packed.header.Get("Content-Encoding") != "gzip" {
		t.Error("the compressed script is not the plain one")
	}
	if got := s.get(path, "If-None-Match", plain.header.Get("ETag")).status; got != http.StatusNotModified {
		t.Errorf("asked for again: status %d", got)
	}
	for _, missing := range []string{"static/", "static/static.go", "static/../go.mod", "metrics"} {
		if got := s.get(missing).status; got != http.StatusNotFound {
			t.Errorf("%s: status %d", missing, got)
		}
	}
}

func TestPolicyNamesTheWebsocketsForSafari15(t *testing.T) {
	s := start(t, Options{PublicURL: "https://school.example/nano"})
	const public = "ws://school.example wss://school.example"
	for host, want := range map[string]string{
		"localhost:8080": "ws://localhost:8080 wss://localhost:8080 " + public,
		"school.example": public,
		"[::1]:8080":     public,
		"a;b":            public,
	} {
		for _, path := range []string{"", "?embed=1"} {
			policy := s.get(path, "Host", host).header.Get("Content-Security-Policy")
			if !strings.Contains(policy+";", "; connect-src 'self' "+want+";") {
				t.Errorf("/%s at %s: the policy is %s", path, host, policy)
			}
		}
	}
}

func TestOnlyTheEmbedViewMayBeFramed(t *testing.T) {
	s := start(t, Options{})
	for path, framed := range map[string]bool{"": false, "?embed=0": false, "healthz?embed=1": false, "compare?embed=1": false, "?beta=1&embed=1": true} {
		header := s.get(path).header
		policy := header.Get("Content-Security-Policy")
		if strings.HasSuffix(policy, "frame-ancestors 'none'") == framed || strings.Contains(policy, "frame-ancestors") == framed ||
			(header.Get("X-Frame-Options") == "") != framed {
			t.Errorf("/%s: framed should be %v, but the headers are %v", path, framed, header)
		}
		if !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
			t.Errorf("/%s: a lax policy: %s", path, policy)
		}
	}
}

func TestHostAndOriginAreChecked(t *testing.T) {
	local, shared := start(t, Options{}), startAs(t, Options{}, allInterfaces)
	proxied := start(t, Options{PublicURL: "https://school.example/nano"})
	for _, c := range []struct {
		server       testServer
		host, origin string
		allowed      bool
	}{
		{local, "localhost:8080", "http://localhost:8080", true},
		{local, "[::1]:8080", "", true},
		{local, "localhost:8080", "http://localhost:3000", false},
		{local, "localhost:8080", "https://other.example", false},
		{local, "localhost:8080", "null", false},
		{local, "rebound.example:8080", "http://rebound.example:8080", false},
		{shared, "192.168.1.5:8080", "http://192.168.1.5:8080", true},
		{shared, "laptop.local:8080", "http://laptop.local:8080", true},
		{shared, "192.168.1.5:8080", "http://other.example", false},
		{proxied, "127.0.0.1:8080", "https://school.example", true},
		{proxied, "school.example", "https://school.example", true},
		{proxied, "school.example", "http://school.example", false},
		{proxied, "school.example", "https://school.example.other.example", false},
		{proxied, "other.example", "https://other.example", false},
	} {
		for _, path := range []string{"ws", "job"} {
			conn, err := client.Dial(t.Context(), c.server.url+path, headerOf("Host", c.host, "Origin", c.origin))
			if err == nil {
				conn.Drop()
			}
			if (err == nil) != c.allowed || err != nil && !strings.Contains(err.Error(), "403") {
				t.Errorf("%s with Host %s and Origin %s: got %v, want allowed %v", path, c.host, c.origin, err, c.allowed)
			}
		}
	}
	if got := local.get("", "Host", "rebound.example"); got.status != http.StatusForbidden || !strings.Contains(got.body, "--public-url") {
		t.Errorf("a page for another Host: got %d %q", got.status, got.body)
	}
	for _, path := range []string{"healthz", "nano/healthz"} {
		if got := proxied.get(path); got.body != "ok\n" {
			t.Errorf("%s: got %d %q", path, got.status, got.body)
		}
	}
}

func TestARoomsLinkIsOneThatStudentsCanReach(t *testing.T) {
	query := "?room=" + live.Name(secret)
	for _, c := range []struct {
		server     testServer
		host, want string
	}{
		{start(t, Options{}), "localhost", ""},
		{start(t, Options{PublicURL: "https://school.example/nano"}), "localhost", "https://school.example/nano/" + query},
		{startAs(t, Options{}, allInterfaces), "laptop.local:8080", "http://laptop.local:8080/" + query},
		{startAs(t, Options{}, &net.TCPAddr{IP: net.IPv4(10, 0, 0, 7), Port: 80}), "localhost", "http://10.0.0.7:80/" + query},
	} {
		c.server.open(nil, "Host", c.host).command("present", fields{"secret": secret}, nil).expect("classroom", `"link":"`+c.want+`"`)
		code := c.server.get("qr?link="+url.QueryEscape(c.want), "Host", c.host)
		if strings.HasPrefix(code.body, "<svg") != (c.want != "") {
			t.Errorf("the QR code of %q: got %d %.60q", c.want, code.status, code.body)
		}
		if got := c.server.get("qr?link="+url.QueryEscape("https://other.example/"+query), "Host", c.host).status; got != http.StatusBadRequest {
			t.Errorf("the QR code of another site: status %d", got)
		}
	}
}
