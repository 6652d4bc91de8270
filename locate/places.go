package locate

import (
	"cmp"
	"fmt"
	"net/netip"
	"strings"
	"unicode"
)

// Places is a terminal location database (RFC 946): it has words for addresses
// and lines. The zero value is empty.
type Places struct{ entries []Place }

// Place is one entry of Places.
type Place struct {
	Text   string // as [Text] returns it
	Source string // as given to Add

	network     netip.Prefix
	first, last Line
}

// Add takes an entry: an address or network, optionally "line N" or "line N-M",
// then the text. source says where it is written.
func (ps *Places) Add(entry, source string) (err error) {
	p := Place{Source: source, last: LineUnknown}
	address, text := cutWord(entry)
	if p.network, err = parseNetwork(address); err != nil {
		return err
	}
	// "Line printer room" is text.
	keyword, rest := cutWord(text)
	lines, rest := cutWord(rest)
	numbered := strings.IndexFunc(lines, unicode.IsDigit) == 0
	if keyword == "line" || numbered && strings.EqualFold(strings.TrimSuffix(keyword, "s"), "line") {
		if p.first, p.last, err = parseLines(lines); err != nil {
			return err
		}
		text = rest
	}
	if len(text) > 1 && text[0] == '"' && strings.IndexByte(text[1:], '"') == len(text)-2 {
		text = text[1 : len(text)-1]
	}
	if text == "" {
		return fmt.Errorf("there is no text for %s", address)
	}
	if p.Text, err = Text(strings.ReplaceAll(text, "\t", " ")); err == nil {
		ps.entries = append(ps.entries, p)
	}
	return err
}

func cutWord(s string) (word, rest string) {
	s = strings.TrimSpace(s)
	if i := strings.IndexFunc(s, unicode.IsSpace); i >= 0 {
		return s[:i], strings.TrimSpace(s[i:])
	}
	return s, ""
}

func parseNetwork(s string) (netip.Prefix, error) {
	if addr, err := netip.ParseAddr(s); err == nil {
		return addr.Unmap().Prefix(addr.Unmap().BitLen())
	}
	network, err := netip.ParsePrefix(s)
	if err != nil {
		return network, fmt.Errorf("%q is not an address or a network such as 192.0.2.0/24", s)
	}
	return network, nil
}

func parseLines(s string) (first, last Line, err error) {
	from, to, isRange := strings.Cut(strings.ReplaceAll(s, "–", "-"), "-")
	if !isRange {
		to = from
	}
	first, err = ParseLine(from)
	last, badLast := ParseLine(to)
	if err != nil || badLast != nil || last < first {
		return 0, 0, fmt.Errorf("%q is not a line such as 3, or a range such as 40-49", s)
	}
	return first, last, nil
}

// Find returns the most specific entry for a terminal: the one with the smallest
// network, then the fewest lines, then the last added. An unknown host has none.
func (ps *Places) Find(host netip.Addr, line Line) (best Place, found bool) {
	host = host.Unmap().WithZone("")
	for _, p := range ps.entries {
		if !p.network.Contains(host) || line < p.first || line > p.last || host.IsUnspecified() {
			continue
		}
		narrower := cmp.Or(cmp.Compare(p.network.Bits(), best.network.Bits()), cmp.Compare(best.last-best.first, p.last-p.first))
		if narrower >= 0 {
			best, found = p, true
		}
	}
	return best, found
}
