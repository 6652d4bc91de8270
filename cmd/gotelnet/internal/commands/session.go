package commands

import (
	"errors"
	"os"
	"os/exec"
	"slices"

	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/words"
	"gotelnet/negotiation"
	"gotelnet/term/shell"
)

// The commands that open, close and step out of a session.

func parseOpen(c *Command, line words.Line) (Step, error) {
	parse := func(line words.Line) (*cli.Invocation, error) {
		inv, err := cli.ParseOpen(line.Texts())
		if err != nil {
			return nil, report.Of(err).WithHint("usage: open " + c.Args)
		}
		unix := slices.ContainsFunc(inv.Assignments, func(a cli.Assignment) bool { return a.Setting.Name == "unix" })
		if line.Err != nil || inv.Host == "" && !unix {
			return nil, usage("open", c.Args)
		}
		return inv, nil
	}
	inv, err := parse(line)
	if err != nil && line.Len() > 0 {
		return Step{}, err
	}
	return Step{run: func(env *Env) error {
		if conn := env.Connection(); conn != nil {
			return report.Classic("?Already connected to " + conn.Target.Host)
		}
		if inv == nil && env.source == Prompt {
			var answer string
			if answer, err = env.Flow.Ask("(to) "); err == nil {
				inv, err = parse(words.Split(answer))
			}
		}
		if err != nil {
			return err
		}
		return env.Flow.Open(inv)
	}}, nil
}

func closeConnection(env *Env) error { return env.Flow.Close() }

func quit(*Env) error { return ErrQuit }

func logout(env *Env) error {
	return env.negotiate(func(e *negotiation.Engine) error {
		e.Request(negotiation.Remote, negotiation.Logout, true)
		return nil
	})
}

// negotiate runs f on the open connection's engine.
func (env *Env) negotiate(f func(*negotiation.Engine) error) (err error) {
	if err = env.needTelnet(); err == nil {
		env.Connection().Negotiate(func(e *negotiation.Engine) { err = f(e) })
	}
	return err
}

func (env *Env) needTelnet() error {
	if env.Connection().Raw {
		return errors.New("this connection is --raw, so it carries no Telnet commands")
	}
	return nil
}

func drop(env *Env) error {
	env.confirm("Dropped %d queued bytes.", env.Connection().Drop())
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
	return Step{run: func(env *Env) (err error) {
		cmd := shell.Interactive(line.Verbatim())
		cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
		if env.Terminal.Interactive() { // piped input is ours, and partly read already
			cmd.Stdin = os.Stdin
		}
		if env.Settings.Quiet {
			cmd.Stdout = os.Stderr
		}
		defer env.Keyboard.Intercept(func() {})() // Ctrl-C is for the child
		env.Terminal.Lend(func() { err = cmd.Run() })
		if errors.As(err, new(*exec.ExitError)) && env.source == Prompt {
			return nil // it has said what went wrong
		}
		return err
	}}, nil
}

const (
	noAuth    = "Telnet authentication (Kerberos) is not offered. Log in at the server's\nprompt, over --tls if it can; --tls-cert presents a certificate."
	noEncrypt = "Telnet ENCRYPT is not offered: its ciphers are obsolete. A connection is\nclear text unless it was opened with --tls; 'status' shows which."
)

// explain fails, so that a script that asks for security does not go on without it.
func explain(text string) func(*Command, words.Line) (Step, error) {
	return func(*Command, words.Line) (Step, error) { return Step{}, report.Classic(text) }
}
