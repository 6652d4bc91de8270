package e2e

import (
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// upgrade hides its reboot from the parser, as any script does.
const upgrade = "echo flashing; sh -c reboot"

func TestADeclaredRebootIsWaitedFor(t *testing.T) {
	t.Parallel()
	for name, reboot := range map[string]string{"it kills the shell": killsAtOnce, "it returns first": killsLater} {
		parallel(t, name, func(t *testing.T) {
			args, _ := startBoard(t, "sleep 0.3; "+reboot)
			out, _ := run(t, onPipes, 0,
				append(args, "--run", "echo $BOOT", "--reboot", upgrade, "--run", "echo $BOOT")...)
			rig.Equal(t, "stdout", strings.Replace(out, "flashing\n", "", 1), "1\n2\n")
		})
	}
}

func TestAScriptDeclaresAReboot(t *testing.T) {
	t.Parallel()
	args, _ := startBoard(t, killsLater)
	out, _ := run(t, rig.Program{Home: rig.Home(t, "s", "login\nreboot sh -c reboot\nrun echo $BOOT")},
		0, append(args, "--script", "s")...)
	rig.Equal(t, "the boot", out, "2\n")
}

func TestADeclaredRebootAsTheLastStepSeesTheOldSystemGo(t *testing.T) {
	t.Parallel()
	args, home := startBoard(t, "(sleep 3; touch flashed; "+killsAtOnce+") &")
	run(t, onPipes, 0, append(args, "--reboot", upgrade)...)
	_, err := os.Stat(filepath.Join(home, "flashed"))
	rig.Check(t, err)
}

func TestADeclaredRebootThatFailsGivesItsStatus(t *testing.T) {
	t.Parallel()
	for command, status := range map[string]int{"(exit 255)": 255, "sh -c 'kill -KILL $$'": 137, "true": 124} {
		parallel(t, command, func(t *testing.T) {
			out, _ := onShell(t, "dash", "", status, "--expect-timeout", "4", "--reboot", command, "--run", "echo next")
			rig.Lacks(t, out, "next")
		})
	}
}

func TestAnOutageIsNoProofOfAReboot(t *testing.T) {
	t.Parallel()
	daemon, address := shellDaemon(t, "dash", "export DAEMON=$PPID")
	p := start(t, onPipes, append(address, "--expect-timeout", "6",
		"--reboot", "kill -KILL $DAEMON", "--run", "echo next")...)
	daemon.Answer()
	rig.Check(t, daemon.Conn().Close())
	daemon.Answer()
	p.Exit(124)
	rig.Equal(t, "stdout", p.Out.Rest(), "")
}

func TestARebootThatSendsNoFINIsDialledAgain(t *testing.T) {
	t.Parallel()
	daemon, address := shellDaemon(t, "dash", "export PATH="+standIns(t)+":/usr/bin:/bin")
	// Once the stand-in has run, the relay answers the client's next bytes by closing, as a new system would.
	port := serveForever(t, func(near *net.TCPConn, _ <-chan struct{}) {
		hasRun := func() bool {
			_, err := os.Stat(filepath.Join(daemon.Dir, "ran"))
			return err == nil
		}
		isNew := hasRun()
		far, err := net.Dial("tcp", net.JoinHostPort(daemon.Host, daemon.Port))
		if err != nil {
			return
		}
		defer func() { _ = far.Close() }()
		go func() { _, _ = io.Copy(near, far) }()
		for buffer := make([]byte, 4096); ; {
			n, err := near.Read(buffer)
			if err != nil || !isNew && hasRun() {
				return
			}
			_, _ = far.Write(buffer[:n])
		}
	})
	p := start(t, onPipes, append(runs("reboot; sleep 600", "ls ran"), "--shell", address[0], port)...)
	daemon.Answer()
	daemon.Answer()
	p.Exit(0)
	rig.Equal(t, "stdout", p.Out.Rest(), "ran\n")
}

// bootLoader plays a U-Boot whose prompt is $1, and whose boot leads to a shell. With $2, a login comes first.
const bootLoader = `status=0
while read -r -p "$1" line; do
	case $line in
	'') ;;
	version) echo 'U-Boot 2023.01 (Jan 01 2023)' ;;
	'echo $$') echo '$$' ;;
	'echo $?; echo $$') printf '%s\n' $status '$$' ;;
	boot) break ;;
	*) echo "Unknown command '$line'"; status=1; echo "$line" >>unknown ;;
	esac
done
printf 'Starting kernel ...\n\n[    0.000000] Linux version 6.1\n'
[ -z "$2" ] || read -r -p 'board login: ' WHO
WHO=$WHO PS1='root@board:~# ' exec dash -i`

func startBootLoader(t *testing.T, prompt, login string) (args []string, home string) {
	home = rig.Home(t)
	console := start(t, rig.Program{Path: rig.Need(t, "bash"), Pty: true, Home: home},
		"-c", bootLoader, "bash", prompt, login)
	return append(serveConsole(t, console), `--wake= \r`, "--shell", "-l", "ann"), home
}

const indented = "cat <<E\n  $WHO\n\nend\nE"

func TestUBootIsKnownWhateverItsPromptAndBootsIntoLinux(t *testing.T) {
	t.Parallel()
	for _, prompt := range []string{"=> ", "U-Boot# ", "Verdin iMX8MM # ", "[boot@board]$ "} {
		parallel(t, prompt, func(t *testing.T) {
			args, home := startBootLoader(t, prompt, "login")
			out, _ := run(t, onPipes, 0, append(args, "--run", "version", "--reboot", "boot", "--run", indented)...)
			rig.Equal(t, "stdout", out, "U-Boot 2023.01 (Jan 01 2023)\n  ann\n\nend\n")
			_, err := os.Stat(filepath.Join(home, "unknown"))
			rig.Equal(t, "U-Boot has been sent only what it knows", os.IsNotExist(err), true)
		})
	}
}

func TestAfterAPlainBootNothingIsTakenForUBoot(t *testing.T) {
	t.Parallel()
	args, _ := startBootLoader(t, "=> ", "")
	out, _ := run(t, onPipes, 0, append(args, "--run", "boot", "--run", indented, "--put", "/etc/passwd=copy")...)
	rig.Contains(t, out, "\n  \n\nend\n")
}

func TestADeclaredRebootAtARealUBoot(t *testing.T) {
	t.Parallel()
	port := rig.StartUBoot(t)
	run(t, onPipes, 0, "--run", "version", "127.0.0.1", port)
	_, text := run(t, onPipes, 1, "--reboot", "run nonesuch", "--run", "version", "127.0.0.1", port)
	rig.Contains(t, text, `"run nonesuch" failed: exit status 1`)
	_, text = run(t, onPipes, 0, "--reboot", "reset", "127.0.0.1", port)
	rig.Contains(t, text, "resetting")
}

func TestACommandRunsOnceAtAUBootWithNoTelnet(t *testing.T) {
	t.Parallel()
	port := rig.StartBareUBoot(t)
	run(t, onPipes, 0, "--run", "setenv n x", "127.0.0.1", port)
	for mode, want := range map[string]string{"--no-shell": "plain", "--shell": "shell"} {
		out, _ := run(t, onPipes, 0, append(runs("setenv n "+want, "setenv n ${n}x", "printenv n"),
			mode, "127.0.0.1", port)...)
		rig.Equal(t, mode, out, "n="+want+"x\n")
	}
}

func TestAShellOnAPortWithNoTelnetNeedsNoEnterSetting(t *testing.T) {
	t.Parallel()
	for _, shell := range posixShells {
		parallel(t, shell, func(t *testing.T) {
			args := startSilentConsole(t, shell)
			out, _ := run(t, onPipes, 0, append(args[len(args)-2:], "--shell", "--run", "echo once")...)
			rig.Equal(t, "stdout", out, "once\n")
		})
	}
}
