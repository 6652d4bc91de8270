// Package address reads the ways in which people write a host and a port.
package address

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"unicode"
)

// The usual ports, without and with TLS.
const (
	TelnetPort  = 23
	TelnetsPort = 992
)

// Target is where to connect. Fields that were not given are zero.
type Target struct {
	Host      string
	Port      uint16
	User      string
	TLS       bool
	Negotiate bool // the port was written -PORT
}

// Parse reads a host, host:port or [host]:port, each with or without user@, or a telnet or telnets URL. port
// may be empty.
func Parse(host, port string) (t Target, err error) {
	var inner string
	if strings.Contains(host, "://") {
		t, inner, err = parseURL(host)
	} else {
		t, inner, err = parseLogin(host)
	}
	switch {
	case err != nil:
		return t, err
	case t.Host == "":
		return t, fmt.Errorf("%q names no host", host)
	case strings.ContainsFunc(t.Host, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsPrint(r) }):
		return t, fmt.Errorf("%q is not a host name: it has a space or a control character in it", t.Host)
	case inner != "" && port != "":
		return t, fmt.Errorf("two ports are given: %s and %s", inner, port)
	case inner+port != "":
		t.Port, t.Negotiate, err = ParsePort(inner + port)
	}
	return t, err
}

func parseURL(s string) (t Target, port string, err error) {
	u, err := url.Parse(s)
	if err != nil {
		return t, "", fmt.Errorf("not a valid URL: %w", errors.Unwrap(err))
	}
	if u.Scheme != "telnet" && u.Scheme != "telnets" {
		return t, "", fmt.Errorf("%s:// is not a Telnet URL; use telnet://, telnets://, or a host and a port", u.Scheme)
	}
	if _, has := u.User.Password(); has {
		return t, "", errors.New("a password in a URL is not supported; a --script can log in")
	}
	if strings.Trim(u.Path, "/") != "" || u.RawQuery != "" {
		return t, "", errors.New("a Telnet URL ends after its host and port")
	}
	return Target{Host: u.Hostname(), User: u.User.Username(), TLS: u.Scheme == "telnets"}, u.Port(), nil
}

// parseLogin reads [user@]host[:port]. As for ssh, the last @ ends the user's name.
func parseLogin(s string) (t Target, port string, err error) {
	at := strings.LastIndexByte(s, '@')
	switch t.User = s[:max(at, 0)]; {
	case at == 0:
		return t, "", fmt.Errorf("%q names no user before its @", s)
	case strings.Contains(t.User, ":"):
		return t, "", errors.New("a password before the host is not supported; a --script can log in")
	}
	t.Host, port, err = splitHost(s[at+1:])
	return t, port, err
}

func splitHost(s string) (host, port string, err error) {
	if _, err := netip.ParseAddr(s); err == nil || !strings.ContainsAny(s, ":[]") {
		return s, "", nil
	}
	withPort := s
	if strings.HasSuffix(s, "]") {
		withPort += ":"
	}
	host, port, err = net.SplitHostPort(withPort)
	if err != nil || strings.HasSuffix(s, ":") {
		return "", "", fmt.Errorf("%q is not a host, host:port or [IPv6 address]:port", s)
	}
	return host, port, nil
}

// ParsePort reads a number or a service name. A dash before it asks the client
// to open the negotiation.
func ParsePort(s string) (port uint16, negotiate bool, err error) {
	name, negotiate := strings.CutPrefix(s, "-")
	n, err := strconv.Atoi(name)
	switch {
	case err == nil, errors.Is(err, strconv.ErrRange):
	case strings.EqualFold(name, "telnets"): // not in every services file
		n = TelnetsPort
	default:
		n, err = net.LookupPort("tcp", name)
		if err != nil || n == 0 {
			return 0, false, fmt.Errorf("%q is not a port number or a known service", s)
		}
	}
	if n < 1 || n > 65535 {
		return 0, false, fmt.Errorf("port number %s is out of range (1 to 65535)", name)
	}
	return uint16(n), negotiate, nil
}
