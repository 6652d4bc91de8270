package keyboard

import (
	"testing"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/negotiation"
)

func TestKeysStandForTheCommandsOfTheMode(t *testing.T) {
	const ctrlC, ctrlBackslash, del = 3, 28, 127
	keys := negotiation.Keys{
		negotiation.KeyInterrupt: ctrlC,
		negotiation.KeyAbort:     ctrlBackslash,
		negotiation.KeyErase:     del,
	}
	for name, c := range map[string]struct {
		mode client.Mode
		want [3]negotiation.Command
	}{
		"character mode": {client.Mode{Telnet: true}, [3]negotiation.Command{}},
		"localchars": {
			client.Mode{Telnet: true, Signals: true},
			[3]negotiation.Command{negotiation.IP, negotiation.BRK, negotiation.EC},
		},
		"old line mode": {
			client.Mode{Telnet: true, Signals: true, Line: true},
			[3]negotiation.Command{negotiation.IP, negotiation.BRK},
		},
		"LINEMODE": {
			client.Mode{Telnet: true, Signals: true, Line: true, Linemode: true},
			[3]negotiation.Command{negotiation.IP, negotiation.ABORT},
		},
		"plain service": {client.Mode{Signals: true, Line: true}, [3]negotiation.Command{negotiation.IP}},
	} {
		c.mode.Keys = keys
		got := [3]negotiation.Command{
			commandFor(&c.mode, ctrlC), commandFor(&c.mode, ctrlBackslash), commandFor(&c.mode, del),
		}
		rig.Equal(t, name, got, c.want)
	}
}
