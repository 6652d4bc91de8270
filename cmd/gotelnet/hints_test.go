package main

import (
	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"strings"
	"testing"
)

func TestCommonSlipsGetAHint(t *testing.T) {
	t.Parallel()
	closed := " 127.0.0.1 " + rig.ReservePort(t).Number
	for args, hint := range map[string]string{
		"-z" + closed: "--check", "-w 3" + closed: "--connect-timeout", "-p 23 h": "after the host", "--password x h": "$GOTELNET_PASSWORD",
		"--timestamps delta" + closed: "--timestamps=delta", "127.0.0.1 --x-relay host": "--x-relay=host",
		"--reconnect --run x --timeout 1s" + closed: "(--timeout); 127.0.0.1 port", "--script log" + closed: "write ${OUT}",
		"--script password" + closed: "names no program",
	} {
		p := start(t, withFiles(t, "log", "set log $OUT", "password", "set password hunter2"), strings.Fields(args)...)
		rig.Equal(t, args+" fails", p.Status() != 0, true)
		text := p.Out.Rest() + p.Err.Rest()
		rig.Contains(t, text, hint)
		rig.Lacks(t, text, "hunter2")
	}
}

func TestATypedCommandThatIsTooLongIsNotRun(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty)
	p.Command("write " + strings.Repeat("x", 4200))
	p.Out.Await("was not run")
	p.Type("write y\r")
	server.Next("y")
}
