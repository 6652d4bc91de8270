package e2e

import (
	"fmt"
	"io"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func withScript(t *testing.T, script string) rig.Program {
	return rig.Program{Home: rig.Home(t, "s", script)}
}

func TestRulesFireInTheOrderOfTheText(t *testing.T) {
	t.Parallel()
	p, server := connect(t, withScript(t, `
on -1 first write 1
on -r 'p(i|o)ng' write p
on "are you" send ayt
on FAIL exit 3 it broke
expect done
exit 0`), "--script", "s")
	server.Send("pong first are\x1b[m you first pi")
	server.Next("p1" + telnet("AYT"))
	server.Send("ng FAIL done ping")
	p.Exit(3)
	rig.Equal(t, "the rest", server.Rest(), "p")
	rig.Contains(t, p.Err.Rest(), "it broke")
}

func TestRulesHoldInConfigFilesAndDuringInteract(t *testing.T) {
	t.Parallel()
	how := rig.Program{
		Pty:  true,
		Home: rig.Home(t, ".telnetrc", "DEFAULT\n on name? writeln ann\n", "s", "on bye exit 0\ninteract"),
	}
	p, server := connect(t, how, "--script", "s")
	server.Send("name?")
	server.Next("ann\r\n")
	p.Type("typed\r")
	server.Next("typed\r\n")
	server.Send("bye")
	p.Exit(0)
}

func TestARuleCanStartNoProgram(t *testing.T) {
	t.Parallel()
	for line, why := range map[string]string{
		"on a ! touch x":           "may only",
		"on a !touch x":            "may only",
		"on a pipe sh":             "may only",
		"on a set proxy-command x": "may only",
		"on a download":            "may only",
		"on a on b write c":        "may only",
		"on -r x* write a":         "where there is none",
		"on a":                     "usage",
		"on -r ( write a":          "missing closing",
	} {
		_, text := run(t, withScript(t, line), 64, "--script", "s", "127.0.0.1", rig.ReservePort(t).Number)
		rig.Contains(t, text, "s:1: ", why)
	}
}

func TestARuleThatFeedsItselfIsStopped(t *testing.T) {
	t.Parallel()
	for _, rules := range []string{"on x write x", "on x write xx", "on x write y\non y write x"} {
		p, conn := dial(t, withScript(t, rules+"\nwrite x\nsleep 1h"), "--script", "s")
		go func() { _, _ = io.Copy(conn, conn) }()
		p.Exit(1)
		rig.Contains(t, p.Err.Rest(), "feeds itself")
	}
}

func TestARuleMayTurnManyPages(t *testing.T) {
	t.Parallel()
	p, server := connect(t, withScript(t, "set expect-timeout off\non More write ' '\nexpect end\nexit"),
		"--script", "s")
	for i := range 300 {
		server.Send(fmt.Sprint("page ", i, "\r\nMore"))
		server.Next(" ")
	}
	server.Send("end")
	p.Exit(0)
}
