package e2e

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

const kernelLine = "[  512.345678] eth0: link up\r\n"

// kernelNoise puts a kernel message into some of the pieces that hold a frame, at any place.
func kernelNoise(seed uint64) func([]byte) []byte {
	random := rand.New(rand.NewPCG(seed, 0))
	return func(piece []byte) []byte {
		if !slices.Contains(piece, '}') || slices.Contains(piece, 0xFF) || random.IntN(2) == 0 {
			return piece
		}
		return slices.Insert(piece, random.IntN(len(piece)), []byte(kernelLine)...)
	}
}

// randomCommand returns shell code that any POSIX shell runs alike each time.
func randomCommand(random *rand.Rand) string {
	var octal strings.Builder
	for range random.IntN(600) {
		fmt.Fprintf(&octal, `\%03o`, random.IntN(256))
	}
	return []string{
		"printf 'x" + octal.String() + "'",
		"cat <<'E'\n\tit's $here!\n\n[  600.000000] not from the kernel\n[1] 42\nE",
		fmt.Sprintf("i=0\nwhile [ $i -lt %d ]\ndo i=$((i+1)); echo \"$i\t%%\" >&2\ndone", random.IntN(500)),
		fmt.Sprintf("printf 'ann@[::1]'; (exit %d)", random.IntN(2)*random.IntN(256)),
		"true & wait; printf 'a\\r\\n@'",
		fmt.Sprintf("echo leaving; false || exit %d", 1+random.IntN(255)),
		"set -e; sh -c 'exit 5'; echo not reached",
	}[random.IntN(7)]
}

// randomChange returns code that changes the shell's state, but not what a randomCommand prints.
func randomChange(random *rand.Rand) string {
	return []string{
		fmt.Sprintf("IFS=%c", "@aq:"[random.IntN(4)]), fmt.Sprintf("exec %d</dev/null", 3+random.IntN(7)),
		"alias " + []string{"read", "eval", "command", "get", "dd"}[random.IntN(5)] + "=false",
		"trap : HUP USR1", "set -f", "set -C", "set -a", "cd /", "read() { :; }", "set -- a b",
	}[random.IntN(10)]
}

func TestShellAgreesWithTheSameShellRunLocallyDespiteNoiseAndDelay(t *testing.T) {
	t.Parallel()
	for i, shell := range posixShells {
		for _, server := range []string{"inetutils", "busybox"} {
			parallel(t, shell+"/"+server, func(t *testing.T) {
				seed := uint64(i*10 + len(server))
				random := rand.New(rand.NewPCG(seed, 0))
				args, want, wantFailures := []string{"--shell", "--keep-going"}, "", []string{}
				for range 12 {
					code := randomCommand(random)
					local := exec.Command(rig.Need(t, rig.Shells[shell].Program),
						append(strings.Fields(strings.Replace(rig.Shells[shell].Args, "-i", "", 1)), "-c", code)...)
					printed, err := local.CombinedOutput()
					args, want = append(args, "--run", randomChange(random), "--run", code), want+string(printed)
					if err != nil {
						wantFailures = append(wantFailures, err.Error()+"\n")
					}
				}
				daemon, address := shellBehind(t, server, shell, "")
				link := rig.Link{RoundTrip: 10 * time.Millisecond, Down: kernelNoise(seed)}
				p := start(t, onPipes, append(args, address[0], link.To(t, daemon.Port))...)
				daemon.Answer()
				p.Exit(min(len(wantFailures), 1))
				rig.Equal(t, "stdout", p.Out.Rest(), want)
				rig.Contains(t, p.Err.Rest(), append(wantFailures, "eth0: link up")...)
			})
		}
	}
}

// withOnly returns a setup that leaves a shell with some programs only.
func withOnly(t *testing.T, programs ...string) string {
	dir := rig.Home(t)
	for _, name := range programs {
		if name == "hexdump" {
			rig.Check(t, os.Symlink(rig.Need(t, "busybox"), filepath.Join(dir, name)))
		} else {
			rig.Check(t, os.Symlink(rig.Need(t, name), filepath.Join(dir, name)))
		}
	}
	return "PATH=" + dir
}

func TestShellUsesWhateverToolsThereAre(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ shell, tools string }{
		{"dash", "dd od cksum stty"}, {"dash", "dd hexdump md5sum stty"}, {"bash", ""}, {"zsh", "stty"}, {"ash", ""},
	} {
		parallel(t, c.shell+" with "+c.tools, func(t *testing.T) {
			setup := withOnly(t, strings.Fields(c.tools)...)
			out, text := onShell(t, c.shell, setup, 0, "--shell", "--run", `printf 'a\tb\377\0\r\n\n%0200d' 1`)
			rig.Equal(t, "stdout", out, fmt.Sprintf("a\tb\xff\x00\r\n\n%0200d", 1))
			rig.Equal(t, "stderr", text, "")
		})
	}
}

func TestShellSaysSoIfItCannotSeeNULBytes(t *testing.T) {
	t.Parallel()
	out, text := onShell(t, "dash", withOnly(t), 0, append(runs(`printf 'a\tb\377\r\n'`, "printf end"), "--shell")...)
	rig.Equal(t, "stdout", out, "a\tb\xff\r\nend")
	rig.Equal(t, "warnings", strings.Count(text, "NUL bytes"), 1)
}

// flipping changes one letter in about every so many pieces, once the worker has had time to load.
func flipping(every int) func([]byte) []byte {
	random, seen := rand.New(rand.NewPCG(1, 0)), 0
	return func(piece []byte) []byte {
		at := random.IntN(len(piece))
		if seen += len(piece); seen > 5000 && random.IntN(every) == 0 && piece[at] >= 'A' && piece[at] <= 'z' {
			piece[at] ^= 1
		}
		return piece
	}
}

func TestOutputThatIsDamagedBeyondRepairIsAFailure(t *testing.T) {
	t.Parallel()
	daemon, address := shellDaemon(t, "dash", "")
	p := start(t, onPipes, "--shell", "--run", "seq 99999", address[0], rig.Link{Down: flipping(8)}.To(t, daemon.Port))
	daemon.Answer()
	p.Exit(1)
	rig.Contains(t, p.Err.Rest(), "damaged the output")
}
