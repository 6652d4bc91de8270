package e2e

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// protocolBytes are what the frames, the markers, a tty, printf or Telnet give a meaning to.
var protocolBytes = []string{
	"@", "@", "a@", "#", "#:", "{", "}", "\n", "\r\n", "\x00", "\xff",
	"\x03", "\x04", `\`, "%", "'", "=", "-", "\x1f\x8b",
}

// protocolText returns size bytes of those, and ends in the start of a marker.
func protocolText(random *rand.Rand, size int) string {
	var text strings.Builder
	for text.Len() < size {
		text.WriteString(protocolBytes[random.IntN(len(protocolBytes))])
	}
	return (text.String() + "@")[text.Len()+1-size:]
}

func TestAFileThatHoldsTheProtocolsOwnBytesIsFetched(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 0))
	for i, content := range []string{"a@", strings.Repeat("@", 4097), protocolText(random, 40_000)} {
		parallel(t, fmt.Sprint(i), func(t *testing.T) { copyBothWays(t, "dash", "", rig.Link{}, content) })
	}
}

// randomState returns code that changes the shell's state in a way that no copy may depend on.
func randomState(random *rand.Rand) string {
	tools := strings.Fields("base64 cat chmod dd echo gzip ls md5sum mv printf read sed wc")
	tool := tools[random.IntN(len(tools))]
	all := []string{
		"IFS='\n\t'", "IFS=:", "IFS=", "IFS=0", "unset IFS", `\set -eu`, `\set -f`, `\set -C`, `\set -a`, `\set -v`,
		"umask 077", "umask 0", "alias " + tool + "=false", "unalias -a; " + tool + "() { false; }",
		"export GZIP=-l", "readonly f=1 o=1 p=1 s=1", "export LC_ALL=C",
	}
	return all[random.IntN(len(all))]
}

// randomContent returns a file that does not shrink, one that does, or one that does so in places.
func randomContent(random *rand.Rand, size int) string {
	switch random.IntN(3) {
	case 0:
		return protocolText(random, size)
	case 1:
		return (noise(size) + "@")[1:]
	}
	return noise(size/3) + strings.Repeat("@", size/3) + protocolText(random, size-size/3*2)
}

// boundaries are the sizes at which a copy begins another line, piece or chunk, or changes its method.
var boundaries = []int{
	1, 57, 256, 490, 1470, 2 << 10, 2 * 1470, 4 << 10, 8 << 10, 11 * 1470, 16 << 10, 32 << 10, 64 << 10, 160 << 10,
}

func TestGeneratedFilesAreCopiedWhateverTheShellsState(t *testing.T) {
	t.Parallel()
	for i, boundary := range boundaries {
		shell := posixShells[i%len(posixShells)]
		parallel(t, fmt.Sprint(shell, "/", boundary), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(i), 0))
			var files, steps []string
			for size := boundary - 1; size <= boundary+1; size++ {
				name := fmt.Sprint(size)
				files = append(files, name, randomContent(random, size))
				steps = append(steps, "--run", randomState(random), "--put", name+"=.",
					"--run", randomState(random), "--get", name+"=back"+name)
			}
			t.Logf("%q", steps)
			daemon, address := shellBehind(t, []string{"inetutils", "busybox"}[i%2], shell, "")
			p := start(t, rig.Program{Home: rig.Home(t, files...)}, append(address, steps...)...)
			daemon.Answer()
			p.Exit(0)
			for name, content := range pairs(files) {
				rig.Same(t, "the far copy", rig.ReadFile(t, daemon.Dir, name), content)
				rig.Same(t, "the copy that came back", p.File("back"+name), content)
			}
			parts, err := filepath.Glob(filepath.Join(daemon.Dir, "[0-9]*.*"))
			rig.Check(t, err)
			rig.Equal(t, "parts that are left", len(parts), 0)
		})
	}
}

func pairs(list []string) map[string]string {
	all := map[string]string{}
	for pair := range slices.Chunk(list, 2) {
		all[pair[0]] = pair[1]
	}
	return all
}

func TestAPutDoesNotDependOnIFS(t *testing.T) {
	t.Parallel()
	local := rig.Home(t, "f", "text") + "/f"
	out, _ := onShell(t, "bash", "", 0, "--run", `IFS=$'\n\t'`, "--put", local+"=g", "--run", "cat g*")
	rig.Equal(t, "the copy", out, "text")
}

// counting adds up the bytes that pass one way.
func counting(total *atomic.Int64) func([]byte) []byte {
	return func(piece []byte) []byte {
		total.Add(int64(len(piece)))
		return piece
	}
}

func TestACopyIsCompressedWhereThereIsGzip(t *testing.T) {
	t.Parallel()
	content := strings.Repeat("[  512.345678] eth0: link up\n", 5000)
	for name, setup := range map[string]func(*testing.T) string{
		"gzip": func(*testing.T) string { return "" },
		"none": func(t *testing.T) string {
			return withOnly(t, "dd", "base64", "md5sum", "stty", "ls", "chmod", "mv")
		},
		"a broken one": func(t *testing.T) string { return pathWith(t, "gzip", "#!/bin/sh\necho oops") },
	} {
		parallel(t, name, func(t *testing.T) {
			var up, down atomic.Int64
			copyBothWays(t, "dash", setup(t), rig.Link{Up: counting(&up), Down: counting(&down)}, content)
			rig.Equal(t, "the put is compressed", up.Load() < int64(len(content)/4), name == "gzip")
			rig.Equal(t, "the get is compressed", down.Load() < int64(len(content)/4), name == "gzip")
		})
	}
}

// spoiling changes the piece that holds a certain byte of the link.
func spoiling(at int, change func(piece []byte, at int) []byte) func([]byte) []byte {
	return func(piece []byte) []byte {
		here := at
		if at -= len(piece); here < 0 || at >= 0 {
			return piece
		}
		return change(piece, here)
	}
}

func TestNoiseInTheMiddleOfALongCopyLosesNothing(t *testing.T) {
	t.Parallel()
	for name, change := range map[string]func([]byte, int) []byte{
		"a changed byte": func(piece []byte, at int) []byte { return slices.Replace(piece, at, at+1, '*') },
		"a line end":     func(piece []byte, at int) []byte { return slices.Insert(piece, at, 'x', '\n', 'x') },
		"a gap":          func(piece []byte, at int) []byte { return piece[:at] },
	} {
		for _, shell := range []string{"dash", "ash"} {
			parallel(t, name+"/"+shell, func(t *testing.T) {
				content := noise(100_000) + protocolText(rand.New(rand.NewPCG(1, 0)), 100_000)
				copyBothWays(t, shell, "",
					rig.Link{Up: spoiling(100_000, change), Down: spoiling(200_000, change)}, content)
			})
		}
	}
}

func TestAPutThatIsStoppedAtAnyRequestLeavesNoPart(t *testing.T) {
	t.Parallel()
	for request := 1; request <= 5; request++ {
		parallel(t, fmt.Sprint(request), func(t *testing.T) {
			far, address, sent := rig.Home(t), startConsole(t, "dash"), make(chan struct{}, 100)
			watch := func(piece []byte) []byte {
				if bytes.Contains(piece, fmt.Appendf(nil, "#%d=", request)) {
					sent <- struct{}{}
				}
				return piece
			}
			address[len(address)-1] = rig.Link{RoundTrip: 200 * time.Millisecond, Up: watch}.To(t,
				address[len(address)-1])
			p := start(t, rig.Program{Home: rig.Home(t, "f", noise(20<<20))}, append(address, "--put", "f="+far)...)
			rig.Eventually(t, func() string { return "the request" }, func() bool { return len(sent) > 0 })
			rig.Check(t, p.Process.Signal(syscall.SIGTERM))
			p.Status()
			out, _ := run(t, onPipes, 0, append(address, "--shell", "--run", "ls "+far)...)
			rig.Equal(t, "files at the far end", out, "")
		})
	}
}
