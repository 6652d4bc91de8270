package config

import (
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestAPlacesFileMayHaveBlankLines(t *testing.T) {
	for text, want := range map[string]string{
		"": "", "\n": "", " \t \r\n": "", "\uFEFF": "", "\u00A0\n": "",
		"\n192.0.2.0/24 Lab\n\n": "Lab", "# ours\r\n  \r\n192.0.2.7\tLab": "Lab",
	} {
		places, complaints, err := readPlaces(filepath.Join(rig.Home(t, "places", text), "places"))
		rig.Check(t, err)
		rig.Equal(t, "complaints", len(complaints), 0)
		place, _ := places.Find(netip.MustParseAddr("192.0.2.7"), 1)
		rig.Equal(t, text, place.Text, want)
	}
}

func FuzzPlaces(f *testing.F) {
	f.Add([]byte("# ours\n\n192.0.2.0/24 line 4-9 \"Büro\"\r\n::1 mask 255.0.0.0 = x\n"))
	f.Add([]byte("\xff\xfe1\x00"))
	path := filepath.Join(rig.Home(f), "places")
	f.Fuzz(func(t *testing.T, data []byte) {
		rig.Check(t, os.WriteFile(path, data, 0o600))
		places, _, _ := readPlaces(path)
		place, _ := places.Find(netip.MustParseAddr("192.0.2.7"), 4)
		if strings.ContainsFunc(place.Text, func(r rune) bool { return r < ' ' || r > '~' }) {
			t.Errorf("the text %q cannot be sent", place.Text)
		}
	})
}
