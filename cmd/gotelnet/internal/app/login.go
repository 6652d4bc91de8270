package app

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/features/device"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/term/shell"
)

// prepareLogin reads the on-connect file and fetches the passwords. That happens before
// connecting, because a password command may take long, or ask for a passphrase.
func (a *app) prepareLogin(d *destination) error {
	if path := settings.OnConnect.In(a.settings); path != "" {
		connect, _ := commands.Parse("", commands.Script) // every line comes after the connection
		steps, err := a.loadScript(path, []commands.Step{connect})
		if err != nil {
			return err
		}
		d.onConnect = commands.ForEachConnection(steps[1:])
	}
	a.passwords = passwords{fetched: map[string]device.Secret{}, typed: map[string]device.Secret{}}
	a.device.Password = secret(os.LookupEnv(shell.PasswordVariable))
	a.device.EnablePassword = secret(os.LookupEnv(shell.EnableVariable))
	a.device.ShareCode = os.Getenv(shell.ShareCodeVariable)
	if !a.scripts.has(d, commands.Step.LogsIn) {
		return nil
	}
	return a.choosePassword("")
}

// passwords are those that the logins to one destination have used. They are kept for a reconnection, so that
// a server cannot have a command run, or the user asked, again and again.
type passwords struct {
	fetched  map[string]device.Secret // by the password command
	typed    map[string]device.Secret // by the position of the login command
	position string                   // of the latest login
}

// choosePassword gives the device the password for the login at a position, by the settings as they are now.
func (a *app) choosePassword(position string) error {
	p := &a.passwords
	line, variable := settings.PasswordCommand.In(a.settings), secret(os.LookupEnv(shell.PasswordVariable))
	if p.position != "" {
		p.typed[p.position] = a.device.Password
	}
	p.position = ""
	switch {
	case line != "" && (variable.Text == "" || settings.PasswordCommand.BeatsVariables(a.settings)):
		if !p.fetched[line].Known {
			password, err := a.askCommand(line)
			if err != nil {
				return fmt.Errorf("password-command failed: %w", err)
			}
			p.fetched[line] = secret(password, true)
		}
		a.device.Password = p.fetched[line]
	case variable.Known:
		a.device.Password = variable
	default:
		a.device.Password, p.position = p.typed[position], position
	}
	return nil
}

// logOut ends a session that a script has begun on a console, unless a person has taken it over. What the console
// then prints is not shown, until the function that is returned has been called.
func (a *app) logOut() (unmute func()) {
	c, wasMuted := a.sessions.Connection(), a.stages.mute.On()
	if c != nil && a.driver() != person && a.device.OwesLogout() {
		a.leaveDevice()
		if a.driver() == pipe {
			c.Pause()
			state, _ := a.pipeState(c)
			a.device.PrepareLogOutAfterPipe(a.stages.piped, state == text.PromptBack || !a.stages.piped.HasSentText())
		}
		a.stages.mute.Set(true)
		c.Hold(false)
		c.Resume()
		a.device.LogOut()
	}
	return func() { a.stages.mute.Set(wasMuted) }
}

// dialsAgain reports whether --reconnect answers the failure of a script's step. It does if the port has hung up
// before the script could do anything there.
func (a *app) dialsAgain(failure error) bool {
	return errors.Is(failure, device.ErrHungUp) && settings.Reconnect.In(a.settings) && !a.wanted.isInUse &&
		!client.Permanent(a.sessions.Connection().Failure())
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
