package e2e

import (
	"regexp"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// Nothing leaks from one connection, or one command, to the next.

func TestALogBeginsANewLineAfterADrop(t *testing.T) {
	t.Parallel()
	listener := rig.Listen(t)
	p := start(t, rig.Program{Pty: true, Home: rig.Home(t, "log", "old")},
		"--reconnect", "--log", "log", "--log-timestamps", listener.Host, listener.Port)
	first := listener.Peer()
	first.Send("r1#")
	first.Close()
	listener.Peer().Send("Bootstrap")
	p.Out.Await("Bootstrap")
	rig.Equal(t, "log", regexp.MustCompile(`\[.*\]`).ReplaceAllString(p.File("log"), "[]"), "old\n[] r1#\n[] Bootstrap")
}

func TestAURLsUserBeatsAnEarlierOne(t *testing.T) {
	t.Parallel()
	listener := rig.Listen(t)
	p := start(t, onPipes, "-l", "eve")
	p.Type("set user ann\nopen telnet://bob@127.0.0.1:" + listener.Port + "\n")
	rig.Contains(t, listener.Peer().Ask(telnet("DO NEW-ENVIRON, SB NEW-ENVIRON SEND SE")), "USER\x01bob")
}

func TestPrivateIsNeverOnWhileSomethingIsSent(t *testing.T) {
	t.Parallel()
	p := start(t, onPipes, "--private")
	p.Type("display private\ntoggle ttyloc\ndisplay private\ntoggle private\ndisplay ttyloc\n")
	for _, want := range []string{"[on]", "[off]", "private is on", "[off]"} {
		p.Out.Await(want)
	}
}

func TestLinesThatMayHoldAPasswordStayOutOfTheHistory(t *testing.T) {
	t.Parallel()
	p := start(t, onPty)
	p.Out.Await("telnet> ")
	p.Type("set proxy ann:pw@jump:1\rwr pw\rwritel pw\rpw\rstatus\r\x04")
	p.Exit(0)
	rig.Equal(t, "history", p.File(".local/state/gotelnet/history"), "status\n")
}

func TestLineModeFromAConfigFileShowsWhatIsTyped(t *testing.T) {
	t.Parallel()
	p, server := connect(t, rig.Program{Pty: true, Home: rig.Home(t, ".telnetrc", "DEFAULT mode line")}, "--negotiate")
	server.Await(telnet("WILL TTYLOC"))
	p.Command("status") // the file's command has run by now
	p.Out.Await("Escape character")
	rig.Contains(t, server.Ask(telnet("WILL ECHO, WILL SGA"))+server.Ask(""), telnet("DONT ECHO"))
	server.Ask(telnet("WONT ECHO, WONT SGA"))
	p.Type("ab\r")
	p.Out.Await("ab")
	server.Next("ab\r\n")
	server.Exchange("WILL ECHO", "DO ECHO") // a password is still hidden
}
