package e2e

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestNoKeyIsLostAcrossThePrompt(t *testing.T) {
	t.Parallel()
	for name, how := range map[string]rig.Program{"pty": onPty, "pipe": onPipes} {
		parallel(t, name, func(t *testing.T) {
			p, server := connect(t, how)
			server.CharacterMode()
			var keys, want string
			for i := range 200 {
				keys += fmt.Sprintf("\x1dstatus\rhello%d\x1dsend nop\r\x1d\r", i)
				want += fmt.Sprint("hello", i) + telnet("NOP")
			}
			p.Type(keys)
			server.Next(want)
		})
	}
}

func TestOutputWaitsForThePromptAndSurvivesAClose(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty)
	p.Type("half\x1d")
	p.Out.Await("telnet> ")
	server.SendAlone("last words")
	server.Close()
	p.Type("?\r")
	rig.Lacks(t, p.Out.Await("telnet> "), "last words")
	p.Type("\r")
	p.Out.Await("last words")
	p.Exit(0)
}

func TestCloseAfterOpenStaysAtThePrompt(t *testing.T) {
	t.Parallel()
	listener := rig.Listen(t)
	p := start(t, onPipes)
	p.Type("close\nopen 127.0.0.1 " + rig.ReservePort(t).Number + "\nopen\n-l bob 127.0.0.1 " + listener.Port + "\n")
	p.Out.Next("telnet> ?Need to be connected first.\ntelnet> Trying 127.0.0.1...\ntelnet> (to) Trying")
	rig.Contains(t, listener.Peer().Ask(telnet("DO NEW-ENVIRON, SB NEW-ENVIRON SEND SE")), "bob")
	p.Type("\x1dopen x\nclose\nopen 127.0.0.1 " + listener.Port + "\n")
	p.Out.Await("?Already connected to 127.0.0.1\ntelnet> Connection closed.\ntelnet> ")
	rig.Lacks(t, listener.Peer().Ask(telnet("DO NEW-ENVIRON, SB NEW-ENVIRON SEND SE")), "bob")
}

func TestCommandsAnswer(t *testing.T) {
	t.Parallel()
	p := start(t, onPty)
	for _, c := range [][2]string{
		{"staus", "?Invalid command\r\nDid you mean status?"},
		{"s", "?Ambiguous command"},
		{"ST", "No connection."},
		{"tog opt", "Will show option processing."},
		{"set esc ^A", "escape character is '^A'."},
		{`set quit ^\`, `'^\'`},
		{"set d", "Will turn on socket level debugging."},
		{"set lo off", "Won't recognize"},
		{"set term", "terminal traffic"},
		{"set term vt100", `term is "vt100".`},
		{"unset term", "term is not set."},
		{"unset term", "Won't print"},
		{"set locaton x", "Did you mean location?"},
		{"set no-ttyloc", "ttyloc is off."},
		{"set login", "Will send login"},
		{"set linger 3", `"3s"`},
		{"set linger x", "not a duration"},
		{"d linger", "[3s]"},
		{`set location "open`, "never closed"},
		{"set log /no/such/dir", "No such file"},
		{"display log", "[]"},
		{"set proxy http://u:secret@p", "u:xxxxx@p"},
		{"send ?", "getstatus"},
		{"mode ?", "-litecho"},
		{"? slc", "import"},
		{"help", "download"},
		{"toggle ?", "netdata"},
		{"auth status", "not offered"},
		{"encrypt", "not offered"},
		{"expect x", "only in a script"},
		{"z", "no shell with job control"},
		{"env def A b c", ""},
		{"env list", "* A                    b c"},
		{"env unexport A", ""},
		{"env list", "  A "},
	} {
		p.Out.Await("telnet> ")
		p.Type(c[0] + "\r")
		p.Out.Await(c[0] + "\r\n")
		p.Out.Await(c[1])
	}
	p.Type("q\r")
	p.Exit(0)
	rig.Lacks(t, p.File(".local/state/gotelnet/history"), "secret")
}

func TestTabCompletesCommandsAndArguments(t *testing.T) {
	t.Parallel()
	p := start(t, rig.Program{Pty: true, Columns: 5})
	p.Out.Await("telnet> ")
	p.Type("tog\tsend-l\t\r")
	p.Out.Await("send-location is off.")
	p.Type("set ente\tcr\t\t")
	p.Out.Await("crlf  crnul  cr")
	p.Type("n\t\r")
	p.Out.Await(`enter is "crnul".`)
}

func TestHistoryPersistsPrivately(t *testing.T) {
	t.Parallel()
	home := rig.Home(t)
	how := rig.Program{Pty: true, Home: home, Env: []string{"XDG_STATE_HOME=" + home + "/state"}}
	for _, keys := range []string{"set location Attic\r\x04", "\x1b[A\r\x04", "\x12Att\r\x04"} {
		p := start(t, how)
		p.Out.Await("telnet> ")
		p.Type(keys)
		p.Out.Await(`location is "Attic".`)
		p.Exit(0)
	}
	assertPrivate(t, home, "state/gotelnet/history")
}

func TestAMissingHomeIsNoError(t *testing.T) {
	t.Parallel()
	for _, home := range []string{"", rig.Home(t, "file", "") + "/file", rig.Home(t) + "/missing"} {
		p := start(t, rig.Program{Pty: true, Env: []string{"HOME=" + home}})
		p.Out.Next("telnet> ")
		p.Type("quit\r")
		p.Exit(0)
		rig.Equal(t, "output", p.Out.Rest(), "quit\r\n")
	}
}

func TestKeysThatBreakReadlineAreHarmless(t *testing.T) {
	t.Parallel()
	for name, keys := range map[string]string{
		"Ctrl-T":                  "a\x14b",
		"search in no history":    "\x12\x03",
		"NUL":                     "\x00",
		"Delete on an empty line": "\x1b[3~",
		"left with no columns":    "ab\x1b[D\x1b[D",
		"Ctrl-Z":                  "\x1a",
		"broken sequence":         "\x1b[1;",
		"not UTF-8":               "\xff\xe4",
	} {
		parallel(t, name, func(t *testing.T) {
			p := start(t, onPty)
			p.Out.Await("telnet> ")
			p.Resize(0, 0)
			p.Type(keys + "\x03status\r")
			p.Out.Await("No connection.")
			p.Type("\x04")
			p.Exit(0)
		})
	}
}

func TestRandomKeysAtThePromptDoNoHarm(t *testing.T) {
	t.Parallel()
	// No key here ends a line, so no command runs by chance.
	keys := []string{
		"a", "set ", "t", " ", "中", "é", "\"", "\t", "\x1b", "\x1b[A", "\x1b[B", "\x1b[C",
		"\x1b[D", "\x1b[3~", "\x1bb", "\x1bf", "\x1bd", "\xc3", "\x7f",
	}
	for b := range byte(' ') {
		if b != '\r' && b != '\n' && b != 4 {
			keys = append(keys, string([]byte{b}))
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	p := start(t, rig.Program{
		Pty:     true,
		Columns: 20,
		Home:    rig.Home(t, ".local/state/gotelnet/history", "set a\ntoggle 中 t\n"),
	})
	p.Out.Await("telnet> ")
	for range 300 {
		var burst string
		for range 40 {
			burst += keys[random.IntN(len(keys))]
		}
		p.Type(burst + "\x03")
	}
	p.Type("\x03status\r\x04")
	p.Out.Await("No connection.")
	p.Exit(0)
}

func TestDumpsAndTracesGoToAPrivateFile(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty, "-n", "trace", "--options", "--netdata", "--termdata", "--prettydump")
	server.SendAlone(telnet("WILL SGA") + sub("SEND-LOCATION", "\x1b]0;x\a"))
	server.Next(telnet("DO SGA"))
	p.Type("x")
	server.Next("x")
	p.Command("quit")
	p.Exit(0)
	rig.Contains(t, p.File("trace"), "< 0x0\t*ff fb 03", "RCVD WILL SUPPRESS GO AHEAD\n",
		"> 0x0\t*ff fd 03\n", "< 0x0\t 78\n", `"\x1b]0;x\a"`)
	assertPrivate(t, p.Home, "trace")
}
