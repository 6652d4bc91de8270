package e2e

import (
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestABoundKeyRunsItsCommandAndIsNotSent(t *testing.T) {
	t.Parallel()
	how := withFiles(t, ".telnetrc", "DEFAULT\n on -k ^P ! echo cycled$((1+2))\n on -k ^G write macro\n")
	how.Pty = true
	p, server := connect(t, how)
	server.CharacterMode()
	p.Type("a\x07b")
	server.Next("amacrob")
	p.Type("\x10")
	p.Out.Await("cycled3")
	p.Type("\x1b]11;rgb:0/0/0\x07") // A terminal's answer to the server.
	server.Next("\x1b]11;rgb:0/0/0\x07")
	rig.Equal(t, "to the server's own bytes", server.Ask("\x07\x10"), "")
	p.Command("on -k R write x")
	p.Out.Await("not a control key")
}

func TestAnIdleRuleKeepsAHalfTypedLine(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty)
	p.Command(`on -i 50ms write " \x08"`)
	p.Type("look")
	p.Out.Await("look")
	server.Next(" \b \b")
	p.Type(" north\r")
	server.Await("look north\r\n")
}

func TestResizeTypesTheWindowsSize(t *testing.T) {
	t.Parallel()
	p, server := connect(t, rig.Program{Pty: true, Columns: 132})
	p.Command("resize")
	server.Next("stty rows 24 cols 132\r\n")
}

func TestABoundKeyIsTextInsideABracketedPaste(t *testing.T) {
	t.Parallel()
	how := withFiles(t, ".telnetrc", "DEFAULT\n on -k ^G write fired\n")
	how.Pty = true
	p, server := connect(t, how)
	server.CharacterMode()
	p.Type("\x1b[200~a\ab\x1b[201~\a")
	server.Next("\x1b[200~a\ab\x1b[201~fired")
}
