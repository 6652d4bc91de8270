package locate

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

// scope is the terminals that an entry applies to.
type scope struct {
	network     netip.Prefix
	first, last Line
}

// leading is a regular expression for the start of a text, in any letter case.
type leading func() *regexp.Regexp

func newLeading(expr string) leading {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)^(?:` + expr + `)`) })
}

// cut returns the groups of a match and the text after it. Without a match, groups is nil.
func (l leading) cut(text string) (groups []string, rest string) {
	groups = l().FindStringSubmatch(text)
	if groups == nil {
		return nil, text
	}
	return groups, text[len(groups[0]):]
}

const (
	dotted    = `\d+\.\d+\.\d+\.\d+`
	rangeMark = `\s*(?:[-–—~…]+|\.{2,3})\s*|\s+(?:to|through|thru)\s+`
	wordEnd   = `(?:$|\s|[:,;=|])`
)

var (
	mask      = newLeading(`\s*/\s*([\d.]+)|\s+(?:net)?mask[\s=:]+(\d[\d.]*)|\s+(255\.\d+\.\d+\.\d+)`)
	separator = newLeading(`\s*(?:[=|,;]>?|(?:[-–—:]+>?)(?:\s|$))\s*|\s+|$`)
	lineWord  = newLeading(`lines?[\s=:#]*(\d\w*|unknown|detached)(?:(?:` + rangeMark + `)(\d+)\b)?`)
	// These begin a further address or number, which the text must not swallow.
	moreAddresses = newLeading(`(?:` + rangeMark + `)\d+` + wordEnd +
		`|(?:` + rangeMark + `|\s*[,;]?\s*)(?:` + dotted + `|[\da-f]*::[\da-f:]*` + wordEnd + `)`)
	moreLines = newLeading(`(?:` + rangeMark + `|\s*[,;:/&+]\s*|\s+and\s+)\d+` + wordEnd)
)

// parseEntry reads one entry of a places file.
func parseEntry(line string) (where scope, text string, err error) {
	line = strings.TrimSpace(line)
	if where.network, text, err = cutNetwork(line); err != nil {
		return where, "", err
	}
	where.last = LineUnknown
	if groups, rest := lineWord.cut(text); groups != nil {
		first, badFirst := ParseLine(groups[1])
		last, badLast := ParseLine(cmp.Or(groups[2], groups[1]))
		more, _ := moreLines.cut(rest)
		separated, rest := separator.cut(rest)
		// After "line 3: 214 Hall", the number is text.
		moreFollow := more != nil && !strings.HasPrefix(more[0], ": ")
		if badFirst != nil || badLast != nil || last < first || separated == nil || moreFollow {
			return where, "", notALine(text)
		}
		where.first, where.last, text = first, last, rest
	} else if strings.HasPrefix(text, "line ") { // "Line printer room" is text.
		return where, "", notALine(text)
	}
	if len(text) > 1 && text[0] == '"' && strings.IndexByte(text[1:], '"') == len(text)-2 {
		text = text[1 : len(text)-1]
	}
	if text == "" {
		return where, "", fmt.Errorf("there is no text for %s", line)
	}
	return where, text, nil
}

func notALine(text string) error {
	return fmt.Errorf("%q is not a line such as 3, or a range such as 40-49, and then a text; a text that begins with a number goes in quotes", text)
}

// cutNetwork reads an address and any mask, and returns what follows their separator.
func cutNetwork(line string) (network netip.Prefix, rest string, err error) {
	endsWord := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("/,;=|", r) }
	word := line[:strings.IndexFunc(line+" ", endsWord)]
	addr, err := netip.ParseAddr(word)
	if err != nil {
		word = strings.TrimSuffix(word, ":")
		addr, err = netip.ParseAddr(word)
	}
	groups, rest := mask.cut(line[len(word):])
	bits := addr.Unmap().BitLen()
	if groups != nil {
		bits = maskBits(groups[1] + groups[2] + groups[3])
		if addr.Is4In6() { // The mask counts the 96 bits before the IPv4 address too.
			bits -= 96
		}
	}
	network = netip.PrefixFrom(addr.Unmap(), bits)
	if more, _ := moreAddresses.cut(rest); more != nil && err == nil {
		return network, "", errors.New("an entry takes one address or network, such as 192.0.2.0/24; a text that begins with a number goes in quotes")
	}
	if separated, rest := separator.cut(rest); network.IsValid() && separated != nil {
		return network, rest, nil
	}
	return network, "",
		fmt.Errorf("%q is not an address or a network such as 192.0.2.0/24", strings.TrimSuffix(line, rest))
}

// maskBits reads "24" or "255.255.255.0". It returns -1 for anything else.
func maskBits(text string) int {
	if bits, err := strconv.Atoi(text); err == nil {
		return bits
	}
	if ones, size := net.IPMask(net.ParseIP(text).To4()).Size(); size != 0 {
		return ones
	}
	return -1
}
