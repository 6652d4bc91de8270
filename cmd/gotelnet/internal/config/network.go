package config

import (
	"net"
	"net/netip"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

// spacedMask finds a network that is written in several words, as a places file may have it.
var spacedMask = sync.OnceValue(func() *regexp.Regexp {
	const address = `((?:^|[\s,!])(?:\d+(?:\.\d+){3}|[\da-f]*:[\da-f:]+))`
	return regexp.MustCompile(`(?i)` + address + `(?:\s*/\s*|\s+(?:net)?mask[\s=:]+|\s+(255\.))(\d)`)
})

// joinMasks writes each network of a header as one word. If a command follows the names, only a network
// at the start is joined, because the command's own text must stay as it is.
func joinMasks(header string, hasCommand func(header string) bool) string {
	if !strings.ContainsAny(header, ".:") {
		return header
	}
	const oneWord = "$1/$2$3"
	all, first := spacedMask().ReplaceAllString(header, oneWord), spacedMask().FindStringIndex(header)
	switch {
	case !hasCommand(all):
		return all
	case first != nil && first[0] == 0:
		return spacedMask().ReplaceAllString(header[:first[1]], oneWord) + header[first[1]:]
	}
	return header
}

// parseNetwork reads 192.0.2.0/24, 192.0.2.0/255.255.255.0 or 2001:db8::/32.
func parseNetwork(name string) (network netip.Prefix, ok bool) {
	host, mask, _ := strings.Cut(name, "/")
	address, _ := netip.ParseAddr(strings.Trim(host, "[]")) // Without one, the network is not valid.
	bits, err := strconv.Atoi(mask)
	if ones, size := net.IPMask(net.ParseIP(mask).To4()).Size(); size != 0 {
		bits, err = ones, nil
	}
	if address.Is4In6() {
		address, bits = address.Unmap(), bits-96
	}
	network = netip.PrefixFrom(address, bits)
	return network, err == nil && network.IsValid()
}

// meansNetwork reports whether a name was meant as a network. Another name may have a slash too, as in rack1/2.
func meansNetwork(name string) bool {
	host, _, hasMask := strings.Cut(name, "/")
	if !hasMask || host == "" {
		return false
	}
	consistsOf := func(letters string) bool { return strings.Trim(strings.ToLower(host), letters) == "" }
	likeIPv4 := consistsOf("0123456789") || unicode.IsDigit(rune(host[0])) && strings.Contains(host, ".")
	return likeIPv4 || strings.Count(host, ":") > 1 || strings.Contains(host, ":") && consistsOf("0123456789abcdef:[]")
}

// isMalformedNetwork reports whether a name was meant as a network, and is none.
func isMalformedNetwork(name string) bool {
	_, isNetwork := parseNetwork(name)
	return meansNetwork(name) && !isNetwork
}
