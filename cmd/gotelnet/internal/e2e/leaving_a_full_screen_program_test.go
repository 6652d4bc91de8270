package e2e

import (
	"fmt"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

const (
	fullScreen = "\x1b[?1049h\x1b[?25l\x1b[?1000h\x1b[?7l\x1b[5;10r\x1b[?1h\x1b=\x1b[4h"
	tmuxModes  = "#{alternate_on} #{cursor_flag} #{mouse_any_flag} #{wrap_flag} #{scroll_region_lower} #{keypad_cursor_flag}#{keypad_flag}#{insert_flag}"
	asFound    = "0 1 0 1 23 000"
	allOn      = "1 0 1 0 9 111"
)

// inShell runs gotelnet from a shell in tmux, and has the server switch modes on.
func inShell(t *testing.T, flags string) (*rig.Tmux, *rig.Peer) {
	listener := rig.Listen(t)
	screen := rig.StartTmux(t, 80, rig.Home(t), "PS1=local$ ", "G="+gotelnet, "/bin/sh", "-i")
	screen.Type("$G " + flags + " 127.0.0.1 " + listener.Port + "\r")
	server := listener.Peer()
	_ = listener.Close()
	server.CharacterMode()
	server.Send(fullScreen)
	screen.Reports(tmuxModes, allOn)
	return screen, server
}

func TestTheServersModesAreUndoneOnEveryWayOut(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ flags, keys string }{
		"a drop":       {},
		"reconnecting": {flags: "--reconnect"},
		"close":        {keys: "\x1dclose\r"},
		"a timeout":    {keys: "\x1dset timeout 1ms\r"},
		"SIGTERM":      {keys: "\x1d!kill $PPID\r"},
	} {
		parallel(t, name, func(t *testing.T) {
			screen, server := inShell(t, c.flags)
			if c.keys == "" {
				server.Reset()
			} else {
				screen.Type(c.keys)
			}
			screen.Reports(tmuxModes, asFound)
		})
	}
}

func TestModesAreSuspendedForThePromptAndTheShell(t *testing.T) {
	t.Parallel()
	screen, _ := inShell(t, "")
	const forTyping = "1 1 0 1 23 000"
	// The modes change before the keyboard changes hands, so each step also waits for its new reader.
	for _, step := range []struct{ keys, reader, modes, back string }{
		{"\x1d", "telnet>", forTyping, "\r"},
		{"\x1d!echo read''ing; read x\r", "reading", forTyping, "\r"},
		{"\x1dz\r", "Stopped", asFound, "fg\r"},
	} {
		screen.Type(step.keys)
		screen.Await(step.reader)
		screen.Reports(tmuxModes, step.modes)
		screen.Type(step.back)
		screen.Reports(tmuxModes, allOn)
	}
	screen.Await("press Ctrl-L")
}

func TestNothingIsUndoneInAPipeOrWhenNothingIsOn(t *testing.T) {
	t.Parallel()
	for output, how := range map[string]rig.Program{fullScreen: onPipes, "\x1b[1mbold\x1b[m": onPty} {
		p, server := connect(t, how, "-q")
		server.Send(output)
		server.Close()
		p.Exit(0)
		rig.Equal(t, "output", p.Out.Rest(), output)
	}
}

func TestDash7AfterTheHostIsStillAPortIfThereIsNoOther(t *testing.T) {
	t.Parallel()
	for args, port := range map[string]string{"host -7": "-7", "host 23 -7": "23", "-7 host": "", "host:23 -7": ""} {
		inv, err := cli.Parse(strings.Fields(args))
		rig.Check(t, err)
		rig.Equal(t, args, fmt.Sprint(inv.Port, len(inv.Assignments) == 1), fmt.Sprint(port, port != "-7"))
	}
}

func TestTimestampsBeginEachLine(t *testing.T) {
	t.Parallel()
	for flag, stamp := range map[string]string{
		"--timestamps":       `\[\d\d:\d\d:\d\d\.\d{3}\] `,
		"--timestamps=delta": `\[\+\d+\.\d{3}\] `,
	} {
		p, server := connect(t, onPipes, "-q", "--log", "log", flag)
		server.SendAlone("on")
		server.Send("e\r\n\r\ntwo")
		p.Out.Match("^" + stamp + "one\n" + stamp + "\n" + stamp + "two$")
		rig.Equal(t, "log", p.File("log"), "one\r\n\r\ntwo")
	}
}

func TestAPlainLogKeepsNothingThatWasErased(t *testing.T) {
	rig.NeedLinux(t)
	t.Parallel()
	p, server := connect(t, onPipes, "--log", "log", "--log-plain")
	server.SendAlone("shwo\b \b\b \bow\r\n --More-- ")
	server.Send("\r          \r10%\r100%\r\nr1#")
	p.Out.Await("r1#")
	rig.Check(t, p.Process.Signal(syscall.SIGTERM))
	p.Exit(143)
	rig.Equal(t, "log", p.File("log"), "show\n100%\nr1#")
}

func TestAPasteAtThePromptIsDrawnOnce(t *testing.T) {
	t.Parallel()
	p := start(t, onPty)
	p.Out.Await("telnet> ")
	text := strings.Repeat("x", 1000)
	p.Type("environ define A <>" + left + text + "\renviron list\r")
	drawn := p.Out.Await("* A ")
	p.Out.Await("<" + text + ">")
	rig.AtMost(t, "at most ten times as long", len(drawn), 10*len(text)-1)
}

func TestALineTallerThanTheWindowIsDrawnCorrectly(t *testing.T) {
	t.Parallel()
	screen, server := onScreen(t, 10)
	var rows []string
	for i := range 30 {
		rows = append(rows, fmt.Sprintf("row %02d ...", i))
	}
	screen.Type(strings.Join(rows, "") + "end")
	screen.Shows(strings.Join(rows[7:], "\n")+"\nend", "3,23")
	screen.Type(home)
	screen.Shows(strings.Join(rows[:24], "\n"), "0,0")
	screen.Type(deleteKey + "R" + end + "!")
	screen.Shows(strings.Join(rows[7:], "\n")+"\nend!", "4,23")
	screen.Type("\x15ok\r")
	screen.Shows("ok", "0,1")
	server.Next("ok\r\n")
}

func TestAFullScreenProgramDrawsCorrectlyThroughTee(t *testing.T) {
	t.Parallel()
	listener := rig.Listen(t)
	screen := rig.StartTmux(t, 20, rig.Home(t), "/bin/sh", "-c", gotelnet+" -q 127.0.0.1 "+listener.Port+" | tee f")
	server := listener.Peer()
	server.CharacterMode()
	server.Send("\x1b[Hab\ncd")
	screen.Shows("ab\n  cd", "4,1")
}

func TestAStampSurvivesACarriageReturn(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPipes, "--timestamps=delta")
	server.SendAlone("\x1b[?2004l\r")
	server.Send("10%\r99%\r\n")
	p.Out.Next("[+0.000] \x1b[?2004l\r[+0.000] 10%\r[+0.000] 99%\n")
}

func TestLinesThatEndInCRAloneAreLoggedAndStampedWithCrmod(t *testing.T) {
	t.Parallel()
	for _, plain := range []string{"--log-plain", "--no-log-plain"} {
		p, server := connect(t, onPipes, "-q", "--crmod", "--timestamps=delta",
			"--log", "log", "--log-timestamps", plain)
		server.Send("one\rtwo\r\nthree\r")
		server.Close()
		p.Exit(0)
		for _, text := range []string{p.File("log"), p.Out.Rest()} {
			rig.Equal(t, "lines", regexp.MustCompile(`\[.*\] (\w+)\r?\n`).ReplaceAllString(text, "$1;"),
				"one;two;three;")
		}
	}
}

func TestBBSArtWrapsAtColumn80InAWiderWindow(t *testing.T) {
	t.Parallel()
	listener := rig.Listen(t)
	screen := rig.StartTmux(t, 100, rig.Home(t), gotelnet, "--ansi-bbs",
		"--encoding", "cp437", listener.Host, listener.Port)
	server := listener.Peer()
	server.CharacterMode()
	server.Exchange("DO NAWS", "WILL NAWS, SB NAWS 0 80 0 24 SE")
	server.SendAlone("old\r\n\x1b[2")
	server.Send("J" + strings.Repeat("\xb0", 82))
	screen.Shows(strings.Repeat("░", 80)+"\n░░", "2,1")
}
