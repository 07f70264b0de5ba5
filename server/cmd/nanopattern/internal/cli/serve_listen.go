package cli

import (
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"os"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/nanopattern/nanopattern/server/internal/address"
)

// The syscall package does not map Windows's socket errors to their Unix names.
const errWindowsAddressInUse = syscall.Errno(10048)

// listenAddress reads --addr, which may be a bare port. A classroom cannot be
// held on loopback, so there it keeps only the port.
func listenAddress(addr string, classroom bool) (string, error) {
	host, port, err := net.SplitHostPort(addr)
	if !strings.Contains(addr, ":") {
		host, port, err = "127.0.0.1", addr, nil
	}
	if _, notPort := strconv.ParseUint(port, 10, 16); err != nil || notPort != nil {
		return "", fmt.Errorf("--addr must be HOST:PORT with a port from 0 to 65535, such as 127.0.0.1:8080, not %q", addr)
	}
	if classroom && address.IsLocal(net.JoinHostPort(host, port)) {
		host = ""
	}
	return net.JoinHostPort(host, port), nil
}

// checkNoLocalServer fails if this computer's browser would reach another server at addr's port.
// macOS and Windows let one server listen on loopback and a second on all addresses, so that the
// teacher would be on the first and the students on the second.
func checkNoLocalServer(addr string) error {
	const patience = 250 * time.Millisecond // Windows takes seconds to refuse
	host, port, _ := net.SplitHostPort(addr)
	hosts := []string{"127.0.0.1", "::1"}
	switch ip := net.ParseIP(host); {
	case port == "0":
		return nil
	case host == "" || ip.IsUnspecified():
	case ip.IsLoopback() || host == "localhost":
		hosts = []string{host}
	default:
		return nil
	}
	for _, local := range hosts {
		if connection, err := net.DialTimeout("tcp", net.JoinHostPort(local, port), patience); err == nil {
			_ = connection.Close() // nothing was sent
			return explainListen(addr, syscall.EADDRINUSE)
		}
	}
	return nil
}

func explainListen(addr string, err error) error {
	host, port, _ := net.SplitHostPort(addr)
	other := "8081"
	if port == other {
		other = "8082"
	}
	switch {
	case errors.Is(err, syscall.EADDRINUSE), errors.Is(err, errWindowsAddressInUse):
		return fmt.Errorf("port %s is already in use, perhaps by another nanopattern; stop that first, with Ctrl-C in its window, "+
			"or choose another port, as in --addr %s (port 0 picks a free one)", port, net.JoinHostPort(host, other))
	case errors.Is(err, os.ErrPermission):
		return fmt.Errorf("you may not listen on port %s; choose one above 1023, as in --addr %s", port, net.JoinHostPort(host, other))
	}
	return fmt.Errorf("--addr must be an address of this computer: %w", err)
}

func announce(out io.Writer, listener net.Addr, public *url.URL) {
	fmt.Fprintf(out, "nanopattern is at %s (Ctrl-C stops it)\n", address.Own(listener))
	shared := address.Shared(listener)
	switch {
	case public != nil:
		fmt.Fprintf(out, "Others reach it at %s\n", public)
	case len(shared) > 0:
		fmt.Fprintf(out, "Students on your network reach it at\n  %s\n", strings.Join(shared, "\n  "))
		fmt.Fprintln(out, "Press Present on the page for a link to your own lattice. If a firewall asks, let connections in.")
	case !address.IsLoopback(listener):
		fmt.Fprintln(out, "This computer is on no network yet. Join the students' network, then press Present on the page.")
	}
}
