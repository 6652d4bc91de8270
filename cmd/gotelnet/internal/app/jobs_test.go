package app

import (
	"testing"

	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestAFailureDropsTheRestOnlyOfAnOnConnectFile(t *testing.T) {
	for kind, goesOn := range map[jobKind]bool{configJob: true, onConnectJob: false} {
		var s scripts
		s.push(kind, make([]commands.Step, 2))
		s.finishStep(false)
		rig.Equal(t, "it goes on", s.current() != nil, goesOn)
	}
}
