package commands

import "testing"

func TestALineAsksForAProtectionOnlyIfItWouldGiveOne(t *testing.T) {
	for want, lines := range map[bool][]string{
		true: {
			"set use-tls on", "set usessl yes", "set force_tls true", "set http_proxy h:1",
			"set tls yes please", "set no-ssl off", "ssl on",
			"set ttylc off", "set no-ttylc on", "set tls-verify off", "toggle autoencrypt",
			"set autoencrypt", "unset xdisplok", "set privat yes sir",
			"sst tls on", "enable tls", "set autologn maybe", "set ttylc maybe",
			"set sokcs maybe", "set no-ttylc maybe", "set tls-pinned x",
		},
		false: {
			"set autoencrypt off", "set use-tls no", "set ssl=off", "unset autodecrypt",
			"set no-ssl on", "set disable-tls on", "ssl off",
			"set ttylc on", "encrypt disable", "set colour on", "set lossless on",
			"set log", "set keepalivex 5", "sned ayt",
		},
	} {
		for _, line := range lines {
			if Protects(line) != want {
				t.Errorf("%q: want %v", line, want)
			}
		}
	}
}
