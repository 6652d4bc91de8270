package e2e

import (
	"path/filepath"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestAUserMayComeBeforeAnyHost(t *testing.T) {
	t.Parallel()
	listener := rig.Listen(t)
	address := "127.0.0.1:" + listener.Port
	config := "mark > set host " + address + " > set user root / login > set host ann@" +
		address + " / ann@lab > set host " + address
	for _, args := range []string{"ann@127.0.0.1 " + listener.Port, "ann@" + address, "ann@mark", "login", "ann@lab"} {
		start(t, withConfig(t, config), strings.Fields(args)...)
		rig.Contains(t, listener.Peer().Ask(telnet("DO NEW-ENVIRON, SB NEW-ENVIRON SEND SE")), "USER\x01ann")
	}
}

func TestStatusOpensWithWhatApplies(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPipes, "--log", "x.log", "--reconnect")
	p.Type("\x1don ping write pong\n\x1dstatus\n")
	p.Out.Match(`Connected to 127.0.0.1.\nLink: 127.0.0.1 port \d+, connected for \d+s\nLog: x.log\nReconnecting after a drop\n` +
		`Rules: 1; 'on' lists them\nOperating in obsolete linemode\nLocal character echo\nLocation: not sent; the server has not asked for it\nEscape`)
	server.Exchange("DO SEND-LOCATION", "WONT SEND-LOCATION")
	p.Type("\x1dstatus\n")
	p.Out.Await("SEND-LOCATION: off, nothing to send")
}

func TestRulesAreListedAndRemoved(t *testing.T) {
	rig.NeedLinux(t)
	t.Parallel()
	p, server := connect(t, onPty)
	server.CharacterMode()
	for _, line := range []string{"on one write 1", "on -i 1h send nop", "on two write 2", "on -k ^P send brk", "on"} {
		p.Command(line)
	}
	p.Out.Await("  1  on one write 1\r\n  2  on -i 1h send nop\r\n  3  on two write 2\r\n  4  on -k ^P send brk\r\n")
	p.Type("off 1 9\r")
	p.Out.Await("there is no rule 9")
	p.Type("off 1 4\r")
	p.Out.Await("Removed: on -k ^P send brk")
	server.Send("one two")
	server.Next("2")
	p.Type("\x10")
	server.Next("\x10")
	p.Command("off all")
	p.Command("on")
	p.Out.Await("There are no rules")
}

func TestEachHostHasALogOfItsOwn(t *testing.T) {
	t.Parallel()
	first, second := rig.Listen(t), rig.Listen(t)
	p := start(t, withConfig(t, "DEFAULT > set log logs/%h/%p-%Y.log > set record %p.cast"), "--reconnect")
	p.Type("open 127.0.0.1 " + first.Port + "\n")
	for _, text := range []string{"one ", "again "} {
		server := first.Peer()
		server.Send(text)
		p.Out.Await(text)
		server.Close()
	}
	first.Peer().Ask("")
	p.Type("\x1dclose\nopen 127.1 " + second.Port + "\n")
	second.Peer().Send("two")
	p.Out.Await("two")
	for pattern, want := range map[string]string{
		"127.0.0.1/" + first.Port: "one again ",
		"127.1/" + second.Port:    "two",
	} {
		logs, _ := filepath.Glob(filepath.Join(p.Home, "logs", pattern+"-2[0-9][0-9][0-9].log"))
		rig.Equal(t, "the logs for "+pattern, len(logs), 1)
		rig.Equal(t, pattern, rig.ReadFile(t, logs[0], ""), want)
	}
	rig.Lacks(t, p.File(second.Port+".cast"), "again")
}

func TestAnsiBBSIsEnoughForABoard(t *testing.T) {
	t.Parallel()
	for flags, want := range map[string][2]string{
		"--ansi-bbs": {"╔═╗", "ANSI"}, "--term vt100 --encoding latin1 --ansi-bbs": {"ÉÍ»", "VT100"},
	} {
		p, server := connect(t, onPipes, strings.Fields(flags)...)
		answer := server.Ask("\xc9\xcd\xbb" + telnet("DO NAWS, DO TERMINAL-TYPE, SB TERMINAL-TYPE SEND SE"))
		rig.Contains(t, answer, telnet("SB NAWS 0 80"), "\x00"+want[1])
		p.Out.Await(want[0])
	}
}

func TestABoardMeasuresTheSizeThatItWasTold(t *testing.T) {
	rig.NeedLinux(t)
	t.Parallel()
	p, server := connect(t, onPty, "--ansi-bbs", "--size", "80x25")
	server.CharacterMode()
	p.Type("\x1b[30;80R\x1b[7;3R")
	server.Next("\x1b[25;80R\x1b[7;3R")
}

func TestRlwrapEditsTheLinesAndThePrompt(t *testing.T) {
	t.Parallel()
	listener, home := rig.Listen(t), rig.Home(t, "words", "FLUSHALL\n")
	screen := rig.StartTmux(t, 80, home, rig.Need(t, "rlwrap"),
		"-f", home+"/words", gotelnet, listener.Host, listener.Port)
	server := listener.Peer()
	screen.Await("Escape character")
	screen.Type("FLU\t")
	screen.Await("FLUSHALL")
	screen.Type("x\r")
	server.Next("FLUSHALL x\r\n")
	server.Send("+OK\r\n")
	screen.Await("+OK")
	screen.Type("\x1b[A\r")
	server.Next("FLUSHALL x\r\n")

	server.Exchange("WILL ECHO", "DO ECHO")
	server.Send("Password: ")
	screen.Await("Password:")
	screen.Type("\x03")
	server.Await(telnet("IP"))
	rig.Lacks(t, screen.Text(), "appears to do nothing", "x\nFLUSHALL x\n+OK")
}

func TestLongAnswersFitTheScreen(t *testing.T) {
	rig.NeedLinux(t)
	t.Parallel()
	p := start(t, onPty, "--log-plain")
	p.Out.Await("telnet> ")
	for command, want := range map[string]string{
		"? set":    "? scripts",
		"set ?":    "? scripts",
		"? toggle": "netdata",
		"? unset":  "? stty",
		"display":  "log-plain       [on]",
	} {
		p.Type(command + "\r")
		answer := p.Out.Await("telnet> ")
		rig.Contains(t, answer, want)
		rig.AtMost(t, "the lines of "+command, strings.Count(answer, "\n"), 24)
		for line := range strings.Lines(answer) {
			rig.AtMost(t, line, len(strings.TrimSpace(line)), 80)
		}
	}
	piped := start(t, onPipes)
	piped.Type("display\nset ?\n")
	piped.Out.Await("share-turns     [off]")
	piped.Out.Await("let one guest type at a time")
}

func TestTabCompletesAFileAtThePrompt(t *testing.T) {
	rig.NeedLinux(t)
	t.Parallel()
	p := start(t, rig.Program{Pty: true, Home: rig.Home(t, "my logs/café.log", "")})
	p.Out.Await("telnet> ")
	p.Type("set log m\tc\t\r")
	p.Out.Await(`log is "my logs/café.log".`)
}
