package lineinput

import (
	"fmt"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestKeysEditTheLine(t *testing.T) {
	for keys, want := range map[string]string{
		"ab\r":           "ab <nil>",
		"aé\x7fb\n":      "ab <nil>",
		"\bx\x15y\x01\r": "y <nil>",
		"a\x04":          " no answer was typed",
		"a":              " EOF",
	} {
		line, err := Read(strings.NewReader(keys).ReadByte, func(string) {})
		rig.Equal(t, keys, fmt.Sprint(line, " ", err), want)
	}
}
