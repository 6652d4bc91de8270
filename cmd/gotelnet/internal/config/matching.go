package config

import (
	"cmp"
	"net/netip"
	"path"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/settings"
)

// Destination is what the blocks are matched against.
type Destination struct {
	// Typed is the host as the user gave it, and Real is the one that a bookmark leads to.
	Typed, Real string
	User        string // as typed before the host
	Port        uint16
	// Address is not valid while it is unknown.
	Address netip.Addr
}

// fit says whether a name in a block's header is that of the Destination.
type fit uint8

const (
	misses fit = iota
	// mayFit is a network, while the address is unknown.
	mayFit
	// fitsReal is the host behind a bookmark, or the address behind a name.
	fitsReal
	fits
)

func (d Destination) fitOf(name string) (fit, settings.Scope) {
	name = strings.ToLower(name)
	names := func(host string) bool {
		// A slash is nothing special in a name. A malformed pattern has been reported.
		matched, _ := path.Match(strings.ReplaceAll(name, "/", " "), strings.ReplaceAll(strings.ToLower(host), "/", " "))
		return host != "" && matched
	}
	scope := settings.Scope{Reach: settings.ByName}
	switch {
	case name == everyHost, name != "" && strings.Trim(name, "*") == "":
		scope.Reach = settings.EveryHost
	case strings.ContainsAny(name, "*?["):
		scope.Reach = settings.ByPattern
	}
	address, _ := netip.ParseAddr(name)
	switch network, isNetwork := parseNetwork(name); {
	case scope.Reach == settings.EveryHost, names(d.Typed), d.User != "" && name == strings.ToLower(d.User+"@"+d.Typed):
		return fits, scope
	case isNetwork && network.Contains(d.Address):
		return fits, settings.Scope{Reach: settings.ByNetwork, Bits: network.Bits()}
	case isNetwork && !d.Address.IsValid() && d.Real != "":
		return mayFit, settings.Scope{Reach: settings.ByNetwork, Bits: network.Bits()}
	case names(d.Real), names(strings.TrimSuffix(d.Real, ".")), address.IsValid() && address.Unmap() == d.Address:
		return fitsReal, scope
	}
	return misses, scope
}

// bestFit returns the fit of the name that fits most closely.
func (d Destination) bestFit(names []string) (best fit, scope settings.Scope) {
	for _, name := range names {
		f, s := d.fitOf(name)
		if cmp.Or(cmp.Compare(f, best), cmp.Compare(s.Reach, scope.Reach), cmp.Compare(s.Bits, scope.Bits)) > 0 {
			best, scope = f, s
		}
	}
	return best, scope
}

// Match is the lines of the config files for one Destination.
type Match struct {
	// Lines apply, in order. Among them are lines that were probably meant to apply but do not, with
	// WhyIgnored set.
	Lines []Line
	// Behind are the lines for the real host behind a bookmark or a name. They count only where they withhold.
	Behind []Line
	// Unsure has the blocks that depend on an address which is unknown. They too can only withhold.
	Unsure []UnsureBlock
}

// UnsureBlock is a block that may be for the Destination.
type UnsureBlock struct {
	Lines []Line
	// Named is set if it names the host, and only an excluded network leaves it in doubt.
	Named bool
}

// For returns the lines for a Destination. With no host, those are the DEFAULT blocks.
func (blocks Blocks) For(d Destination) (m Match) {
	for _, b := range blocks {
		named, excluded, scope := b.fitFor(d)
		if excluded >= fitsReal {
			continue
		}
		if named < fits {
			m.Lines = append(m.Lines, b.ignoredFor(d)...)
		}
		if named == misses {
			continue
		}
		lines := slices.Clone(b.lines)
		for i := range lines {
			lines[i].Scope = scope
		}
		switch {
		case named == mayFit, excluded == mayFit:
			m.Unsure = append(m.Unsure, UnsureBlock{lines, named == fits})
		case named == fitsReal:
			m.Behind = append(m.Behind, lines...)
		default:
			m.Lines = append(m.Lines, lines...)
		}
	}
	return m
}

// fitFor returns how well a block's names and its exclusions fit. Another port counts as an exclusion. A
// block of an included file fits no better than the block that includes it.
func (b *block) fitFor(d Destination) (named, excluded fit, scope settings.Scope) {
	named, scope = d.bestFit(b.names)
	excluded, _ = d.bestFit(b.excluded)
	if b.port != 0 && b.port != d.Port {
		excluded = fits
	}
	if b.within != nil {
		outerNamed, outerExcluded, _ := b.within.fitFor(d)
		if outerNamed == misses {
			outerExcluded = fits
		}
		named, excluded = min(named, outerNamed), max(excluded, outerExcluded)
	}
	return named, excluded, scope
}

// ignoredFor returns the lines that a mistake keeps from the Destination.
func (b *block) ignoredFor(d Destination) (lines []Line) {
	whyIgnored := ""
	if meant, _ := d.bestFit(b.maybe); meant != misses {
		whyIgnored = b.whyIgnored
	}
	for _, line := range b.lines {
		if whyIgnored != "" {
			line.WhyIgnored = cmp.Or(line.WhyIgnored, whyIgnored)
			lines = append(lines, line)
		} else if meant, _ := d.fitOf(line.Text); line.Indented && meant != misses {
			whyIgnored = "the name of its block must not be indented"
		}
	}
	return lines
}

// DependOnAddress reports whether any block names an address or a network.
func (blocks Blocks) DependOnAddress() bool {
	return slices.ContainsFunc(blocks, func(b block) bool {
		return slices.ContainsFunc(slices.Concat(b.names, b.excluded), func(name string) bool {
			address, _, _ := strings.Cut(name, "/")
			_, err := netip.ParseAddr(strings.Trim(address, "[]"))
			return err == nil
		})
	})
}
