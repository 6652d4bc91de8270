package e2e

import (
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/model"
	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

var withPasswords = withEnv("GOTELNET_PASSWORD=sesame", "GOTELNET_ENABLE_PASSWORD=magic")

func runs(commands ...string) (flags []string) {
	for _, c := range commands {
		flags = append(flags, "--run", c)
	}
	return flags
}

// visit starts the client as ann, against a model.
func visit(t *testing.T, m model.Device, how rig.Program, flags ...string) (p *rig.Process, heard func() string) {
	t.Helper()
	server := rig.Listen(t)
	p = start(t, how, append(flags, "-l", "ann", server.Host, server.Port)...)
	return p, imitate(t, m, server.Conn())
}

// imitate plays a model to one client. The function that it returns waits for the end, and gives the lines that the client sent.
func imitate(t *testing.T, m model.Device, conn net.Conn) (heard func() string) {
	rig.Check(t, conn.SetDeadline(time.Now().Add(rig.Timeout)))
	lines := make(chan string, 1)
	go func() {
		if m.Echoes() {
			_, _ = io.WriteString(conn, telnet("WILL ECHO, WILL SGA"))
		}
		lines <- m.Serve(conn, conn, false)
		_ = conn.(*net.TCPConn).CloseWrite()
	}()
	return func() string { return <-lines }
}

func TestRunOutcomes(t *testing.T) {
	t.Parallel()
	ios, odd, longCommand, configuration := model.IOS, model.Odd, model.LongCommand, model.Configuration
	for name, c := range map[string]struct {
		model         model.Device
		how           rig.Program
		flags         []string
		status        int
		out, err, got string
	}{
		"enable and a new name": {
			model:  ios,
			how:    withPasswords,
			flags:  runs("enable\nconfigure", "hostname r2", longCommand, "exit"),
			status: 0,
			out:    "long\n",
			got:    "ann|sesame|enable|magic|configure|hostname r2|" + longCommand + "|exit",
		},
		"wrong password": {
			model:  ios,
			how:    withEnv("GOTELNET_PASSWORD=wrong"),
			flags:  runs("x"),
			status: 1,
			err:    "the login was refused",
			got:    "ann|wrong",
		},
		"no password": {
			model:  ios,
			how:    onPipes,
			flags:  runs("x"),
			status: 1,
			err:    "set $GOTELNET_PASSWORD",
			got:    "ann",
		},
		"wrong enable password": {
			model:  ios,
			how:    withEnv("GOTELNET_PASSWORD=sesame", "GOTELNET_ENABLE_PASSWORD=no"),
			flags:  runs("enable", "x"),
			status: 1,
			err:    "refused: % Access denied",
			got:    "ann|sesame|enable|no",
		},
		"password command": {
			model:  ios,
			how:    withEnv("GOTELNET_PASSWORD=wrong"),
			flags:  append(runs("exit"), "--password-command", "echo sesame"),
			status: 0,
			got:    "ann|sesame|exit",
		},
		"link cut": {
			model:  ios,
			how:    withPasswords,
			flags:  runs("cut"),
			status: 1,
			out:    "half\n",
			err:    `closed before "cut" had finished`,
			got:    "ann|sesame|cut",
		},
		"a question": {
			model:  ios,
			how:    withPasswords,
			flags:  append(runs("reload"), "--expect-timeout", "2s"),
			status: 124,
			err:    `"Proceed? [confirm]"` + "\nIf that is a prompt, see --prompt",
			got:    "ann|sesame|reload",
		},
		"an answer": {
			model:  ios,
			how:    withPasswords,
			flags:  append(runs("reload"), "--answer", "[confirm]="),
			status: 0,
			got:    "ann|sesame|reload",
		},
		"no failures": {
			model:  ios,
			how:    withPasswords,
			flags:  append(runs("bad"), "--fail-on="),
			status: 0,
			out:    strings.ReplaceAll(model.IOSComplaint, "\r", ""),
			got:    "ann|sesame|bad",
		},
		"own patterns": {
			model: odd,
			how:   onPipes,
			flags: append(runs("show config", "bad"), "--prompt", "^ready:",
				"--pager", "<next>", "--pager", "other", "--fail-on", "^oops"),
			status: 1,
			out:    configuration,
			err:    "failed: oops",
			got:    "show config|bad",
		},
	} {
		parallel(t, name, func(t *testing.T) {
			p, heard := visit(t, c.model, c.how, c.flags...)
			p.Exit(c.status)
			rig.Equal(t, "stdout", p.Out.Rest(), c.out)
			rig.Contains(t, p.Err.Rest(), c.err)
			rig.Equal(t, "silence", p.Err.All() == "", c.err == "")
			rig.Equal(t, "sent", heard(), c.got)
		})
	}
}

func TestThePasswordIsAskedForUnechoedAndKeptOutOfEverything(t *testing.T) {
	t.Parallel()
	server := rig.Listen(t)
	p := start(t, onPty, "--log", "log", "--run", "show", server.Host, server.Port)
	device := server.Peer()
	device.Send("login: ")
	p.Out.Next("User name: ")
	p.Type("ann\r")
	device.Next("ann\r\n")
	device.Send("Password: ")
	p.Out.Await("Password: ")
	p.Type("sesamx\x7fe\r")
	device.Next("sesame\r\n")
	device.SendAlone("ses")
	device.Send("ame\r\n$ ")
	device.Next("\r\n")
	device.Send("\r\n$ ")
	device.Next("show\r\n")
	device.Send("one\r\nPassword: ")
	p.Out.Await("one\r\n")
	p.Type("\x03")
	p.Exit(130)
	rig.Equal(t, "the key that cancels the command", device.Rest(), "\x03")
	rig.Lacks(t, p.Out.All()+p.File("log"), "ses")
}

func TestAFailedPasswordCommandStopsTheConnection(t *testing.T) {
	t.Parallel()
	_, text := run(t, onPipes, 1, "--password-command", "exit 3", "--run", "x", "127.0.0.1", rig.ReservePort(t).Number)
	rig.Equal(t, "stderr", text, "gotelnet: password-command failed: exit status 3\n")
}

func TestRunReplacesAFileOnlyOnSuccess(t *testing.T) {
	t.Parallel()
	for _, last := range []string{"bad", "cut"} {
		how := withPasswords
		how.Home = rig.Home(t, "s", "login\nrun -o new show config\nrun -o old "+last, "old", "precious")
		p, _ := visit(t, model.IOS, how, "--script", "s")
		p.Exit(1)
		rig.Contains(t, p.Err.Rest(), "s:3: ")
		rig.Equal(t, "files", p.File("new")+p.File("old"), model.Configuration+"precious")
		left, _ := os.ReadDir(p.Home)
		rig.Equal(t, "entries", len(left), 3)
	}
}

func TestRunFollowsExpectAndHandsOverWithThePrompt(t *testing.T) {
	t.Parallel()
	script := "on [confirm] write y\nexpect Username:\nwriteln ann\nexpect Password:\nwriteln sesame\nexpect r1>\nrun reload\ninteract"
	p, heard := visit(t, model.IOS, rig.Program{Home: rig.Home(t, "s", script)}, "--script", "s")
	p.Out.Next("Proceed? [confirm]y\nr1>")
	p.Type("exit\n")
	p.Exit(0)
	rig.Equal(t, "sent", heard(), "ann|sesame| |reload|exit")
}

func TestRunStreamsInFlatMemory(t *testing.T) {
	t.Parallel()
	server := rig.Listen(t)
	p := start(t, rig.Program{Path: lean(t)}, "--prompt", "#", "--run", "x", server.Host, server.Port)
	device := server.Peer()
	device.Send("#")
	device.Next("x\r\n")
	mib := strings.Repeat(strings.Repeat("y", 63)+"\n", 1<<14)
	device.Send(mib)
	for range 39 { // The last lines are held back until more comes, or the device has paused.
		device.Send(mib)
		p.Out.Next(mib)
	}
	p.Out.Next(mib)
	assertFlatMemory(t, p)
	device.Send("#")
	p.Exit(0)
}

func TestOnConnectLogsInAtEveryConnectionAndStopsAtARefusal(t *testing.T) {
	t.Parallel()
	server := rig.Listen(t)
	how := withPasswords
	how.Pty = true
	how.Home = rig.Home(t, "auto", "login\nrun configure", ".telnetrc",
		"lab\n set host 127.0.0.1\n set on-connect auto\n")
	p := start(t, how, "--reconnect", "-l", "ann", "lab", server.Port)
	for range 2 {
		heard := imitate(t, model.IOS, server.Conn())
		p.Out.Await("Username:") // The last connection may have shown its prompt twice.
		p.Out.Await("r1(config)#")
		p.Type("exit\r")
		rig.Equal(t, "sent", heard(), "ann|sesame|configure|exit")
	}
	device := server.Peer()
	device.Send("Password: ")
	device.Await("sesame")
	device.Send("\r\n% Bad passwords\r\n")
	p.Exit(1)
	p.Out.Await("auto:1: the login was refused")
}

func TestRunOnARealShellWithAColouredPrompt(t *testing.T) {
	t.Parallel()
	daemon, args := newDaemon(t, "inetutils")
	coloured := `PS1='\[\e[1;32m\]ann@box\[\e[m\]:\w\$ ' exec bash --norc -i`
	rig.Check(t, os.WriteFile(filepath.Join(daemon.Dir, "login"),
		[]byte(strings.Replace(rig.Login, "exec /bin/sh -i", coloured, 1)), 0o700))
	commands := []string{
		"cd /usr", `printf 'box$ '; sleep 0.5; printf '\e[31mred\e[m\n'`, "printf %0300d 7", "seq 60 | more -e",
	}
	want := fmt.Sprintf("box$ red\n%0300d\n", 7)
	for i := range 60 {
		want += fmt.Sprintln(i + 1)
	}
	for width := 58; width < 64; width++ { // about the margin
		commands, want = append(commands, "echo "+strings.Repeat("w", width)), want+strings.Repeat("w", width)+"\n"
	}
	p := start(t, withPasswords, slices.Concat(args, runs(commands...),
		[]string{"-l", "ann", "--size", "80x24", "--run", "nonesuch"})...)
	daemon.Answer()
	p.Exit(1)
	rig.Equal(t, "stdout", p.Out.Rest(), want)
	rig.Contains(t, p.Err.Rest(), "nonesuch: command not found")
}

func TestRunOnRealUBoot(t *testing.T) {
	t.Parallel()
	port := rig.StartUBoot(t)
	out, _ := run(t, onPipes, 0, append(runs("setenv a '=> b'", "printenv a", "md.b 0 1"), "127.0.0.1", port)...)
	rig.Contains(t, out, "a==> b\n00000000: ")
	rig.Equal(t, "lines", strings.Count(out, "\n"), 2)
	out, text := run(t, onPipes, 1, append(runs("echo again", "nonesuch"), "127.0.0.1", port)...)
	rig.Equal(t, "on a silent console", out, "again\n")
	rig.Contains(t, text, "Unknown command 'nonesuch'")
}

func TestRunOnRealOpenOCD(t *testing.T) {
	t.Parallel()
	port := rig.ReservePort(t)
	start(t, rig.Program{Path: rig.Need(t, "openocd")},
		"-c", "gdb_port disabled; tcl_port disabled; noinit; telnet_port "+port.Number)
	port.AwaitListener()
	out, text := run(t, onPipes, 1, append(runs("expr {6*7}", "echo hello", "nonesuch"), "127.0.0.1", port.Number)...)
	rig.Equal(t, "stdout", strings.Join(strings.Fields(out), " "), "42 hello")
	rig.Contains(t, text, `invalid command name "nonesuch"`)
}

func TestAnEmptyPasswordIsAPassword(t *testing.T) {
	t.Parallel()
	_, device := connect(t, withEnv("GOTELNET_PASSWORD="), "-q", "--prompt", ">", "--run", "x")
	device.Send("Password: ")
	device.Next("\r\n")
	device.Send("\r\n>")
	device.Next("x\r\n")
}

func TestACommandThatTheCharacterSetCannotCarryIsRefusedBeforeConnecting(t *testing.T) {
	t.Parallel()
	_, text := run(t, onPipes, 64, "--encoding", "latin1", "--run", "ls",
		"--run", "rm ф", "127.0.0.1", rig.ReservePort(t).Number)
	rig.Contains(t, text, "a character that", "lacks")
}

func TestOutputKeepsTheOldFileAfterARejectionUnderKeepGoing(t *testing.T) {
	t.Parallel()
	how := withPasswords
	how.Home = rig.Home(t, "backup", "precious")
	p, _ := visit(t, model.IOS, how, append(runs("bad", "show config"), "--keep-going", "--output", "backup")...)
	p.Exit(1)
	rig.Equal(t, "the file", p.File("backup"), "precious")
}

func TestAnEchoedPasswordIsInNoMessage(t *testing.T) {
	t.Parallel()
	p, device := connect(t, withPasswords, "-q", "--run", "x")
	device.Send("Password: ")
	device.Await("sesame")
	device.Send("\r\nBad password sesame\r\n")
	p.Exit(1)
	rig.Contains(t, p.Err.Rest(), "Bad password ...")
}

func TestOutputToStdoutByAnyNameLeavesNoFile(t *testing.T) {
	t.Parallel()
	rig.NeedLinux(t)
	for _, name := range []string{"-", "/dev/fd/1"} {
		p, _ := visit(t, model.IOS, withPasswords, "--output", name, "--run", "show config")
		p.Exit(0)
		rig.Equal(t, name, p.Out.Rest(), model.Configuration)
		left, _ := os.ReadDir(p.Home)
		rig.Equal(t, "files", len(left), 0)
	}
}
