package e2e

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"

	"golang.org/x/sys/windows"
)

// onConsole connects with the keyboard as stdin. With shown, stdout is the screen.
func onConsole(t *testing.T, how rig.Program, shown bool, flags ...string) (*rig.Console, [2]uint32, *rig.Process, *rig.Peer) {
	console := rig.NewConsole(t)
	before := console.Modes()
	how.Stdin, how.Env = console.Open("CONIN$"), append(how.Env, "TERM=")
	if shown {
		how.Stdout = console.Open("CONOUT$")
	}
	p, server := connect(t, how, flags...)
	return console, before, p, server
}

func TestConsoleKeysReachTheServerAndModesAreRestored(t *testing.T) {
	const up = 0x26
	for name, leave := range map[string]func(*rig.Console, *rig.Peer) int{
		"quit":  func(c *rig.Console, _ *rig.Peer) int { c.Type("\x1dquit\r"); return 0 },
		"close": func(_ *rig.Console, s *rig.Peer) int { s.Close(); return 0 },
		"reset in a download": func(c *rig.Console, s *rig.Peer) int {
			s.Send(strings.Repeat("x\r", 4<<10) + "\r\nend")
			c.Await("end")
			s.Reset()
			return 1
		},
	} {
		t.Run(name, func(t *testing.T) {
			console, before, p, server := onConsole(t, onPipes, true)
			server.CharacterMode()
			rig.Equal(t, "line input", console.Modes()[0]&(windows.ENABLE_LINE_INPUT|windows.ENABLE_ECHO_INPUT), 0)
			rig.Equal(t, "a bare LF only moves down", console.Modes()[1]&windows.DISABLE_NEWLINE_AUTO_RETURN != 0, true)
			console.Type("aé😀\x1a\x03\x1b\r")
			console.Press(up, 0)
			server.Next("aé😀\x1a\x03\x1b\r\x00\x1b[A")
			server.Send("shown é")
			console.Await("shown é")
			p.Exit(leave(console, server))
			rig.Equal(t, "modes", console.Modes(), before)
		})
	}
}

func TestAConsoleHasATypeAndASizeEvenWithStdoutRedirected(t *testing.T) {
	console, _, _, server := onConsole(t, onPipes, false)
	answer := server.Ask(telnet("DO TERMINAL-TYPE, SB TERMINAL-TYPE SEND SE, DO NAWS"))
	rig.Contains(t, answer, "XTERM", telnet("SB NAWS"))
	rig.Lacks(t, answer, telnet("SB NAWS 0 0"))
	rig.Equal(t, "escape processing", console.Modes()[1]&windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING != 0, true)
}

func TestAProgramInAScriptGetsTheFirstTypedLine(t *testing.T) {
	how := rig.Program{Home: rig.Home(t, "s", "expect go\n! ask.cmd\nwrite done",
		"ask.cmd", "@set /p line=Say:\r\n@echo %line%>said\r\n")}
	console, _, p, server := onConsole(t, how, true, "--script", "s")
	server.Send("go")
	console.Await("Say:")
	console.Type("first\r")
	server.Next("done")
	rig.Contains(t, p.File("said"), "first")
}

func TestAPasswordIsReadFromTheConsole(t *testing.T) {
	console, _, p, server := onConsole(t, onPipes, true, "-q", "--prompt", "#", "--run", "x")
	server.Send("Password:")
	console.Await("Password:")
	console.Type("sesame\r")
	server.Next("sesame\r\n")
	server.Send("\r\n#")
	server.Next("x\r\n")
	server.Send("result\r\n#")
	console.Await("Password: result")
	p.Exit(0)
}

func TestChildrenEndWithACancelOrTheProgram(t *testing.T) {
	for _, end := range []func(*rig.Console, *rig.Process){
		func(c *rig.Console, _ *rig.Process) { c.Type("\x03") },
		func(_ *rig.Console, p *rig.Process) { _ = p.Process.Kill() },
	} {
		t.Run("", func(t *testing.T) {
			witness := rig.Listen(t)
			console, _, p, _ := onConsole(t, onPipes, true)
			// The child of cmd.exe is a second client, whose connection shows its life.
			console.Type(fmt.Sprintf("\x1dpipe \"%s\" -q --linger forever %s %s\r",
				filepath.FromSlash(gotelnet), witness.Host, witness.Port))
			child := witness.Peer()
			end(console, p)
			rig.Equal(t, "sent by the child", child.Rest(), "")
		})
	}
}

func TestWindowsNamesAndPaths(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPipes, "-a", "--log", `~\x`)
	answer := server.Ask(telnet("DO NEW-ENVIRON, SB NEW-ENVIRON SEND SE"))
	rig.Contains(t, answer, "USER\x01")
	rig.Lacks(t, answer, `\`)
	rig.Equal(t, "the log", p.File("x"), "")
	p.Command(`set location \\srv\share`)
	p.Out.Await(strconv.Quote(`\\srv\share`))
}
