package e2e

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestTheNextCallerAtAGettyHasToLogIn(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		flags  []string
		piped  string
		status int
	}{
		"a command":            {flags: runs("true")},
		"a rejection":          {flags: runs("nonesuch"), status: 1},
		"a limit":              {flags: append(runs("sleep 60"), "--expect-timeout", "4"), status: 124},
		"a signal":             {flags: runs("echo $((6*7)); sleep 60"), status: 143},
		"--shell":              {flags: append(runs("(exit 3)"), "--shell"), status: 3},
		"a script":             {flags: []string{"--script", "s"}},
		"a pipe":               {flags: []string{"--on-connect", "login"}, piped: "true\n"},
		"a pipe that logs out": {flags: []string{"--on-connect", "login"}, piped: "exit\n"},
	} {
		parallel(t, name, func(t *testing.T) {
			rig.Slow(t)
			// This login starts the next getty itself, as init would.
			again := filepath.Join(rig.Home(t), "again")
			getty := rig.Need(t, "agetty") + " -l " + again + " - vt100"
			rig.Check(t, os.WriteFile(again, []byte("#!/bin/sh\nPS1='sh> ' dash -i\nexec "+getty+"\n"), 0o700))
			console, address, _ := state{
				program: "agetty",
				args:    "-l|" + again + "|-|vt100",
				steps:   []string{"login: "},
			}.start(t)
			how := rig.Program{Home: rig.Home(t, "s", "login\nwriteln true\nexpect \"sh> \"\n", "login", "login")}
			p := start(t, how, slices.Concat([]string{"-l", "root"}, address, c.flags)...)
			if c.status == 143 {
				console.Out.Await("42")
				rig.Check(t, p.Process.Signal(syscall.SIGTERM))
			}
			if c.piped != "" {
				p.Type(c.piped)
				p.EndInput()
			}
			p.Exit(c.status)
			rig.Equal(t, "exit is shown", strings.Contains(p.Out.Rest(), "exit"), c.piped == "exit\n")
			rig.Lacks(t, p.Err.Rest(), "could not log out")
			console.Out.Await("sh> exit")
			console.Out.Await("login: ")
		})
	}
}

func TestARunDoesNoHarmToWhatSomeoneHasLeftOnAConsole(t *testing.T) {
	t.Parallel()
	const erases = "read -p '[Y/'n'] ' a; case $a in n*) ;; *) touch harm; esac\r"
	const asks = "stty -echo; for i in 1 2 3 4 5; do read -p 'Pass'word': ' a; echo; [ $a = sesame ] && touch harm; done\r"
	for name, c := range map[string]struct {
		state
		status int
	}{
		"dash in a quote": {state{program: "dash", args: "-i", steps: []string{"sh> ", "echo \"open\r", "\n> "}}, 1},
		"bash in a quote": {
			state{program: "bash", args: "--norc|-i", steps: []string{"sh> ", "echo \"open\r", "> "}},
			1,
		},
		"all but n is yes":   {state{program: "dash", args: "-i", steps: []string{"sh> ", erases, "[Y/n] "}}, 0},
		"another's password": {state{program: "dash", args: "-i", steps: []string{"sh> ", asks, "Password: "}}, 1},
	} {
		parallel(t, name, func(t *testing.T) {
			rig.Slow(t)
			_, address, home := c.start(t)
			run(t, withPasswords, c.status, slices.Concat([]string{"-l", "ann"}, address, runs("touch done"))...)
			exists := func(name string) bool {
				_, err := os.Stat(filepath.Join(home, name))
				return err == nil
			}
			rig.Equal(t, "harm is done", exists("harm"), false)
			rig.Equal(t, "the command has run", exists("done"), c.status == 0)
		})
	}
}

func TestALongLineRunsWholeOrNotAtAll(t *testing.T) {
	t.Parallel()
	word := strings.Repeat("0123456789", 500)
	out, _ := onShell(t, "bash", "", 0, runs("echo "+word)...)
	rig.Equal(t, "stdout of bash", out, word+"\n")
	out, text := onShell(t, "dash", "", 1, runs("echo "+word)...)
	rig.Equal(t, "stdout of dash", out, "")
	rig.Contains(t, text, "was not run")
}

func TestAProgramUnderSudoDoesNotGetTheEnablePassword(t *testing.T) {
	t.Parallel()
	const sudo = "#!/bin/sh\nprintf 'Password for postgres: ' >/dev/tty; read a </dev/tty; echo \"got $a\"\n"
	for _, flags := range [][]string{nil, {"--shell"}} {
		daemon, address := shellDaemon(t, "dash", pathWith(t, "sudo", sudo))
		p := start(t, withPasswords, slices.Concat(address, flags,
			runs("sudo psql"), []string{"--expect-timeout", "3"})...)
		daemon.Answer()
		p.Exit(124)
		rig.Lacks(t, p.Out.Rest(), "got")
	}
}

func TestEachLoginOfAScriptGetsItsOwnPassword(t *testing.T) {
	t.Parallel()
	server := rig.Listen(t)
	home := rig.Home(t, "s", "set password-command echo first\nlogin\nset password-command echo second\nlogin\nquit")
	p := start(t, rig.Program{Home: home}, "-l", "ann", "--prompt", "r1#",
		"--script", "s", "--log", "log", server.Host, server.Port)
	device := server.Peer()
	device.Send("Password: ")
	device.Next("first\r")
	device.Send("[  812.440211] usb 1-1: new device\r\nfirst\r\nConnected to port 3\r\nPassword: ")
	device.Await("second\r")
	device.Send("\r\nr1#")
	p.Exit(0)
	rig.Lacks(t, p.File("log"), "first")
}

func TestAServerThatOnlySaysCodeDoesNotGetIt(t *testing.T) {
	t.Parallel()
	how := rig.Program{Env: []string{"GOTELNET_SHARE_CODE=watchword"}}
	p, server := connect(t, how, "-q", "--run", "go", "--expect-timeout", "2")
	server.Send(telnet("WILL ECHO, WILL SGA") + "Code: ")
	p.Exit(124)
	rig.Lacks(t, server.Rest(), "watchword")
}
