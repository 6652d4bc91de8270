package config

import (
	"net/netip"
	"path/filepath"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestAPlacesFileMayHaveBlankLines(t *testing.T) {
	for text, want := range map[string]string{
		"": "", "\n": "", " \t \r\n": "", "\uFEFF": "", "\u00A0\n": "",
		"\n192.0.2.0/24 Lab\n\n": "Lab", "# ours\r\n  \r\n192.0.2.7\tLab": "Lab",
	} {
		places, complaints, err := ReadPlaces(filepath.Join(rig.Home(t, "places", text), "places"))
		rig.Check(t, err)
		rig.Equal(t, "complaints", len(complaints), 0)
		place, _ := places.Find(netip.MustParseAddr("192.0.2.7"), 1)
		rig.Equal(t, text, place.Text, want)
	}
}
