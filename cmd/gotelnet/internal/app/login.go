package app

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"

	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/features/device"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/term/shell"
)

// prepareLogin reads the on-connect file and fetches the passwords. That happens before
// connecting, so a server can never cause the password command to run.
func (a *app) prepareLogin(d *destination) error {
	if path := settings.OnConnect.In(a.settings); path != "" {
		connect, _ := commands.Parse("", commands.Script) // every line comes after the connection
		steps, err := a.loadScript(path, []commands.Step{connect})
		if err != nil {
			return err
		}
		d.onConnect = commands.ForEachConnection(steps[1:])
	}
	a.device.Password = secret(os.LookupEnv(shell.PasswordVariable))
	a.device.EnablePassword = secret(os.LookupEnv(shell.EnableVariable))
	a.device.ShareCode = os.Getenv(shell.ShareCodeVariable)
	line := settings.PasswordCommand.In(a.settings)
	overridesEnvironment := a.device.Password.Text == "" || settings.PasswordCommand.BeatsVariables(a.settings)
	if line != "" && overridesEnvironment && a.scripts.has(d, commands.Step.LogsIn) {
		password, err := a.askCommand(line)
		if err != nil {
			return fmt.Errorf("password-command failed: %w", err)
		}
		a.device.Password = secret(password, true)
	}
	return nil
}

func secret(text string, known bool) device.Secret {
	return device.Secret{Text: firstLine(text), Known: known}
}

func firstLine(s string) string { return s[:strings.IndexAny(s+"\n", "\r\n")] }

// askCommand lends the terminal to the command, which may want a passphrase.
func (a *app) askCommand(line string) (password string, err error) {
	var out bytes.Buffer
	cmd := shell.Attached(a.ctx, line)
	cmd.Stdout, cmd.Stderr = &out, os.Stderr
	cmd.WaitDelay = agentWait
	if a.terminal.Interactive() {
		cmd.Stdin = os.Stdin
	}
	a.terminal.Lend(func() { err = cmd.Run() })
	if errors.Is(err, exec.ErrWaitDelay) {
		err = nil // an agent that it started holds the pipe
	}
	if err == nil && firstLine(out.String()) == "" {
		err = errors.New("it printed no password")
	}
	return out.String(), err
}

// survives reports whether the run goes on after its on-connect file has failed. It does if a
// person can take over, or if a console is being logged with --reconnect.
func (a *app) survives(failure error) bool {
	logging := settings.Reconnect.In(a.settings) && settings.Linger.In(a.settings) == settings.Forever
	return !errors.Is(failure, device.ErrRefused) && (a.driver() == person || a.driver() == pipe && logging)
}
