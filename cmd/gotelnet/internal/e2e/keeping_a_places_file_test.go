package e2e

import (
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

const places = "\ufeff# ours\r\n127.0.0.0/8 Loop Hall\r\n127.0.0.9 line 40-49 Maschinenstraße\r\nwean Hall\r\n::1 Six\r\n192.0.2.7 Far\r\n"

func TestThePlacesFileGivesTheLocation(t *testing.T) {
	t.Parallel()
	for flags, want := range map[string]string{
		"":                              "Loop Hall",
		"-b 127.0.0.9 --ttyloc-line 41": "Maschinenstrasse",
		"--ttyloc-host 192.0.2.7":       "Far",
		"--no-ttyloc":                   "Loop Hall",
		"--location Den":                "Den",
		"--location=":                   "",
		"--private":                     "",
		"-c":                            "",
		"--ttyloc-host unknown":         "",
		"--config elsewhere/config":     "Beside",
		"-c --places elsewhere/places":  "Beside",
	} {
		parallel(t, flags, func(t *testing.T) {
			home := rig.Home(t, ".config/gotelnet/places", places, "elsewhere/config",
				"", "elsewhere/places", "127.0.0.1 Beside")
			_, server := connect(t, rig.Program{Home: home}, strings.Fields(flags)...)
			answer := server.Ask(telnet("DO SEND-LOCATION"))
			if want == "" {
				rig.Contains(t, answer, telnet("WONT SEND-LOCATION"))
			} else {
				rig.Contains(t, answer, sub("SEND-LOCATION", want))
			}
		})
	}
}

func TestThePlaceFollowsTheLineAndIsVolunteered(t *testing.T) {
	t.Parallel()
	p, server := connect(t, rig.Program{Home: rig.Home(t, "p", places)},
		"--places", "p", "--no-ttyloc", "-b", "127.0.0.9")
	server.Exchange("WILL SGA", "DO SGA, WILL SEND-LOCATION")
	rig.Equal(t, "first", server.Ask(telnet("DO SEND-LOCATION")), sub("SEND-LOCATION", "Loop Hall"))
	p.Command("set ttyloc-line 40")
	server.Next(sub("SEND-LOCATION", "Maschinenstrasse"))
}

func TestShowLocationNamesThePlacesFileAndItsBadLines(t *testing.T) {
	rig.NeedAllSockets(t)
	t.Parallel()
	how := rig.Program{Home: rig.Home(t, "p", places)}
	out, warning := run(t, how, 0, "--show-location", "--places", "p", "::1")
	rig.Contains(t, out, `"Six"`, "from p:5")
	rig.Contains(t, warning, `p:4: "wean" is not an address`)
	_, warning = run(t, how, 64, "--places", "absent", "127.0.0.1", rig.ReservePort(t).Number)
	rig.Contains(t, warning, "cannot read the places file absent")
}
