package config

import (
	"fmt"
	"slices"
	"strings"
)

const everyHost = "default"

// Blocks are the blocks of the config files, in order.
type Blocks []block

type block struct {
	names, excluded []string
	port            uint16 // 0 is any
	lines           []Line
	// maybe holds names that the header may have been meant to give, and whyIgnored says why they do not count.
	maybe      []string
	whyIgnored string
	// within is the block whose Include line has brought this one in, or nil.
	within *block
}

// flaw says why nobody can tell which hosts a block is for, or is "".
func (b *block) flaw() string {
	all := slices.Concat(b.names, b.excluded)
	if i := slices.IndexFunc(all, isMalformedNetwork); i >= 0 {
		return fmt.Sprintf("%q is not a network such as 192.0.2.0/24", all[i])
	}
	if len(b.names) == 0 && len(b.excluded) > 0 {
		return "a block that excludes hosts must also name some, as in *,!" + b.excluded[0]
	}
	return ""
}

// Bookmarks returns the block names that can be typed as a host.
func (blocks Blocks) Bookmarks() (names []string) {
	for _, b := range blocks {
		for _, name := range b.names {
			if !strings.EqualFold(name, everyHost) && !meansNetwork(name) && !strings.ContainsAny(name, "*?[$`;&|<>()'\"\\ ") {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
