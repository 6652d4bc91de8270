package shell

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"syscall"
)

// command builds the command line itself: cmd.exe does not follow the quoting
// rules that package exec applies.
func command(ctx context.Context, line string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, cmp.Or(os.Getenv("COMSPEC"), "cmd.exe"))
	if line != "" {
		cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: syscall.EscapeArg(cmd.Path) + ` /S /C "` + line + `"`}
	}
	return cmd
}

// Interactive returns the user's own shell, running line if that is not empty.
func Interactive(line string) *exec.Cmd { return command(context.Background(), line) }

// Detach keeps a command from getting the console's Ctrl-C.
func Detach(cmd *exec.Cmd) {
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	cmd.SysProcAttr.CreationFlags |= syscall.CREATE_NEW_PROCESS_GROUP
}
