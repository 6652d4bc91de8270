package commands

import (
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestAProgramIsKnownByItsStart(t *testing.T) {
	for content, want := range map[string]bool{
		"#!/bin/sh\n": true,
		"\x7fELF\x02": true,
		"#!":          true,
		"# notes":     false,
		"MZ":          false,
		"":            false,
	} {
		rig.Equal(t, content, startsLikeProgram(strings.NewReader(content)), want)
	}
}
