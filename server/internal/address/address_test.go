package address

import (
	"net/netip"
	"slices"
	"testing"
)

func TestParsePublic(t *testing.T) {
	for text, want := range map[string]string{
		"https://Example.org:443/nano": "https://example.org/nano/",
		"http://example.org:8080":      "http://example.org:8080/",
		"https://example.org/a b//":    "https://example.org/a%20b/",
	} {
		if got, err := ParsePublic(text); err != nil || got.String() != want {
			t.Errorf("%s: got %v, %v; want %s", text, got, err, want)
		}
	}
	for _, bad := range []string{"example.org/nano", "ftp://example.org", "https://", "https://me@example.org", "https://example.org/?a=1", "%"} {
		if _, err := ParsePublic(bad); err == nil {
			t.Errorf("%s was taken", bad)
		}
	}
}

func TestIsLocal(t *testing.T) {
	for host, want := range map[string]bool{
		"localhost": true, "LocalHost.:8080": true, "app.localhost:1": true, "127.0.0.2:80": true, "[::1]:8080": true,
		"": false, "192.168.1.5:8080": false, "127.0.0.1.example.org": false, "localhost.example.org:8080": false, "notlocalhost": false,
	} {
		if IsLocal(host) != want {
			t.Errorf("IsLocal(%q) is not %v", host, want)
		}
	}
}

func TestTheWirelessAddressComesFirst(t *testing.T) {
	var found []adapter
	for _, pair := range [][2]string{
		{"lo", "127.0.0.1"}, {"docker0", "172.17.0.1"}, {"eth0", "169.254.3.4"}, {"eth1", "203.0.113.9"},
		{"wlan0", "2001:db8::1"}, {"wlan0", "192.168.1.5"},
	} {
		found = append(found, adapter{pair[0], netip.MustParseAddr(pair[1])})
	}
	want := []string{"http://192.168.1.5:80/", "http://203.0.113.9:80/", "http://172.17.0.1:80/"}
	if got := rank(found, 80); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
