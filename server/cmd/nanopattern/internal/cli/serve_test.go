package cli

import (
	"net"
	"strings"
	"testing"
)

func TestListenAddress(t *testing.T) {
	for _, c := range []struct {
		addr      string
		classroom bool
		want      string
	}{
		{"127.0.0.1:8080", false, "127.0.0.1:8080"},
		{"9000", false, "127.0.0.1:9000"},
		{"[::1]:0", false, "[::1]:0"},
		{"127.0.0.1:8080", true, ":8080"},
		{"9000", true, ":9000"},
		{"192.168.1.5:80", true, "192.168.1.5:80"},
	} {
		if got, err := listenAddress(c.addr, c.classroom); err != nil || got != c.want {
			t.Errorf("%+v: got %q, %v", c, got, err)
		}
	}
}

func TestServeExplainsWhatItCannotDo(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	for flags, want := range map[string]string{
		"":                         "is already in use",
		"--addr localhost":         "--addr must be HOST:PORT",
		"--addr 127.0.0.1:70000":   "a port from 0 to 65535",
		"--public-url example.org": "--public-url: the public URL must be like",
		"--max-runs 0":             "--max-runs must be a whole number from 1",
		"--linger 0s":              "--linger must be a positive time",
		"--log-level loud":         "--log-level must be debug",
	} {
		stdout, stderr, code := execute(t, append([]string{"--addr", taken.Addr().String()}, strings.Fields(flags)...)...)
		if code == 0 || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%q: exit %d, printed %q and %q; want %q", flags, code, stdout, stderr, want)
		}
	}
}

// On macOS and Windows the second server could bind, so the check must not rest on that failing.
func TestAClassroomIsRefusedBesideALocalServer(t *testing.T) {
	first, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer first.Close()
	for _, classroom := range []bool{true, false} {
		addr, _ := listenAddress(first.Addr().String(), classroom)
		if err := checkNoLocalServer(addr); err == nil || !strings.Contains(err.Error(), "stop that first") {
			t.Errorf("%s: error %v", addr, err)
		}
	}
}

func TestAnnounceNamesTheAddressForStudents(t *testing.T) {
	var out strings.Builder
	announce(&out, &net.TCPAddr{IP: net.IPv4(192, 168, 1, 5), Port: 8080}, nil)
	if want := "Students on your network reach it at\n  http://192.168.1.5:8080/\n"; !strings.Contains(out.String(), want) {
		t.Errorf("got %q, want %q in it", out.String(), want)
	}
}
