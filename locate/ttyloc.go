// Package locate works out where a user is, in the three forms that Telnet can carry.
//
// Most programs need only [ReadPlaces], which reads a places file, and [Places.Find], which gives the words
// for an address and a line. A client can leave the rest to client.Locator.
//
// The three forms are a terminal location number ([Host] and [LineOf]), a line of text ([Text]) and an
// X display ([ParseDisplay]).
package locate

import (
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"strings"
)

// Line is the terminal half of a TTYLOC number.
type Line uint32

// The two line numbers that RFC 946 reserves.
const (
	LineUnknown  Line = 0xFFFFFFFF
	LineDetached Line = 0xFFFFFFFE
)

// LineOf returns the number that ends a terminal's device name. An empty name
// stands for no terminal.
func LineOf(device string) Line {
	if device == "" {
		return LineDetached
	}
	line, err := ParseLine(device[len(strings.TrimRight(device, "0123456789")):])
	if err != nil {
		return LineUnknown
	}
	return line
}

// ParseLine reads a decimal number, "unknown" or "detached".
func ParseLine(s string) (Line, error) {
	switch strings.ToLower(s) {
	case "unknown":
		return LineUnknown, nil
	case "detached":
		return LineDetached, nil
	}
	n, err := strconv.ParseUint(s, 10, 32)
	if err != nil {
		return 0, fmt.Errorf("%q is not a number from 0 to 4294967295, unknown or detached", s)
	}
	return Line(n), nil
}

// Host returns the host half of a TTYLOC number for a connection from local.
// For an IPv6 connection it calls interfaces, which lists each interface's
// addresses, and takes an IPv4 address of the same one. Failing that it is 0.0.0.0.
// If interfaces is nil, the system is asked.
func Host(local netip.Addr, interfaces func() [][]netip.Addr) netip.Addr {
	local = local.Unmap().WithZone("")
	if local.Is4() {
		return local
	}
	if interfaces == nil {
		interfaces = systemInterfaces
	}
	if local.IsValid() {
		for _, addrs := range interfaces() {
			if i := slices.IndexFunc(addrs, netip.Addr.Is4); i >= 0 && slices.Contains(addrs, local) {
				return addrs[i]
			}
		}
	}
	return netip.IPv4Unspecified()
}

func systemInterfaces() (all [][]netip.Addr) {
	list, _ := net.Interfaces() // With none, the host is unknown.
	for _, iface := range list {
		addrs, _ := iface.Addrs()
		var own []netip.Addr
		for _, a := range addrs {
			if prefix, err := netip.ParsePrefix(a.String()); err == nil {
				own = append(own, prefix.Addr().Unmap())
			}
		}
		all = append(all, own)
	}
	return all
}

// ParseHost reads an IPv4 address or "unknown".
func ParseHost(s string) (netip.Addr, error) {
	if strings.EqualFold(s, "unknown") {
		return netip.IPv4Unspecified(), nil
	}
	addr, _ := netip.ParseAddr(s) // A failure gives an address of no family.
	if !addr.Unmap().Is4() {
		return netip.Addr{}, fmt.Errorf("%q is not an IPv4 address or unknown (TTYLOC has 32 bits for the host)", s)
	}
	return addr.Unmap(), nil
}
