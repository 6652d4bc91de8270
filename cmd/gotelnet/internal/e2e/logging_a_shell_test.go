package e2e

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// shells start each real shell with a plain prompt and no files of the user's.

// shellDaemon returns a real telnetd that starts a shell with no login, and the arguments that
// reach it. setup is run by sh first.
func shellDaemon(t *testing.T, name, setup string) (*rig.Telnetd, []string) {
	return shellBehind(t, "inetutils", name, setup)
}

func shellBehind(t *testing.T, server, name, setup string) (*rig.Telnetd, []string) {
	daemon, args := newDaemon(t, server)
	daemon.UseShell(name, setup)
	return daemon, args
}

// randomEdit returns keys that change a command line. None can make it do anything but echo.
func randomEdit(random *rand.Rand) []string {
	const up, down = "\x10", "\x0e"
	digits := func(n int) (text string) {
		for range n {
			text += string("0123456789 "[random.IntN(11)])
		}
		return text
	}
	times := func(key string, most int) []string { return slices.Repeat([]string{key}, 1+random.IntN(most)) }
	switch random.IntN(8) {
	case 0, 1:
		return []string{digits(20 + random.IntN(50))}
	case 2:
		return times("\x7f", 20)
	case 3:
		return append(times("\x02", 25), digits(3), "\x7f")
	case 4:
		return []string{strings.Repeat("中", 1+random.IntN(20)), "é"}
	case 5:
		return append(times(up, 3), times(down, 3)...)
	case 6:
		return []string{"\x05 ./f", "\t", "\t", " 1"} // A bare f could complete to any program on this machine.
	}
	return []string{"\x05", digits(1)}
}

// logicalLines returns each line that is not blank, without its spaces.
func logicalLines(text string) (lines []string) {
	for line := range strings.Lines(text) {
		if line = strings.Join(strings.Fields(line), ""); line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

// These differences are meant, and the comparison allows for them:
//   - Blank lines and spaces are not compared. Shells pad with spaces at the margin.
//   - Where a shell has redrawn a command, tmux's note of which rows have wrapped can be stale.
//     So the log may join or break a line where tmux does not, but only at the end of a full row.
func TestAPlainLogHasTheTextThatTmuxShows(t *testing.T) {
	t.Parallel()
	const files = "touch f10 f11 f20 f21 f30; echo 'echo waiting; until stty size | grep 45; do sleep 0.01; done' >narrow"
	for _, shell := range []string{"bash", "zsh", "fish", "ash"} {
		for seed := range uint64(*editingSeeds) {
			parallel(t, fmt.Sprint(shell, " ", seed), func(t *testing.T) {
				daemon, args := shellDaemon(t, shell, files)
				home, random := rig.Home(t), rand.New(rand.NewPCG(seed, 20))
				screen := rig.StartTmux(t, 60, home,
					slices.Concat([]string{gotelnet, "-q", "--log", "log", "--log-plain"}, args)...)
				daemon.Answer()
				screen.Await("sh>")
				compared := 0
				compare := func(mark string) {
					enterCommand(t, screen, fmt.Sprintf("printf 'up to %%s\\n' %s", mark), "up to "+mark)
					var log string
					rig.Eventually(t, func() string { return mark + " in the log" }, func() bool {
						log = rig.ReadFile(t, home, "log")
						return strings.Contains(log, "up to "+mark+"\n")
					})
					compared = compareWithTmux(t, log, screen, compared)
				}
				for command := range 5 {
					if command == 3 {
						compare("resize")
						// A shell that drew a command meanwhile would draw it for the old width.
						screen.Type("sh narrow\r")
						screen.Await("waiting")
						screen.Resize(45)
						awaitPromptAfter(t, screen, "24 45", 0)
					}
					screen.Type("echo ")
					for range 4 {
						for _, key := range randomEdit(random) {
							screen.Type(key)
						}
					}
					enterCommand(t, screen, "", "")
					enterCommand(t, screen, fmt.Sprintf("printf 'end%%s\\n' %d", command), fmt.Sprint("end", command))
				}
				compare("end")
			})
		}
	}
}

// enterCommand types text and Enter, and waits for some output and the next prompt.
func enterCommand(t *testing.T, screen *rig.Tmux, text, output string) {
	prompts := strings.Count(screen.Text(), "sh>")
	screen.Type(text + "\r")
	awaitPromptAfter(t, screen, output, prompts)
}

// awaitPromptAfter waits until the screen has some output, ends at a prompt, and has more prompts than it had.
func awaitPromptAfter(t *testing.T, screen *rig.Tmux, output string, had int) {
	rig.Eventually(t, func() string { return "a prompt after " + output + " on:\n" + screen.Text() }, func() bool {
		text := strings.TrimSpace(screen.Text())
		return strings.Contains(text, output) && strings.HasSuffix(text, "sh>") && strings.Count(text, "sh>") > had
	})
}

var editingSeeds = flag.Int("seeds", 2, "how many random sessions to edit in each shell")

// compareWithTmux checks all the text, and the line ends after offset from, which a resize has
// not moved. It returns the offset of the end.
func compareWithTmux(t *testing.T, log string, screen *rig.Tmux, from int) int {
	joined, rows := screen.Text("-J"), screen.Text()
	// ends returns the text without line breaks, and the offsets at which it had them.
	ends := func(text string) (all string, at []int) {
		for _, line := range logicalLines(text) {
			all += line
			at = append(at, len(all))
		}
		return all, at
	}
	logText, logEnds := ends(log)
	tmuxText, tmuxEnds := ends(joined)
	_, rowEnds := ends(rows)
	if !strings.HasPrefix(tmuxText, logText) {
		t.Fatalf("the texts differ\nlog:\n%s\ntmux:\n%s", log, joined)
	}
	for i, row := range logicalLines(rows) {
		end := rowEnds[i]
		short := len(row) < 20
		if short && end > from && end <= len(logText) &&
			slices.Contains(logEnds, end) != slices.Contains(tmuxEnds, end) {
			t.Fatalf("the lines end differently at %q\nlog:\n%s\ntmux:\n%s", row, log, joined)
		}
	}
	return len(tmuxText)
}

func TestAllOfALongCommandShowsWithTimestamps(t *testing.T) {
	t.Parallel()
	for _, shell := range []string{"bash", "zsh"} {
		parallel(t, shell, func(t *testing.T) {
			daemon, args := shellDaemon(t, shell, "")
			home, digits := rig.Home(t), strings.Repeat("0123456789", 9)
			screen := rig.StartTmux(t, 80, home,
				slices.Concat([]string{gotelnet, "--timestamps", "--log", "log", "--log-plain"}, args)...)
			daemon.Answer()
			screen.Await("sh>")
			for _, key := range "echo " + digits + "\x01\x06\x06\x06\x06\x06x\r" {
				screen.Type(string(key))
			}
			screen.Await("] x01234")
			rig.Contains(t, strings.ReplaceAll(screen.Text("-J"), "\n", ""), "] sh> echo x"+digits)
			rig.Eventually(t, func() string { return "the command in the log" }, func() bool {
				return strings.Contains(rig.ReadFile(t, home, "log"), "sh> echo x"+digits+"\n")
			})
		})
	}
}

func TestAPlainLogHasAllOfACommandWhateverWidthTheShellAssumes(t *testing.T) {
	t.Parallel()
	for _, shell := range []string{"bash", "zsh"} {
		for _, columns := range []string{"40", "132"} {
			parallel(t, shell+columns, func(t *testing.T) {
				daemon, args := shellDaemon(t, shell, "")
				p := start(t, onPty, append(args, "--log", "log", "--log-plain")...)
				daemon.Answer()
				p.Out.Await("sh>")
				p.Type("stty cols " + columns + "; echo set$?\r")
				p.Out.Await("set0")
				p.Out.Await("sh>")
				command := "true " + strings.Repeat("0123456789", 16)
				for _, key := range command {
					p.Type(string(key))
					p.Out.Await(string(key))
				}
				p.Type("\recho end$?\r")
				p.Out.Await("end0")
				p.Type("exit\r")
				p.Status()
				rig.Contains(t, p.File("log"), "sh> "+command+"\n")
			})
		}
	}
}

func TestAPlainLogHasWhatTmuxMakesOfTerminfosSequences(t *testing.T) {
	t.Parallel()
	const script = `t() { tput -T "$1" "${@:2}" 2>/dev/null; }
for term in xterm-256color linux vt100; do
	printf +; t $term rep 45 10; printf '+\r\nabcdefgh'; t $term cub 6; t $term ech 2; t $term cuf 3; t $term dch 1; t $term ich 2
	printf 'x\r\n'; t $term bold; printf 12345678; t $term sgr0; t $term cub 2; t $term el; t $term hpa 12; printf 'y\r\n'
done; printf 'end\r\n'`
	drawn, err := exec.Command(rig.Need(t, "bash"), "-c", script).Output()
	rig.Check(t, err)
	server, home := rig.Listen(t), rig.Home(t)
	screen := rig.StartTmux(t, 80, home, gotelnet, "-q", "--log", "log", "--log-plain", server.Host, server.Port)
	server.Peer().Send(string(drawn))
	screen.Await("end")
	want := strings.TrimSpace(screen.Text()) + "\n"
	rig.Contains(t, want, "+----------+")
	rig.Eventually(t, func() string {
		return want + "but the log has\n" + rig.ReadFile(t, home, "log")
	}, func() bool { return rig.ReadFile(t, home, "log") == want })
}
