package e2e

import (
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func scripted(t *testing.T, how rig.Program, script string) (*rig.Process, *rig.Peer) {
	how.Home = rig.Home(t, "s", script)
	return connect(t, how, "--script", "s")
}

func TestScriptExpectsAcrossReadsAndWrites(t *testing.T) {
	t.Parallel()
	p, server := scripted(t, withEnv(`SECRET=a\n "${B}`, "NAME=r.1"), `
# log in
set enter cr
expect "login: "
writeln ${SECRET}
expect -r '^${NAME}\d+[>#]'
write "\e[A\x00\101\t\"\${x}"
sleep 1ms
send nop
expect done
quit
`)
	server.SendAlone("log")
	server.Send("in: ")
	server.Next(`a\n "${B}` + "\r")
	server.Exchange(`"\nrX12#"`, "")
	server.Send("\r\nr.12#")
	server.Next("\x1b[A\x00A\t\"${x}" + telnet("NOP"))
	server.Send("done")
	p.Exit(0)
	rig.Contains(t, p.Out.Rest(), "r.12#done")
}

func TestScriptFailuresNameTheLine(t *testing.T) {
	t.Parallel()
	p, server := scripted(t, withEnv("WORD=hunter2"), "expect hello\nset expect-timeout 50ms\nexpect ${WORD}\n")
	server.Send("hello \x1b[2Jthere")
	p.Exit(124)
	rig.Equal(t, "stderr", p.Err.Rest(),
		`gotelnet: s:3: timed out after 50ms at expect ${WORD}; last text seen: " \x1b[2Jthere"`+"\n")

	p, server = scripted(t, onPipes, "expect never\n")
	server.Close()
	p.Exit(1)
	rig.Contains(t, p.Err.Rest(), "s:1: the connection closed")

	p, _ = scripted(t, onPty, "sleep 1h\n")
	p.Type("\x03")
	p.Exit(130)
}

func TestScriptIsCheckedWholeBeforeConnecting(t *testing.T) {
	t.Parallel()
	how := withFiles(t, "s", "writeln ok\nexpct x\nwriteln ${NOPE}\nexpect -r (\nsleep soon\nwrite \\q\nset linger x\nsend foo\n")
	out, complaint := run(t, how, 64, "--script", "s", "127.0.0.1", rig.ReservePort(t).Number)
	rig.Contains(t, complaint, "s:2: ?Invalid command", "s:3: the environment variable NOPE",
		"s:4: error parsing", "s:5:", "s:6:", "s:7:", "s:8:")
	rig.Equal(t, "stdout", out, "")
}

func TestScriptOpensItsOwnConnectionAndHandsOver(t *testing.T) {
	t.Parallel()
	listener := rig.Listen(t)
	p := start(t, rig.Program{
		Pty: true, Env: []string{"PORT=" + listener.Port},
		Home: rig.Home(t, "s", "open 127.0.0.1 ${PORT}\nexpect >\nwriteln auto\ninteract\n"),
	}, "--script", "s")
	server := listener.Peer()
	p.Type("ahead\r")
	server.Send(">")
	server.Next("auto\r\nahead\r\n")
	quit(p)
}
