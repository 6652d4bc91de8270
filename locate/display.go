package locate

import (
	"fmt"
	"net/netip"
	"strings"
)

// Display is a well-formed X display name. The zero value is no display.
type Display struct {
	host   string // empty for this machine
	number string // the display, and the screen if one was given
}

// ParseDisplay reads [protocol/][host]:display[.screen], host/unix:display or
// the socket path that XQuartz uses.
func ParseDisplay(s string) (Display, error) {
	colon := strings.LastIndexByte(s, ':')
	number, screen, hasScreen := strings.Cut(s[colon+1:], ".")
	if colon >= 0 && isNumber(number) && (!hasScreen || isNumber(screen)) {
		if host, ok := displayHost(s[:colon]); ok {
			return Display{host, s[colon+1:]}, nil
		}
	}
	return Display{}, fmt.Errorf("%q is not an X display such as :0 or host:0.0", s)
}

// From returns the display as a server must name it to reach it, given the
// local address of the connection to that server (RFC 1096 section 5). It is
// "" for no display, and for one on this machine when local is not valid.
func (d Display) From(local netip.Addr) string {
	local = local.Unmap().WithZone("")
	switch {
	case d.host != "":
		return d.host + ":" + d.number
	case d.number == "" || !local.IsValid():
		return ""
	case local.Is6():
		return "[" + local.String() + "]:" + d.number
	}
	return local.String() + ":" + d.number
}

// displayHost returns "" for the many spellings of this machine.
func displayHost(host string) (name string, ok bool) {
	if strings.HasPrefix(host, "/") || strings.HasSuffix(host, "/unix") {
		return "", true
	}
	if protocol, rest, found := strings.Cut(host, "/"); found {
		switch protocol {
		case "unix", "local":
			return "", true
		case "tcp", "inet", "inet6":
			host = rest
		}
	}
	bare := host
	if len(host) > 2 && host[0] == '[' && host[len(host)-1] == ']' {
		bare = host[1 : len(host)-1]
	}
	if addr, err := netip.ParseAddr(bare); err == nil {
		if addr.IsLoopback() || addr.IsUnspecified() {
			return "", true
		}
		return host, addr.Zone() == ""
	}
	switch strings.ToLower(strings.TrimSuffix(host, ".")) {
	case "", "unix", "localhost", "localhost.localdomain", "ip6-localhost", "ip6-loopback",
		"ipv6-localhost", "ipv6-loopback",
		"localhost4", "localhost4.localdomain4", "localhost6", "localhost6.localdomain6":
		return "", true
	}
	const nameChars = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_"
	return host, len(host) <= 253 && strings.Trim(host, nameChars) == ""
}

func isNumber(s string) bool {
	return s != "" && len(s) <= 5 && strings.Trim(s, "0123456789") == ""
}
