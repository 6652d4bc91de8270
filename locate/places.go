package locate

import (
	"cmp"
	"net/netip"
	"strconv"
	"strings"
	"unique"
)

// Places is a terminal location database (RFC 946): it has words for addresses
// and lines. The zero value is empty.
type Places struct {
	blocks [][]entry // Small blocks spare a large database from being copied as it grows.
}

// Place is one entry of Places.
type Place struct {
	Text   string // as [Text] returns it
	Source string // as given to Add

	scope
}

// entry is a Place whose source, such as "FILE:12", shares its first part with other entries.
type entry struct {
	scope
	text       string
	file       unique.Handle[string]
	lineInFile uint32 // 0 if the source ends in no number
}

// Add takes an entry: an address or network, optionally "line N" or "line N-M",
// then the text. source says where it is written.
func (ps *Places) Add(line, source string) error {
	const blockSize = 256
	where, text, err := parseEntry(line)
	if err == nil {
		text, err = Text(strings.ReplaceAll(text, "\t", " "))
	}
	if err != nil {
		return err
	}
	e := entry{scope: where, text: text}
	digits := source[len(strings.TrimRight(source, "0123456789")):]
	if n, err := strconv.ParseUint(digits, 10, 32); err == nil && digits[0] != '0' {
		source, e.lineInFile = strings.TrimSuffix(source, digits), uint32(n)
	}
	e.file = unique.Make(source)
	if n := len(ps.blocks); n == 0 || len(ps.blocks[n-1]) == blockSize {
		ps.blocks = append(ps.blocks, make([]entry, 0, blockSize))
	}
	last := &ps.blocks[len(ps.blocks)-1]
	*last = append(*last, e)
	return nil
}

// Find returns the most specific entry for a terminal: the one with the smallest
// network, then the fewest lines, then the last added. An unknown host has none.
func (ps *Places) Find(host netip.Addr, line Line) (best Place, found bool) {
	host = host.Unmap().WithZone("")
	var winner entry
	for _, block := range ps.blocks {
		for _, e := range block {
			if !e.network.Contains(host) || line < e.first || line > e.last || host.IsUnspecified() {
				continue
			}
			byNetwork := cmp.Compare(e.network.Bits(), winner.network.Bits())
			byLines := cmp.Compare(winner.last-winner.first, e.last-e.first)
			if cmp.Or(byNetwork, byLines) >= 0 {
				winner, found = e, true
			}
		}
	}
	if !found {
		return best, false
	}
	best = Place{Text: winner.text, Source: winner.file.Value(), scope: winner.scope}
	if winner.lineInFile != 0 {
		best.Source += strconv.FormatUint(uint64(winner.lineInFile), 10)
	}
	return best, true
}
