package main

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
	screen := rig.StartTmux(t, 80, rig.Home(t), "PS1=local$ ", "G="+pathOf(t, built), "/bin/sh", "-i")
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
		"a drop": {}, "reconnecting": {flags: "--reconnect"}, "close": {keys: "\x1dclose\r"}, "a timeout": {keys: "\x1dset timeout 1ms\r"},
		"SIGTERM": {keys: "\x1d!kill $PPID\r"},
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
	for _, step := range [][2]string{
		{"\x1d", forTyping}, {"\r", allOn}, {"\x1d!read x\r", forTyping}, {"\r", allOn}, {"\x1dz\r", asFound}, {"fg\r", allOn},
	} {
		screen.Type(step[0])
		screen.Reports(tmuxModes, step[1])
	}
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

func TestScreenFeatures(t *testing.T) {
	askType := "S FF FA 18 01 FF F0"
	character := func(rest ...string) []string { return append(steps(toCharacterMode, inCharacterMode), rest...) }
	runWireCases(t, []wireCase{
		{"kitty's escape key", onPty, "", character("K a\x1b[93;5usend nop\r", "C 61 FF F1")},
		{"xterm's, as chosen", onPty, "-e ^A --break-key ^B", character("K \x1b[27;5;98~\x1b[27;5;97~send nop\r", "C FF F3 FF F1")},
		{"other keys", onPty, "", character("K \x1b[99;5u\x1b[97;5u", "W \x1b[99;5u\x1b[97;5u", "K \x1b", "C 1B")},
		{"a spelt interrupt key", onPty, "--localchars --no-autoflush", character("K \x1b[99;5u", "C FF F4")},
		{"a spelt Ctrl-C in a paste", onPty, "--line-delay 1h", character("K a\rb\r", "W a\r\x00", "K \x1b[99;5u", "W \x1b[99;5u")},
		{"size", onPty, "--size 200x0", steps("S FF FD 1F", "C FF FB 1F FF FA 1F 00 C8 00 00 FF F0", "P unset size", "C FF FA 1F 00 50 00 18 FF F0")},
		{"types in turn", onPipes, "--term a,b", steps("S FF FD 18", "C FF FB 18", askType, "W "+sub(24, "\x00A"), askType, "W "+sub(24, "\x00B"),
			askType, "W "+sub(24, "\x00B"), askType, "W "+sub(24, "\x00A"))},
		{"parity", onPipes, "-7", steps("S E8 69 8D 0A FF FB 03", "C FF FD 03", "O hi\n")},
		{"a sequence inside a character", onPipes, "--encoding big5", steps("S A4 1B 5B 33 32 6D A4 1B 5B 6D", "O \x1b[32m中\x1b[m")},
		{"CP437's pictures", onPipes, "--encoding cp437", steps("S 10 6D 11 07 08", "O ►m◄\a\b")},
		{"values that are worked out", onPty, "", steps("P display", "A Location:", "A ttyloc-host     [127.0.0.1]", "A Records:", "P ? set", "A TLS:", "K \r")},
	})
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
	for flag, stamp := range map[string]string{"--timestamps": `\[\d\d:\d\d:\d\d\.\d{3}\] `, "--timestamps=delta": `\[\+\d+\.\d{3}\] `} {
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
	rig.Equal(t, "at most ten times as long", len(drawn) < 10*len(text), true)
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
	screen := rig.StartTmux(t, 20, rig.Home(t), "/bin/sh", "-c", pathOf(t, built)+" -q 127.0.0.1 "+listener.Port+" | tee f")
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
		p, server := connect(t, onPipes, "-q", "--crmod", "--timestamps=delta", "--log", "log", "--log-timestamps", plain)
		server.Send("one\rtwo\r\nthree\r")
		server.Close()
		p.Exit(0)
		for _, text := range []string{p.File("log"), p.Out.Rest()} {
			rig.Equal(t, "lines", regexp.MustCompile(`\[.*\] (\w+)\r?\n`).ReplaceAllString(text, "$1;"), "one;two;three;")
		}
	}
}

func TestBBSArtWrapsAtColumn80InAWiderWindow(t *testing.T) {
	t.Parallel()
	listener := rig.Listen(t)
	screen := rig.StartTmux(t, 100, rig.Home(t), pathOf(t, built), "--ansi-bbs", "--encoding", "cp437", listener.Host, listener.Port)
	server := listener.Peer()
	server.CharacterMode()
	server.Exchange("FF FD 1F", "FF FB 1F FF FA 1F 00 50 00 18 FF F0")
	server.SendAlone("old\r\n\x1b[2")
	server.Send("J" + strings.Repeat("\xb0", 82))
	screen.Shows(strings.Repeat("░", 80)+"\n░░", "2,1")
}
