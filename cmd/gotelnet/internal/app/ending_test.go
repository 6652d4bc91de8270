package app

import (
	"errors"
	"fmt"
	"syscall"
	"testing"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/keyboard"
)

func TestWhatEachEndingMeans(t *testing.T) {
	var (
		reset          = client.Ending{Cause: client.ServerReset, Err: syscall.ECONNRESET}
		resetAtInput   = client.Ending{Cause: client.ServerReset, Err: syscall.ECONNRESET, HadInput: true}
		resetAtReplies = client.Ending{Cause: client.ServerReset, Err: syscall.ECONNRESET, SentBytes: true}
		dead           = client.Ending{Cause: client.Broken, Err: errors.New("the link is dead")}
		proxyFailed    = client.Ending{Cause: client.Broken, Err: client.ErrProxyCommand}
		fewKeys        = client.Ending{Unsent: 5, Unconfirmed: 3, TextMissing: true}
		lineEnd        = keyboard.Tally{Bytes: 1}
	)
	for name, c := range map[string]struct {
		ending        ending
		foreign, ends bool
		failure       string
	}{
		"the server closes":            {ending: ending{}, foreign: true},
		"a reset out of the blue":      {ending: ending{Ending: reset, piped: true}, foreign: true, ends: true},
		"a reset after input":          {ending: ending{Ending: resetAtInput}, foreign: true},
		"a reset before piped input":   {ending: ending{Ending: reset, piped: true, stdin: lineEnd}, foreign: true},
		"a reset after replies, piped": {ending: ending{Ending: resetAtReplies, piped: true}, foreign: true},
		"a reset after replies, typed": {
			ending:  ending{Ending: resetAtReplies, typed: true},
			foreign: true,
			ends:    true,
		},
		"a dead link":                {ending: ending{Ending: dead}, ends: true},
		"a dead link, reconnecting":  {ending: ending{Ending: dead, occasion: reconnecting}},
		"only line ends are unsent":  {ending: ending{Ending: client.Ending{Unsent: 20}}, foreign: true},
		"stray keys":                 {ending: ending{Ending: fewKeys, typed: true}, foreign: true},
		"as few bytes from a script": {ending: ending{Ending: fewKeys}, foreign: true, failure: "[8 bytes"},
		"a paste": {
			ending:  ending{Ending: client.Ending{Unsent: 9, TextMissing: true}, typed: true},
			foreign: true,
			failure: "[9 bytes",
		},
		"a paced key": {
			ending: ending{
				Ending:   client.Ending{Unsent: 1, Queued: 1, TextMissing: true},
				typed:    true,
				occasion: closing,
			},
			failure: "[1 bytes",
		},
		"text left on stdin": {
			ending:  ending{piped: true, stdin: keyboard.Tally{Bytes: 5, HasText: true, More: true}},
			foreign: true,
			failure: "[at least 5 bytes",
		},
		"a proxy fails at quit": {
			ending:  ending{Ending: proxyFailed, occasion: closing},
			failure: "proxy command",
		},
		"a proxy fails at a typed quit": {ending: ending{Ending: proxyFailed, occasion: closing, typed: true}},
		"a proxy fails, reconnecting":   {ending: ending{Ending: proxyFailed, occasion: reconnecting}},
	} {
		t.Run(name, func(t *testing.T) {
			v := c.ending.judge()
			rig.Equal(t, "closed by foreign host", v.foreignClose, c.foreign)
			rig.Equal(t, "the run ends with an error", v.err != nil, c.ends)
			rig.Equal(t, "a failure is recorded", v.failures != nil, c.failure != "")
			rig.Contains(t, fmt.Sprint(v.failures), c.failure)
		})
	}
}
