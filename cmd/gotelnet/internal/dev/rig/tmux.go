package rig

import (
	"encoding/hex"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// Tmux is a terminal emulator, for tests of what the screen looks like.
type Tmux struct {
	t            testing.TB
	path, socket string
}

// StartTmux runs a command in a window of the width given, with home for its home.
func StartTmux(t testing.TB, columns int, home string, command ...string) *Tmux {
	dir, err := os.MkdirTemp("", "tmux") // a socket's path must be short
	Check(t, err)
	m := &Tmux{t, Need(t, "tmux"), filepath.Join(dir, "s")}
	t.Cleanup(func() {
		_ = exec.Command(m.path, "-S", m.socket, "kill-server").Run()
		_ = os.RemoveAll(dir)
	})
	pane := m.run(append([]string{
		"new-session", "-d", "-P", "-F", "#{pane_pid}", "-c", home, "-x", strconv.Itoa(columns), "-y", "24",
		"env", "-i", "HOME=" + home, "TERM=screen", "LANG=C.UTF-8", coverageDir(), "PATH=" + os.Getenv("PATH"),
	}, command...)...)
	pid, err := strconv.Atoi(strings.TrimSpace(pane))
	Check(t, err)
	program, err := os.FindProcess(pid)
	Check(t, err)
	// A shell that is hung up on writes its history while its home is being removed.
	t.Cleanup(func() { _ = program.Kill() })
	return m
}

func (m *Tmux) run(args ...string) string {
	m.t.Helper()
	out, err := exec.Command(m.path, append([]string{"-u", "-f", "/dev/null", "-S", m.socket}, args...)...).CombinedOutput()
	if err != nil {
		m.t.Fatalf("tmux %v: %v: %s", args, err, out)
	}
	return string(out)
}

// Type sends bytes as keys.
func (m *Tmux) Type(keys string) {
	args := []string{"send-keys", "-H"}
	for _, b := range []byte(keys) {
		args = append(args, hex.EncodeToString([]byte{b}))
	}
	m.run(args...)
}

func (m *Tmux) screen() string { return strings.TrimRight(m.run("capture-pane", "-p"), "\n") }

// Await waits for text to be anywhere on the screen.
func (m *Tmux) Await(text string) {
	m.t.Helper()
	Eventually(m.t, func() string { return text + " on:\n" + m.screen() }, func() bool { return strings.Contains(m.screen(), text) })
}

// Shows waits for the screen to be exactly text, with the cursor at "column,row".
func (m *Tmux) Shows(text, cursor string) {
	m.t.Helper()
	var got string
	want := text + "\n@" + cursor + "\n"
	Eventually(m.t, func() string { return "\n" + want + "but the screen is\n" + got }, func() bool {
		got = m.screen() + "\n" + m.run("display-message", "-p", "@#{cursor_x},#{cursor_y}")
		return got == want
	})
}

// Reports waits for tmux to give want for a format, such as "#{alternate_on}".
func (m *Tmux) Reports(format, want string) {
	m.t.Helper()
	var got string
	Eventually(m.t, func() string { return format + " to be " + want + ", not " + got }, func() bool {
		got = strings.TrimSpace(m.run("display-message", "-p", format))
		return got == want
	})
}

// Resize changes the window's width.
func (m *Tmux) Resize(columns int) { m.run("resize-window", "-x", strconv.Itoa(columns), "-y", "24") }

// Text returns the screen and all that has scrolled off it. The flag -J joins wrapped rows.
func (m *Tmux) Text(flags ...string) string {
	return m.run(append([]string{"capture-pane", "-p", "-S", "-"}, flags...)...)
}

// Attach attaches a new client, which has a pty and these variables, and detaches any other.
func (m *Tmux) Attach(env ...string) *Process {
	client := Program{Path: m.path, Args: []string{"-S", m.socket, "attach", "-d"}, Env: env, Pty: true}.Start(m.t)
	Eventually(m.t, client.Out.All, func() bool { return m.run("list-clients", "-F", "#{client_tty}") == client.Device+"\n" })
	return client
}

// Variables returns what tmux puts in a pane's environment, which StartTmux has left out.
func (m *Tmux) Variables() []string {
	return strings.Fields(m.run("display-message", "-p", "TMUX=#{socket_path},#{pid},0 TMUX_PANE=#{pane_id}"))
}
