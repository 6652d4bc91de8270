// Package shell starts other programs, on the terminal or away from it.
package shell

import (
	"context"
	"os/exec"
)

// Detached returns a command that runs line in the system's shell. See Detach and Start.
func Detached(ctx context.Context, line string) *exec.Cmd {
	cmd := command(ctx, line)
	Detach(cmd)
	return cmd
}

// Attached returns a command that runs line in the system's shell, and may use the terminal.
func Attached(ctx context.Context, line string) *exec.Cmd { return command(ctx, line) }
