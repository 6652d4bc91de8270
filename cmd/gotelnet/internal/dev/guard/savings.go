//go:build linux

package main

import (
	"regexp"
	"strings"
)

// saving is one way in which people and their editors save a file.
type saving struct {
	name string
	of   func(text string) string
}

func replacing(old, with string) func(string) string {
	return func(text string) string { return strings.ReplaceAll(text, old, with) }
}

// firstGaps finds the indentation of each line, or else its first space.
var firstGaps = regexp.MustCompile(`(?m)^(\S*) +`)

var savings = []saving{
	{"as written", func(text string) string { return text }},
	{"with blank lines", func(text string) string { return "\n" + strings.ReplaceAll(text, "\n", "\n\n") }},
	{"with lines of spaces", replacing("\n", "\n  \n")},
	{"with CR LF", replacing("\n", "\r\n")},
	{"with a byte-order mark", func(text string) string { return "\uFEFF" + text }},
	{"with tabs", func(text string) string { return firstGaps.ReplaceAllString(text, "$1\t") }},
	{"with no last newline", func(text string) string { return strings.TrimSuffix(text, "\n") }},
	{"empty", func(string) string { return "" }},
	{"only spaces", func(string) string { return "   " }},
}
