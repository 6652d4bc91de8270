package e2e

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

var daemons = map[string][]string{
	"inetutils":          {"telnetd", "-h", "-E"},
	"inetutils linemode": {"telnetd", "-h", "-l", "-E"},
	"netkit":             {"in.telnetd", "-h", "-N", "-z", "nossl", "-z", "cert=CERT", "-z", "key=KEY", "-L"},
	"netkit with TLS":    {"in.telnetd", "-h", "-N", "-z", "ssl", "-z", "cert=CERT", "-z", "key=KEY", "-L"},
}

// newDaemon returns a real telnetd, and the arguments that reach it.
func newDaemon(t *testing.T, name string) (*rig.Telnetd, []string) {
	id := newIdentity(t)
	command := strings.Fields(strings.NewReplacer("CERT", id.dir+"/cert.pem", "KEY",
		id.dir+"/key.pem").Replace(strings.Join(daemons[name], " ")))
	if name == "busybox" { // It passes on no display, so it is not among the others.
		command = []string{"busybox", "telnetd", "-i", "-f", "/dev/null", "-l"}
	}
	daemon := rig.NewTelnetd(t, command[0], command[1:]...)
	args := []string{daemon.Host, "-" + daemon.Port}
	if slices.Contains(command, "ssl") {
		args = []string{"--tls-pin", id.pin, daemon.Host, daemon.Port}
	}
	return daemon, args
}

func TestASessionUnderRealTelnetd(t *testing.T) {
	t.Parallel()
	for name := range daemons {
		parallel(t, name, func(t *testing.T) {
			vi := rig.Need(t, "vim.tiny")
			daemon, args := newDaemon(t, name)
			p := start(t, rig.Program{Pty: true, Env: []string{"DISPLAY=:3.1"}}, args...)
			daemon.Answer()
			p.LogIn()
			p.Type("echo $DISPLAY $TERM $(stty size)\r")
			p.Out.Await("127.0.0.1:3.1 xterm 24 80")

			p.Resize(100, 30)
			p.Type(`until [ "$(stty size)" = "30 100" ]; do sleep 0.05; done; echo resized$?` + "\r")
			p.Out.Await("resized0")
			p.Out.Await("remote$ ")

			p.Type("yes flood\r")
			p.Out.Await(strings.Repeat("flood\r\n", 50))
			p.Type("\x03")
			rig.Eventually(t, func() string { return "the shell" }, func() bool {
				p.Type("echo calm$((1+1))\r") // an interrupt may flush input as well as output
				time.Sleep(200 * time.Millisecond)
				return strings.Contains(p.Out.All(), "calm2")
			})
			rig.Lacks(t, p.Out.Await("calm2"), "\xf2", "\xff")

			if strings.Contains(name, "linemode") {
				// On Linux this daemon never notices a program change the terminal's
				// modes, with classic telnet either. Its users have to do the same.
				p.Command("mode character")
			}
			p.Type("stty -echo; echo word$?:; read w; stty echo; echo length ${#w}\r")
			p.Out.Await("word0:")
			p.Type("hunter2\r")
			rig.Lacks(t, p.Out.Await("length 7"), "hunter2")
			p.Out.Await("remote$ ")

			p.Type(vi + " -u NONE -N note\r")
			p.Out.Await("[New]")
			p.Type("ihello\rworld\x1b:wq\r")
			p.Out.Await("remote$ ")
			rig.Equal(t, "file from vi", rig.ReadFile(t, daemon.Dir, "note"), "hello\nworld\n")

			p.Type("exit\r")
			p.Out.Await("Connection closed by foreign host.")
			if status := p.Status(); status > 1 || !p.Restored() { // 1 if telnetd left input unread
				t.Errorf("exit status %d, terminal restored: %v", status, p.Restored())
			}
		})
	}
}

func TestAScriptLogsInToRealTelnetd(t *testing.T) {
	t.Parallel()
	daemon, args := newDaemon(t, "inetutils")
	p := start(t, rig.Program{Env: []string{"PASSWORD=sesame"}, Home: rig.Home(t, "s", `
expect "login: "
writeln ann
expect Password:
writeln ${PASSWORD}
expect -r '\$ $'
writeln echo $((6*7))
expect 42
writeln exit
`)}, append(args, "--script", "s", "--log", "log")...)
	daemon.Answer()
	p.Exit(0)
	rig.Contains(t, p.File("log"), "42\r\n")
	rig.Lacks(t, p.File("log")+p.Out.Rest(), "sesame")
}

// needUnshare returns the path of unshare, or skips the test if it may not make a network namespace.
func needUnshare(t *testing.T) string {
	unshare := rig.Need(t, "unshare")
	if exec.Command(unshare, "-rn", "true").Run() != nil {
		rig.Unavailable(t, "network namespaces are not allowed here")
	}
	return unshare
}

func TestRealCompressingChatServer(t *testing.T) {
	t.Parallel()
	// telnet-chatd listens on every address, so it gets a network of its own.
	unshare, ip := needUnshare(t), rig.Need(t, "ip")
	p := start(t, rig.Program{Path: unshare, Pty: true}, "-rn", "sh", "-c",
		`"$1" link set lo up; "$2" 2323 >/dev/null & exec "$3" --reconnect 127.0.0.1 2323`,
		"sh", ip, rig.Need(t, "telnet-chatd"), gotelnet)
	p.Out.Await("Enter name: ")
	p.Type("ann\r")
	p.Out.Await("Welcome, ann!")
	p.Command("status")
	p.Out.Await("Compression (MCCP2): ratio")
	quit(p)
}
