package commands

import (
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
	"gotelnet/negotiation"
	"gotelnet/term/shell"
)

// The commands that open, close and step out of a session.

const openArgs = "[flags] host [[-]port]"

// ParseDestination reads the arguments of open.
func ParseDestination(line words.Line) (*cli.Invocation, error) {
	inv, err := cli.ParseOpen(line.Texts())
	if err != nil {
		return nil, report.Of(err).WithHint("usage: open " + openArgs)
	}
	unix := slices.ContainsFunc(inv.Assignments, func(a cli.Assignment) bool { return a.Setting == settings.Unix.Setting })
	if line.Err != nil || inv.Host == "" && !unix {
		return nil, usage("open", openArgs)
	}
	return inv, nil
}

func parseOpen(_ *Command, line words.Line) (Step, error) {
	inv, err := ParseDestination(line)
	if err != nil && line.Len() > 0 {
		return Step{}, err
	}
	return Step{next: Next{Action: Open, Invocation: inv}, run: func(env *Env) error {
		if c := env.Sessions.Connection(); c != nil {
			return report.Classic("?Already connected to " + c.Target.Host)
		}
		if env.source == Prompt {
			return nil // a person can be asked for the host
		}
		return err
	}}, nil
}

// parseExit ignores words that are no number, as classic telnet's quit does.
func parseExit(c *Command, line words.Line) (Step, error) {
	status, err := strconv.Atoi(line.Word(0))
	if errors.Is(err, strconv.ErrSyntax) {
		return leadsTo(Next{Action: Quit}), nil
	}
	if status < 0 || status > math.MaxUint8 {
		return Step{}, fmt.Errorf("%s: a status is a number from 0 to 255", c.Name)
	}
	message, err := line.Uncommented(1).From(1).Value()
	return Step{next: Next{Action: Quit, Status: report.Status(status)}, run: func(env *Env) error {
		if message.Text != "" {
			env.Print.Warn("%s", message.Text)
		}
		return nil
	}}, err
}

// parseLogout takes no argument, because "log FILE" is short for it, and must not end the session.
func parseLogout(c *Command, line words.Line) (Step, error) {
	if line.Len() > 0 {
		return Step{}, report.Classic("?" + c.Name + " takes no argument").WithHint("To keep a log, use 'set log FILE'.")
	}
	return Step{next: Next{Action: Logout}, run: func(env *Env) error {
		return env.negotiate(func(e *negotiation.Engine) error {
			e.Request(negotiation.Remote, negotiation.Logout, true)
			return nil
		})
	}}, nil
}

// negotiate runs f on the open connection's engine.
func (env *Env) negotiate(f func(*negotiation.Engine) error) (err error) {
	if err = env.needTelnet(); err == nil {
		env.connection.Negotiate(func(e *negotiation.Engine) { err = f(e) })
	}
	return err
}

func (env *Env) needTelnet() error {
	if env.connection.Raw {
		return errors.New("this connection is --raw, so it carries no Telnet commands")
	}
	return nil
}

func drop(env *Env) error {
	env.confirm("Dropped %d queued bytes.", env.connection.Drop())
	return nil
}

// suspend returns to the connection even if it cannot stop, as classic telnet does.
func suspend(env *Env) error {
	if err := env.Terminal.Suspend(); err != nil {
		env.Print.Report(err)
	}
	return nil
}

func parseShell(_ *Command, line words.Line) (Step, error) {
	return Step{startsProgram: true, run: func(env *Env) (err error) {
		cmd := shell.Interactive(line.Verbatim())
		cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
		if env.Terminal.Interactive() { // piped input is ours, and partly read already
			cmd.Stdin = os.Stdin
		}
		if settings.Quiet.In(env.Settings) {
			cmd.Stdout = os.Stderr
		}
		defer env.families.Shell.Intercept(func() {})() // Ctrl-C is for the child
		env.Terminal.Lend(func() { err = cmd.Run() })
		if errors.As(err, new(*exec.ExitError)) && env.source == Prompt {
			return nil // it has said what went wrong
		}
		return err
	}}, nil
}

const (
	noAuth = "Telnet authentication (Kerberos) is not offered. Log in at the server's\n" +
		"prompt, over --tls if it can; --tls-cert presents a certificate."
	noEncrypt = "Telnet ENCRYPT is not offered: its ciphers are obsolete. A connection is\n" +
		"clear text unless it was opened with --tls; 'status' shows which."
)

// explain returns the parser for auth and encrypt. They fail with the text given, so that a
// script which asks for security stops.
func explain(text string) func(*Command, words.Line) (Step, error) {
	return func(_ *Command, line words.Line) (Step, error) {
		if word := strings.ToLower(line.Word(0)); word != "" && strings.HasPrefix("disable", word) {
			return edits(func(*settings.Store, settings.Layer, settings.Connection) (*settings.Setting, string, error) {
				return nil, "", nil // that holds already
			}), nil
		}
		return Step{}, report.Classic(text)
	}
}
