package vt

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// TabWidth is the distance between tab stops.
const TabWidth = 8

// RuneWidth returns the columns that a terminal gives r.
func RuneWidth(r rune) int {
	switch {
	case r < utf8.RuneSelf && IsControl(byte(r)):
		return 0
	case r < 0x300:
		return 1
	case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}
