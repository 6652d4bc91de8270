package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// loginProgram stands in for login(1). It notes each name that a getty gives it.
const loginProgram = "#!/bin/sh\nfor name; do :; done; echo \"[$name]\" >>$HOME/logins\nPS1='sh> ' exec dash -i\n"

// state is how someone has left a console.
type state struct {
	program, args string   // HERE in args is the console's folder.
	steps         []string // text to wait for and keys to type, by turns
	command       string
	want          string // "" if the run must fail
	unharmed      string // the keys that then show that nothing has changed, and what they show
}

func (s state) start(t *testing.T) (console *rig.Process, address []string, home string) {
	home = rig.Home(t, "login", loginProgram, "grub.cfg",
		"set timeout=-1\nmenuentry Linux { echo first; sleep 9 }\nmenuentry 'Factory restore' { echo second; sleep 9 }\n")
	rig.Check(t, os.Chmod(filepath.Join(home, "login"), 0o700))
	how := rig.Program{Path: rig.Need(t, s.program), Pty: true, Home: home, Env: []string{"PS1=sh> ", "TERM=vt100"}}
	console = start(t, how, strings.Split(strings.ReplaceAll(s.args, "HERE", home), "|")...)
	for i, step := range s.steps {
		if i%2 == 0 {
			console.Out.Await(step)
		} else {
			console.Type(step)
		}
	}
	return console, serveConsole(t, console), home
}

func TestARunMeetsAConsoleInAnyOrdinaryState(t *testing.T) {
	t.Parallel()
	const uBoot = "-M|virt|-nic|none|-display|none|-monitor|none|-bios|/usr/lib/u-boot/qemu_arm/u-boot.bin|" +
		"-chardev|stdio,id=a,signal=off|-serial|chardev:a"
	atUBoot := func(keys, then string) []string {
		return []string{"autoboot", " ", "=> ", "setenv v kept\r", "=> ", keys, then}
	}
	idle, halfTyped := []string{"sh> "}, []string{"sh> ", "touch harm\x02\x02", "harm"}
	for name, s := range map[string]state{
		"bash": {
			program: "bash",
			args:    "--norc|-i",
			steps:   idle,
			command: "ls",
			want:    "grub.cfg  login\n",
		},
		"bash, half typed": {
			program: "bash",
			args:    "--norc|-i",
			steps:   halfTyped,
			command: "ls",
			want:    "grub.cfg  login\n",
		},
		"dash": {program: "dash", args: "-i", steps: idle, command: "ls", want: "grub.cfg  login\n"},
		"dash, half typed": {
			program: "dash",
			args:    "-i",
			steps:   halfTyped,
			command: "ls",
			want:    "grub.cfg  login\n",
		},
		"ash": {
			program: "busybox",
			args:    "ash|-i",
			steps:   idle,
			command: "echo *",
			want:    "grub.cfg login\n",
		},
		"ash, half typed": {
			program: "busybox",
			args:    "ash|-i",
			steps:   halfTyped,
			command: "echo *",
			want:    "grub.cfg login\n",
		},
		"BusyBox getty": {
			program: "busybox",
			args:    "getty|-l|HERE/login|0|-",
			steps:   []string{"login: "},
			command: "cat logins",
			want:    "[root]\n",
		},
		"agetty": {
			program: "agetty",
			args:    "-l|HERE/login|-|vt100",
			steps:   []string{"login: "},
			command: "cat logins",
			want:    "[root]\n",
		},
		"U-Boot after md": {
			program: "qemu-system-arm",
			args:    uBoot,
			steps:   atUBoot("md 0 1\r", "=> "),
			command: "printenv v",
			want:    "v=kept\n",
		},
		"U-Boot in editenv": {
			program: "qemu-system-arm",
			args:    uBoot,
			steps:   atUBoot("editenv v\r", "edit: kept"),
			command: "printenv v",
			want:    "v=kept\n",
		},
		"U-Boot in a quote": {
			program: "qemu-system-arm",
			args:    uBoot,
			steps:   atUBoot("echo \"open\r", "\n> "),
			command: "printenv v",
			want:    "v=kept\n",
		},
		"MicroPython": {
			program: "micropython",
			args:    "-i",
			steps:   []string{">>> "},
			command: "6*7",
			want:    "42\n",
		},
		"GRUB": {
			program:  "grub-emu",
			args:     "-d|HERE|-r|host",
			steps:    []string{"\x1b[23;1H", "", "\x1b[5;78H"},
			command:  "ls",
			unharmed: "\r|first",
		},
		"a question, by line": {
			program: "dash",
			args:    "-i",
			steps:   []string{"sh> ", "read -p '[Y/'n'] ' a; case $a in ''|y*) touch harm; esac\r", "[Y/n] "},
			command: "ls",
			want:    "grub.cfg  login\n",
		},
		"a question, by a key": {
			program: "bash",
			args:    "--norc|-i",
			steps:   []string{"sh> ", "read -n1 -p '[con'firm']' a; [ \"$a\" ] || touch harm\r", "[confirm]"},
			command: "ls",
			want:    "grub.cfg  login\n",
		},
		"a pager": {program: "less", args: "login", steps: []string{"(END)"}, command: "ls"},
	} {
		for _, flags := range [][]string{{"-l", "root"}, {}} {
			parallel(t, fmt.Sprint(name, flags), func(t *testing.T) {
				rig.Slow(t)
				if _, err := rig.FindPeer(s.program); err != nil && s.program == "micropython" {
					t.Skip("micropython is not installed; .ci/peers fetches it with micromamba")
				}
				console, address, home := s.start(t)
				if isGetty := strings.Contains(name, "getty"); s.want != "" && (len(flags) > 0 || !isGetty) {
					out, _ := run(t, onPipes, 0, slices.Concat(flags, address, runs(s.command))...)
					rig.Equal(t, "stdout", out, s.want)
					rig.Lacks(t, console.Out.All(), "00000004:")
					return
				}
				p := start(t, onPipes, slices.Concat(flags, address, runs(s.command),
					[]string{"--shell", "--expect-timeout", "6"})...)
				rig.AtLeast(t, "the status", p.Status(), 1)
				_, err := os.Stat(filepath.Join(home, "logins"))
				rig.Equal(t, "no login has been tried", os.IsNotExist(err), true)
				if keys, shown, found := strings.Cut(s.unharmed, "|"); found {
					rig.Contains(t, p.Err.Rest(), "--wake")
					rig.Lacks(t, console.Out.All(), "first", "second")
					console.Type(keys)
					rig.Eventually(t, console.Out.All, func() bool {
						return strings.Contains(console.Out.All(), shown)
					})
				}
			})
		}
	}
}

func TestARunAnswersAShellThatAsksForTheCursor(t *testing.T) {
	t.Parallel()
	const asks = `export PROMPT_COMMAND='printf "\0337\033[999;999H\033[6n"; IFS="[" read -rsdR _ at; printf "\0338"'`
	out, _ := onShell(t, "bash", asks, 0,
		runs(`printf 'a\033[6n'; sleep 0.3; echo`, `[ "${at#*;}" -ge 80 ] && echo wide`)...)
	rig.Equal(t, "stdout", out, "a\nwide\n")
}

func TestFRRShowsHelpAndTakesACommentWithAQuestionMark(t *testing.T) {
	t.Parallel()
	port, _ := rig.StartFRR(t)
	file := rig.Home(t, "f", "enable\nconfigure terminal\n! still needed?\nhostname\tnew\nend\n") + "/f"
	out, _ := run(t, withPasswords, 0, "--run", "show bgp ?", "--run-file", file,
		"--run", "show running-config", "127.0.0.1", port)
	rig.Contains(t, out, "summary", "hostname new")
	rig.Lacks(t, out, "needed", "Unknown", "show bgp")
	run(t, withPasswords, 1, append(runs("enable", "configure terminal", "hostname why?"), "127.0.0.1", port)...)
}

func TestAScriptLogsInTwice(t *testing.T) {
	t.Parallel()
	server := rig.Listen(t)
	how := withPasswords
	how.Home = rig.Home(t, "s", "set user ann\nlogin\nset user bob\nlogin\nrun go")
	p := start(t, how, "--prompt", "r1#", "--script", "s", server.Host, server.Port)
	device := server.Peer()
	for _, turn := range [][2]string{
		{"login: ", "ann"},
		{"ann\r\nPassword: [  OK  ] Started a service.\r\n", "sesame"},
		{"\r\nConnected to port 3\r\nUsername: ", "bob"},
		{"bob\r\nPassword: ", "sesame"},
		{"\r\nr1#", "go"},
	} {
		device.Send(turn[0])
		device.Await(turn[1] + "\r")
	}
	device.Send("go\r\ngone\r\nr1#")
	p.Exit(0)
	rig.Equal(t, "stdout", p.Out.Rest(), "gone\n")
}
