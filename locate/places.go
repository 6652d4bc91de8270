package locate

import (
	"cmp"
	"net/netip"
	"strings"
)

// Places is a terminal location database (RFC 946): it has words for addresses
// and lines. The zero value is empty.
type Places []Place

// Place is one entry of Places.
type Place struct {
	Text   string // as [Text] returns it
	Source string // as given to Add

	scope
}

// Add takes an entry: an address or network, optionally "line N" or "line N-M",
// then the text. source says where it is written.
func (ps *Places) Add(line, source string) error {
	where, text, err := parseEntry(line)
	if err == nil {
		text, err = Text(strings.ReplaceAll(text, "\t", " "))
	}
	if err != nil {
		return err
	}
	*ps = append(*ps, Place{Text: text, Source: source, scope: where})
	return nil
}

// Find returns the most specific entry for a terminal: the one with the smallest
// network, then the fewest lines, then the last added. An unknown host has none.
func (ps Places) Find(host netip.Addr, line Line) (best Place, found bool) {
	host = host.Unmap().WithZone("")
	if host.IsUnspecified() {
		return best, false
	}
	for _, p := range ps {
		if !p.network.Contains(host) || line < p.first || line > p.last {
			continue
		}
		byNetwork := cmp.Compare(p.network.Bits(), best.network.Bits())
		byLines := cmp.Compare(best.last-best.first, p.last-p.first)
		if cmp.Or(byNetwork, byLines) >= 0 {
			best, found = p, true
		}
	}
	return best, found
}
