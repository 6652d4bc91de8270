package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func bySSH(from string) string { return "SSH_CONNECTION=" + from + " 50022 192.0.2.1 22" }

func TestOriginFollowsWhoeverIsAttachedToTmux(t *testing.T) {
	t.Parallel()
	tmux := rig.StartTmux(t, 80, rig.Home(t), "/bin/sh")
	inPane := rig.Program{
		Env:  append(tmux.Variables(), bySSH("192.0.2.5")),
		Home: rig.Home(t, "p", "192.0.2.5 Stale\n192.0.2.8 Office\n192.0.2.9 Home"),
	}
	out, _ := run(t, inPane, 0, "--show-location", "--origin", "--places", "p")
	rig.Contains(t, out, "0.0.0.0 line detached", "nobody is attached")
	rig.Lacks(t, out, "Stale")

	tmux.Attach(bySSH("192.0.2.8"))
	out, _ = run(t, inPane, 0, "--show-location", "--places", "p")
	rig.Contains(t, out, "--origin would send 192.0.2.8 line unknown, and Office.")

	_, server := connect(t, inPane, "--origin", "--places", "p")
	rig.Contains(t, server.Ask(telnet("DO TTYLOC, DO SEND-LOCATION")),
		telnet("SB TTYLOC 0, 192 0 2 8, 255 255 255 255"), sub("SEND-LOCATION", "Office"))
	tmux.Attach(bySSH("192.0.2.9"))
	server.Await(sub("SEND-LOCATION", "Home"))
	server.Await(telnet("SB TTYLOC 0, 192 0 2 9, 255 255 255 255"))

	desk := tmux.Attach()
	out, _ = run(t, inPane, 0, "--show-location", "--origin", "127.0.0.1")
	rig.Contains(t, out, "127.0.0.1 line "+filepath.Base(desk.Device)+"\n")
}

func TestOriginLooksThroughNestedTmux(t *testing.T) {
	t.Parallel()
	outer, inner := rig.StartTmux(t, 80, rig.Home(t), "/bin/sh"), rig.StartTmux(t, 80, rig.Home(t), "/bin/sh")
	outer.Attach(bySSH("192.0.2.8"))
	inner.Attach(append(outer.Variables(), bySSH("192.0.2.5"))...)
	out, _ := run(t, withEnv(inner.Variables()...), 0, "--show-location", "--origin")
	rig.Contains(t, out, "192.0.2.8 line unknown\n")
}

// asksWhere returns a shell command that writes what --origin would send into a file, once that is removed.
func asksWhere(home string) string {
	return "while sleep 0.05; do [ -e " + home + "/where ] || { " + gotelnet + " --origin --show-location >" + home +
		"/new; mv " + home + "/new " + home + "/where; }; done"
}

func awaitOrigin(t *testing.T, home, want string) {
	t.Helper()
	var got []byte
	rig.Eventually(t, func() string { return want + " in " + string(got) }, func() bool {
		if text, err := os.ReadFile(home + "/where"); err == nil {
			got = text
			rig.Check(t, os.Remove(home+"/where"))
		}
		return strings.Contains(string(got), want)
	})
}

func TestOriginFollowsAReattachOfScreen(t *testing.T) {
	t.Parallel()
	home := rig.Home(t)
	screen := func(from string, args ...string) *rig.Process {
		env := []string{bySSH(from), "SCREENDIR=" + home + "/sockets"}
		return start(t, rig.Program{Path: rig.Need(t, "screen"), Pty: true, Home: home, Env: env}, args...)
	}
	screen("192.0.2.5", "-c", "/dev/null", "sh", "-c", asksWhere(home))
	t.Cleanup(func() { screen("192.0.2.5", "-X", "quit").Status() })
	awaitOrigin(t, home, "192.0.2.5 line unknown")
	screen("192.0.2.5", "-d").Status()
	awaitOrigin(t, home, "0.0.0.0 line detached")
	screen("192.0.2.9", "-r")
	awaitOrigin(t, home, "192.0.2.9 line unknown")
}

func TestOriginFollowsTmuxThatWasAttachedWithoutItsVariable(t *testing.T) {
	t.Parallel()
	outer, inner := rig.StartTmux(t, 80, rig.Home(t), "/bin/sh"), rig.StartTmux(t, 80, rig.Home(t), "/bin/sh")
	outer.Attach(bySSH("192.0.2.8"))
	socket, _, _ := strings.Cut(strings.TrimPrefix(inner.Variables()[0], "TMUX="), ",")
	outer.Type(strings.Join(outer.Variables(), " ") +
		" SSH_CLIENT=192.0.2.5 sh -c 'TMUX= tmux -S " + socket + " attach; :'\r")
	inner.Reports("#{session_attached}", "1")
	asInAPopup := withEnv(inner.Variables()[0])
	out, _ := run(t, asInAPopup, 0, "--show-location", "--origin")
	rig.Contains(t, out, "192.0.2.8 line unknown")
}
