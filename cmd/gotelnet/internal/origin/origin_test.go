package origin

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"gotelnet/term"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// processes makes a /proc of lines such as "NAME TERMINAL VARIABLE...". Each process is the parent of the one
// before it, and the first has the number 1.
func processes(t *testing.T, lines string) seat {
	files := []string{"self/stat", ""}
	for i, line := range strings.Split(lines, "|") {
		fields := strings.Fields(line)
		files = append(files,
			fmt.Sprint(i+1, "/stat"), fmt.Sprintf("%d (%s) S %d 1 1 %s 0", i+1, fields[0], i+2, fields[1]),
			fmt.Sprint(i+1, "/environ"), strings.Join(fields[2:], "\x00"))
	}
	procDir = rig.Home(t, files...)
	t.Cleanup(func() { procDir = "/proc" })
	return seatOf(readProcess(1), readProcess(1).environment())
}

func TestThePlaceIsRightOrUnknown(t *testing.T) {
	for lines, want := range map[string]string{
		"gotelnet 5|bash 5|xterm 0":                                              "invalid IP",
		"gotelnet 5 SSH_CLIENT=192.0.2.9|sshd 0":                                 "192.0.2.9",
		"gotelnet 5 SSH_CLIENT=::ffff:192.0.2.9 TMUX=stale,1,0|sshd-session 0":   "192.0.2.9",
		"gotelnet 6 SUDO_USER=ann|sudo 5|bash 5 SSH_CLIENT=192.0.2.9|sshd 0":     "192.0.2.9",
		"gotelnet 6 SUDO_USER=ann|sudo 5|bash 5|sshd 0":                          "sudo or su hides",
		"gotelnet 0 SUDO_USER=ann":                                               "sudo or su hides",
		"gotelnet 5 SSH_CLIENT=192.0.2.9|bash 5|mosh-server 0":                   "mosh-server does not tell",
		"gotelnet 5 SSH_CLIENT=192.0.2.9|tmux:server 0":                          "without $TMUX",
		"gotelnet 5 SSH_CLIENT=192.0.2.9 STY=2.pts TMUX=outer,1,0|screen 0":      "screen does not show",
		"gotelnet 5 SSH_CLIENT=192.0.2.9 STY=99.pts|bash 5|unheard-of-program 0": "screen does not show",
	} {
		o := findFrom(processes(t, lines))
		rig.Contains(t, fmt.Sprintf("%v %s", o.Address, o.Unknown), want)
		if o.Lost() {
			rig.Equal(t, lines, o.Address.String(), "invalid IP")
		}
	}
}

func TestWithNoProcessesOnlySSHsOwnTerminalCounts(t *testing.T) {
	const login = "SSH_CONNECTION=192.0.2.9 1 192.0.2.1 22"
	own := findFrom(seatOf(process{}, []string{login, "SSH_TTY=" + term.Device()}))
	rig.Equal(t, "on ssh's terminal", own.Address.String(), "192.0.2.9")
	for name, variables := range map[string][]string{"mosh": {login, "SSH_TTY=/dev/pts/999"}, "su -": nil} {
		o := findFrom(seatOf(process{}, variables))
		rig.Contains(t, name+": "+o.Unknown, "does not show")
		rig.Equal(t, name, o.Address.IsValid(), false)
	}
}

func TestPSTellsWhatProcDoes(t *testing.T) {
	rig.NeedLinux(t)
	rig.Need(t, "ps")
	// An emulator makes up /proc for the test itself, so its parent is looked at.
	want, got := readProcess(os.Getppid()), askPS(os.Getppid())
	rig.Equal(t, "the parent", got.parent, want.parent)
	rig.Equal(t, "the name", got.name, want.name)
	rig.Equal(t, "it has a terminal", got.terminal != "", want.terminal != "")
}
