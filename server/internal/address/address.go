// Package address works out where other people can reach a server.
package address

import (
	"cmp"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// ParsePublic reads the address that a proxy gives the server. The path of the
// result ends in a slash.
func ParsePublic(text string) (*url.URL, error) {
	u, err := url.Parse(text)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" ||
		u.User != nil || u.RawQuery != "" || u.Fragment != "" {
		return nil, fmt.Errorf("the public URL must be like https://example.org/nano/, with no query or user, not %q", text)
	}
	// Browsers leave out the default port, and write the host in lower case.
	host := strings.TrimSuffix(strings.ToLower(u.Host), map[string]string{"http": ":80", "https": ":443"}[u.Scheme])
	return &url.URL{Scheme: u.Scheme, Host: host, Path: strings.TrimRight(u.Path, "/") + "/"}, nil
}

// Hostname is a host without its port or brackets, in lower case.
func Hostname(host string) string {
	return strings.TrimSuffix(strings.ToLower((&url.URL{Host: host}).Hostname()), ".")
}

// IsLocal reports whether a host, with or without a port, can only mean this machine.
func IsLocal(host string) bool {
	name := Hostname(host)
	if ip, err := netip.ParseAddr(name); err == nil {
		return ip.IsLoopback() || ip.IsUnspecified()
	}
	return name == "localhost" || strings.HasSuffix(name, ".localhost")
}

// IsLoopback reports whether a listener can be reached from this machine only.
func IsLoopback(listener net.Addr) bool { return parse(listener).Addr().IsLoopback() }

func parse(listener net.Addr) netip.AddrPort {
	at, _ := netip.ParseAddrPort(listener.String()) // what is not TCP counts as no address
	return at
}

func urlOf(ip netip.Addr, port uint16) string {
	return "http://" + netip.AddrPortFrom(ip, port).String() + "/"
}

// Own is the URL of a listener for a browser on this machine.
func Own(listener net.Addr) string {
	at := parse(listener)
	if at.Addr().IsUnspecified() {
		return urlOf(netip.AddrFrom4([4]byte{127, 0, 0, 1}), at.Port())
	}
	return urlOf(at.Addr(), at.Port())
}

// Shared lists the URLs of a listener for other machines, the likeliest first.
// It looks afresh each time, since a laptop may join a network at any moment.
func Shared(listener net.Addr) []string {
	switch at := parse(listener); {
	case at.Addr().IsLoopback():
		return nil
	case at.Addr().IsUnspecified():
		return rank(adapters(), at.Port())
	}
	return []string{Own(listener)}
}

// adapter is one address of one network interface.
type adapter struct {
	name string
	ip   netip.Addr
}

func adapters() (found []adapter) {
	interfaces, _ := net.Interfaces() // a failure leaves none, which callers explain
	for _, face := range interfaces {
		if face.Flags&net.FlagRunning == 0 {
			continue
		}
		addresses, _ := face.Addrs()
		for _, a := range addresses {
			if prefix, err := netip.ParsePrefix(a.String()); err == nil {
				found = append(found, adapter{face.Name, prefix.Addr()})
			}
		}
	}
	return found
}

// virtual is how the names of containers', virtual machines' and tunnels' interfaces begin.
var virtual = []string{"docker", "br-", "bridge", "veth", "virbr", "vmnet", "vmware", "vbox", "virtualbox", "tun", "utun", "tap", "wg", "tailscale", "zt"}

func rank(adapters []adapter, port uint16) (urls []string) {
	doubt := func(a adapter) int {
		switch {
		case slices.ContainsFunc(virtual, func(prefix string) bool { return strings.HasPrefix(strings.ToLower(a.name), prefix) }):
			return 2
		case a.ip.IsPrivate():
			return 0
		}
		return 1
	}
	slices.SortStableFunc(adapters, func(a, b adapter) int { return cmp.Compare(doubt(a), doubt(b)) })
	for _, a := range adapters {
		// Nobody types an IPv6 address from a projector.
		if a.ip.Is4() && a.ip.IsGlobalUnicast() {
			urls = append(urls, urlOf(a.ip, port))
		}
	}
	return urls
}
