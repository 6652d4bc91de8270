//go:debug x509negativeserial=1
package e2e

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"gotelnet/cmd/gotelnet/internal/app"
	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// The tests in this directory run the test binary itself as the gotelnet command. So the cache of
// "go test" sees each change to the program, and -cover counts what the command has run.

var (
	// gotelnet is the path of the command.
	gotelnet string
	// buildLean returns the path of a command without the race detector, which multiplies memory use.
	buildLean func() (string, error)
	// anyFailed is set once a test that started a program has failed.
	anyFailed atomic.Bool
)

func TestMain(m *testing.M) {
	if strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe") == "gotelnet" {
		os.Exit(int(app.Run(os.Args[1:])))
	}
	dir, err := os.MkdirTemp("", "gotelnet")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	if gotelnet, err = installCommand(dir); err != nil {
		panic(err)
	}
	buildLean = sync.OnceValues(func() (string, error) { return withoutRaceDetector(dir) })
	// The tests mostly wait, so more of them can run than there are processors.
	_ = flag.Set("test.parallel", "16")
	m.Run()
}

// installCommand gives the test binary the command's name. $GOTELNET_BINARY names another program to
// test, such as one for an emulator.
func installCommand(dir string) (path string, err error) {
	if path = os.Getenv("GOTELNET_BINARY"); path != "" {
		return path, nil
	}
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	if runtime.GOOS != "windows" {
		path = filepath.Join(dir, "gotelnet")
		return path, os.Symlink(self, path)
	}
	program, err := os.ReadFile(self) // A link needs a privilege on Windows.
	if err != nil {
		return "", err
	}
	path = filepath.Join(dir, "gotelnet.exe")
	return path, os.WriteFile(path, program, 0o700)
}

func withoutRaceDetector(dir string) (path string, err error) {
	if info, _ := debug.ReadBuildInfo(); !slices.Contains(info.Settings,
		debug.BuildSetting{Key: "-race", Value: "true"}) {
		return gotelnet, nil
	}
	path = filepath.Join(dir, "lean", filepath.Base(gotelnet))
	if out, err := exec.Command("go", "build", "-o", path, "../..").CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w: %s", err, out)
	}
	return path, nil
}

// lean returns the path of the command for a test that measures memory or starts it very often.
func lean(t *testing.T) string {
	t.Helper()
	path, err := buildLean()
	rig.Check(t, err)
	return path
}

// honourFailFast extends -failfast to parallel tests, all of which count as started from the outset.
func honourFailFast(t *testing.T) {
	if anyFailed.Load() && flag.Lookup("test.failfast").Value.String() == "true" {
		t.SkipNow()
	}
	t.Cleanup(func() {
		if t.Failed() {
			anyFailed.Store(true)
		}
	})
}
