//go:build unix

package shell

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"syscall"
)

func command(ctx context.Context, line string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "/bin/sh", "-c", line)
	cmd.Env = Environ()
	return cmd
}

// Interactive returns the user's own shell, running line if that is not empty.
func Interactive(line string) *exec.Cmd {
	cmd := exec.Command(cmp.Or(os.Getenv("SHELL"), "/bin/sh"))
	cmd.Env = Environ()
	if line != "" {
		cmd.Args = append(cmd.Args, "-c", line)
	}
	return cmd
}

// Detach keeps a command made by exec.CommandContext from reading the keyboard
// or getting its signals, and makes cancelling it stop its children too.
func Detach(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGTERM) }
}

// Start starts a command that has been through Detach.
func Start(cmd *exec.Cmd) error { return cmd.Start() }
