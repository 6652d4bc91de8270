package e2e

import (
	"os"
	"path/filepath"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// board plays a boot loader and a getty before each shell. $BOOT counts the boots.
const board = `set -m; for ((BOOT = 1; ; BOOT++)); do
	stty sane
	if ((BOOT > 1)); then
		printf '\nU-Boot 2023.01 (Jan 01 2023)\n'
		if read -t 1.5 -n 1 -p 'Hit any key to stop autoboot:  1 '; then touch stopped; fi
		[ ! -e dead ] || exec sleep 600
		if [ -e setup ] && read -t 2 -n 1 -p $'\nPress any key within 2 seconds to enter setup'; then touch stopped; fi
		printf '\nStarting kernel ...\n'
		read -p 'board login: ' name
		[ "$name" = root ] || touch stopped
	fi
	BOOT=$BOOT PS1='sh$ ' sh -c 'export LOGIN=$$; exec dash -i'
done 2>&1`

// startBoard returns a board whose reboot runs a script.
func startBoard(t *testing.T, reboot string) (args []string, home string) {
	home = rig.Home(t)
	how := rig.Program{
		Path: rig.Need(t, "bash"),
		Pty:  true,
		Home: home,
		Env:  []string{pathWith(t, "reboot", "#!/bin/sh\n"+reboot)},
	}
	return append(serveConsole(t, start(t, how, "-c", board)), `--wake= \r`, "--shell", "-l", "root"), home
}

const (
	killsAtOnce = "kill -KILL $LOGIN 0"
	killsLater  = "(sleep 0.5; " + killsAtOnce + ") &"
)

func TestACommandAfterARebootRunsOnTheNewBoot(t *testing.T) {
	t.Parallel()
	for name, reboot := range map[string]string{"it kills the shell": killsAtOnce, "it returns first": killsLater} {
		parallel(t, name, func(t *testing.T) {
			args, home := startBoard(t, reboot)
			log := filepath.Join(home, "log")
			out, text := run(t, onPipes, 0,
				append(append(args, "--log", log), runs("echo $BOOT", "reboot", "echo $BOOT", "reboot")...)...)
			rig.Equal(t, "the boots", out, "1\n2\n")
			rig.Contains(t, text, "\nU-Boot 2023.01 (Jan 01 2023)\nHit any key")
			logged := rig.ReadFile(t, log, "")
			rig.Contains(t, logged, "$ echo $BOOT\r\n1\r\n$ reboot\r\n", "Starting kernel",
				"board login: root\r\n", "$ echo $BOOT\r\n2\r\n")
			rig.Lacks(t, logged, "stty", "   }")
			out, _ = run(t, onPipes, 0, append(args, "--wake=", "--run", "echo $BOOT; ls")...)
			rig.Equal(t, "the next job", out, "3\nlog\n")
		})
	}
}

func TestATimedOfferDuringABootIsLeftToLapse(t *testing.T) {
	t.Parallel()
	args, _ := startBoard(t, "touch setup; "+killsAtOnce)
	out, _ := run(t, onPipes, 0, append(args, runs("reboot", "echo $BOOT; ls")...)...)
	rig.Equal(t, "the boot and the files", out, "2\nsetup\n")
}

func TestBootWordsOnTheConsoleDoNotEndACommand(t *testing.T) {
	t.Parallel()
	const words = `printf '%s\n' 'Linux version 6.1.0' '[  812.000000] autoboot: 3' >/dev/tty; sleep 2; echo done`
	out, _ := onShell(t, "dash", "", 0, "--shell", "--run", words)
	rig.Equal(t, "stdout", out, "done\n")
}

func TestARebootThatGoesWrongFailsTheRun(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		reboot, command string
		status          int
		want            string
	}{
		"it is refused":       {"exit 3", "reboot", 3, "exit status 3"},
		"nothing happens":     {"", "reboot", 124, "has not come back"},
		"the board stays off": {"touch dead; " + killsAtOnce, "reboot", 124, "has not come back"},
		"nobody asked": {
			"printf '{AB' >/dev/tty; " + killsAtOnce, "sh -c reboot", 1, "the device has restarted",
		},
	} {
		parallel(t, name, func(t *testing.T) {
			args, home := startBoard(t, c.reboot)
			out, text := run(t, onPipes, c.status,
				append(args, "--expect-timeout", "3", "--run", c.command, "--run", "echo next")...)
			rig.Equal(t, "stdout", out, "")
			rig.Contains(t, text, c.want)
			_, err := os.Stat(filepath.Join(home, "stopped"))
			rig.Equal(t, "the mark of a key during the boot is absent", os.IsNotExist(err), true)
		})
	}
}

func TestARebootThatClosesTheLinkIsDialledAgain(t *testing.T) {
	t.Parallel()
	daemon, address := shellDaemon(t, "dash", "export PATH="+standIns(t)+":/usr/bin:/bin")
	p := start(t, onPipes, append(append(address, "--shell"), runs("reboot; kill -KILL $$ 0", "ls ran")...)...)
	daemon.Answer()
	rig.Check(t, daemon.Conn().Close()) // The system is down.
	daemon.Answer()
	p.Exit(0)
	rig.Equal(t, "stdout", p.Out.Rest(), "ran\n")
}

func TestUBootGivesEachCommandsStatusAndRefusesACopy(t *testing.T) {
	t.Parallel()
	port := rig.StartUBoot(t)
	run(t, onPipes, 0, "--run", "setenv a 'Error: none'", "127.0.0.1", port)
	out, text := run(t, onPipes, 1, append(runs("printenv a", "test 1 = 2", "echo 'Unknown command'", "run nonesuch"),
		"--shell", "--keep-going", "--get", "a=b", "127.0.0.1", port)...)
	rig.Equal(t, "stdout", out, "a=Error: none\nUnknown command\n## Error: \"nonesuch\" not defined\n")
	rig.Contains(t, text, `"test 1 = 2" failed: exit status 1`,
		`"run nonesuch" failed: exit status 1`, "this is U-Boot")
	rig.Lacks(t, text, "printenv", "echo")
}

func TestACommandWhoseReaderHasGoneFinishesOrFails(t *testing.T) {
	t.Parallel()
	for command, status := range map[string]string{"seq 100000; touch done": "0\n", "yes": "1\n"} {
		daemon, address := shellDaemon(t, "dash", "")
		p := start(t, rig.Program{Path: "/bin/sh"},
			append([]string{
				"-c", `{ "$@"; echo $? >status; } | head -c5`, "sh", gotelnet, "--shell", "--run", command,
			}, address...)...)
		daemon.Answer()
		p.Exit(0)
		rig.Equal(t, command, p.File("status"), status)
		_, err := os.Stat(filepath.Join(daemon.Dir, "done"))
		rig.Equal(t, "it has finished", err == nil, status == "0\n")
	}
}
