package rig

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// Program says how to start a process. It gets a clean environment and a home of its own.
type Program struct {
	Path string
	Args []string
	Env  []string
	// Home is the home and working directory; empty makes a new one.
	Home string

	// Pty gives it a controlling terminal, used for each stream not set below.
	// Without one it has a session of its own and pipes.
	Pty           bool
	Uncontrolled  bool   // the pty is not its controlling terminal
	Columns       uint16 // 0 is 80
	Prepare       func(*Termios)
	Stdin, Stdout *os.File
}

// Process is a running Program.
type Process struct {
	*exec.Cmd
	// On a pty, Out has all that reaches the terminal, and Err is nil.
	Out, Err *Stream
	In       *os.File
	Home     string
	Device   string // the pty's name

	t      testing.TB
	before Termios
	exited chan struct{}
}

// Pipe returns a pipe that is closed with the test.
func Pipe(t testing.TB) (r, w *os.File) {
	r, w, err := os.Pipe()
	Check(t, err)
	t.Cleanup(func() {
		// On Windows, Close may wait for a read or write that is just starting.
		// That read or write returns once the other end is closed, so both ends are closed at once.
		var closing sync.WaitGroup
		closing.Go(func() { _ = r.Close() })
		closing.Go(func() { _ = w.Close() })
		closing.Wait()
	})
	return r, w
}

// Start runs the program until it ends or the test does.
func (g Program) Start(t testing.TB) *Process {
	t.Helper()
	if g.Home == "" {
		g.Home = Home(t)
	}
	p := &Process{Cmd: exec.Command(g.Path, g.Args...), Home: g.Home, t: t, exited: make(chan struct{})}
	p.Dir, p.SysProcAttr = g.Home, ownGroup(g)
	p.Env = append([]string{
		"HOME=" + g.Home, "USERPROFILE=" + g.Home, "PATH=" + os.Getenv("PATH"), "TERM=xterm", "LANG=C.UTF-8", "SHELL=/bin/sh",
		"GORACE=halt_on_error=1 atexit_sleep_ms=0", coverageDir(),
	}, g.Env...)
	if runtime.GOOS == "windows" {
		p.Env = append(p.Env, "COMSPEC="+os.Getenv("COMSPEC"), "PATHEXT="+os.Getenv("PATHEXT"))
	}
	var ends [3]*os.File
	if g.Pty {
		ends = p.openPty(g)
	} else {
		var out, errs *os.File
		ends[0], p.In = Pipe(t)
		out, ends[1] = Pipe(t)
		errs, ends[2] = Pipe(t)
		p.Out, p.Err = Collect(t, "stdout", out), Collect(t, "stderr", errs)
	}
	p.Stdin, p.Stdout, p.Stderr = ends[0], ends[1], ends[2]
	if g.Stdin != nil {
		p.Stdin = g.Stdin
	}
	if g.Stdout != nil {
		p.Stdout = g.Stdout
	}
	Check(t, p.Start())
	for _, f := range append(ends[:], g.Stdin, g.Stdout) {
		_ = f.Close() // some are nil, or the same file
	}
	go func() {
		_ = p.Wait() // Exit reads the status
		close(p.exited)
	}()
	t.Cleanup(func() {
		killGroup(p.Process)
		<-p.exited
	})
	return p
}

// Type writes to stdin in one write.
func (p *Process) Type(keys string) {
	p.t.Helper()
	_, err := io.WriteString(p.In, keys)
	Check(p.t, err)
}

// Command escapes to the prompt and enters a line.
func (p *Process) Command(line string) {
	p.t.Helper()
	p.Type("\x1d" + line + "\r")
	p.Out.Await("telnet> ")
}

// EndInput closes a piped stdin.
func (p *Process) EndInput() { Check(p.t, p.In.Close()) }

// Restored reports whether the terminal has the modes that it began with.
func (p *Process) Restored() bool { return p.Modes() == p.before }

// Status waits for the end and returns the exit status.
func (p *Process) Status() int {
	p.t.Helper()
	select {
	case <-p.exited:
	case <-time.After(Timeout):
		_ = p.Process.Signal(syscall.SIGABRT) // a Go program says where it is stuck
		time.Sleep(time.Second)
		p.t.Fatalf("the program did not end: %s", p.lastOutput())
	}
	return p.ProcessState.ExitCode()
}

// Exit fails the test unless the program ends with this status and its terminal restored.
func (p *Process) Exit(want int) {
	p.t.Helper()
	if got := p.Status(); got != want {
		p.t.Fatalf("exit status %d, want %d: %s", got, want, p.lastOutput())
	}
	if p.Device != "" && !p.Restored() {
		p.t.Fatalf("the terminal was left with %+v, not %+v", p.Modes(), p.before)
	}
}

func (p *Process) lastOutput() string {
	text := p.Out.All()
	if p.Err != nil {
		text += "\nstderr: " + p.Err.All()
	}
	return strings.ToValidUTF8(text[max(len(text)-8000, 0):], "?")
}

// File returns the content of a file in the process's home.
func (p *Process) File(name string) string {
	p.t.Helper()
	return ReadFile(p.t, p.Home, name)
}

// ReadFile returns the content of a file in dir.
func ReadFile(t testing.TB, dir, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	Check(t, err)
	return string(data)
}

// Home returns a new directory with files in it, given as names and contents in turn.
func Home(t testing.TB, files ...string) string {
	dir, err := os.MkdirTemp("", "home")
	Check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) }) // it fails under Wine, and would fail the test if this were t.TempDir
	for i := 0; i < len(files); i += 2 {
		path := filepath.Join(dir, files[i])
		Check(t, os.MkdirAll(filepath.Dir(path), 0o700))
		Check(t, os.WriteFile(path, []byte(files[i+1]), 0o700))
	}
	return dir
}

// coverageDir returns the variable that tells a program where "go test -cover" collects its counts.
func coverageDir() string { return "GOCOVERDIR=" + os.Getenv("GOCOVERDIR") }
