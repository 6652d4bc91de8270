package rules

import (
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestOnlyARuleThatFeedsItselfIsEndless(t *testing.T) {
	for name, c := range map[string]struct {
		rounds        int
		pause         time.Duration
		echo, endless bool
	}{
		"many questions that are alike": {rounds: 5000},
		"an endless dialogue":           {rounds: maxRounds + 1, endless: true},
		"its own echo":                  {rounds: maxEchoRounds + 1, echo: true, endless: true},
		"with pauses":                   {rounds: 500, echo: true, pause: 2 * time.Second},
	} {
		synctest.Test(t, func(t *testing.T) {
			var l loop
			for read := range c.rounds {
				time.Sleep(c.pause)
				l.count(read+1, []byte("Delete? [confirm]"), c.echo)
			}
			rig.Equal(t, name, l.endless(), c.endless)
		})
	}
}
