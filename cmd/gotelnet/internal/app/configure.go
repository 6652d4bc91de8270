package app

import (
	"cmp"
	"errors"
	"os"
	"unicode"

	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// fileStep is a checked line of a config file or a script.
type fileStep struct {
	commands.Step
	place string
}

// adoptInvocation takes in the flags, the environment and the terminal's keys.
func (a *app) adoptInvocation() error {
	s := a.Settings
	s.AdoptKeys(a.Terminal.Keys())
	if err := a.assign(a.invocation.Assignments, settings.FromFlag); err != nil {
		return err
	}
	for name, variable := range settings.Variables {
		value := os.Getenv(variable)
		if value == "" || s.Given(name) {
			continue
		}
		// A malformed $DISPLAY is no reason not to connect; it is just not sent.
		err := a.assign([]cli.Assignment{{Setting: settings.Named(name), Text: value}}, settings.FromEnvironment)
		if err != nil && name == "location" && s.SendLocation {
			return report.Errorf(report.Usage, "$%s: %v", variable, err)
		}
	}
	return a.Apply(false)
}

func (a *app) assign(all []cli.Assignment, origin settings.Origin) error {
	for _, one := range all {
		note, err := a.Settings.Set(one.Setting, one.Text, origin)
		if err != nil {
			return err
		} else if note != "" {
			a.Print.Warn("%s", note)
		}
	}
	return nil
}

// configure replaces what config files have set with what they say for host.
// It returns their commands that have to wait for the connection.
func (a *app) configure(host string) (late []fileStep, err error) {
	skip := a.Settings.SkipRC
	a.Settings.Forget(settings.FromFile)
	if a.Environ.ForgetFiles(); skip {
		return nil, nil
	}
	blocks, err := config.Load(a.invocation.Config, a.complain)
	for _, line := range blocks.For(host) {
		step, err := commands.Parse(line.Text, commands.ConfigFile)
		if err == nil && step.Early {
			err = step.Run(a.Env)
		} else if err == nil {
			late = append(late, fileStep{step, line.Place})
		}
		if err != nil {
			a.complain(report.At(line.Place, err))
		}
	}
	return late, err
}

func (a *app) complain(err error) {
	if !a.complaints[err.Error()] {
		a.complaints[err.Error()] = true
		a.Print.Report(err)
	}
}

// resolve works out where inv leads, and leaves the settings ready to go there.
func (a *app) resolve(inv *cli.Invocation, overrides []cli.Assignment) (*destination, error) {
	s := a.Settings
	s.Forget(settings.FromOpen)
	var target address.Target
	var err error
	if inv.Host != "" {
		if target, err = address.Parse(inv.Host, inv.Port); err != nil {
			return nil, badAddress(err)
		}
	}
	if err := a.assign(overrides, settings.FromOpen); err != nil {
		return nil, err
	}
	d := &destination{}
	if d.late, err = a.configure(target.Host); err != nil {
		return nil, err
	}
	if target.Host != "" && s.Host != "" {
		bookmark, _ := address.Parse(s.Host, "") // settings are valid
		target.Host, target.Port = bookmark.Host, cmp.Or(target.Port, bookmark.Port)
		target.User, target.TLS = cmp.Or(target.User, bookmark.User), target.TLS || bookmark.TLS
	}
	if target.User != "" && s.Origin("user") < settings.FromFlag {
		_, _ = s.Set(settings.Named("user"), target.User, settings.FromOpen) // any text will do
	}
	if target.TLS {
		_, _ = s.Set(settings.Named("tls"), "on", settings.FromOpen)
	}
	d.target = completeTarget(target, s)
	if d.dialer, err = a.Dialer(); err != nil {
		return nil, err
	}
	if d.dialer.Unix != "" {
		d.target.Host = cmp.Or(d.target.Host, d.dialer.Unix)
		d.target.Negotiate = target.Negotiate || s.Negotiate
	}
	return d, a.Apply(false)
}

// completeTarget fills in the port, and decides who opens the negotiation.
func completeTarget(t address.Target, s *settings.Store) address.Target {
	if t.Port == 0 && s.Port != "" {
		t.Port, t.Negotiate, _ = address.ParsePort(s.Port) // settings are valid
	}
	usual := uint16(address.TelnetPort)
	if s.TLS {
		usual = address.TelnetsPort
	}
	t.Port = cmp.Or(t.Port, usual)
	// Not on port 992: netkit's telnetd hangs under TLS if the client opens.
	t.Negotiate = t.Negotiate || s.Negotiate || !s.Given("negotiate") && t.Port == address.TelnetPort
	return t
}

// badAddress goes to stdout with exit status 1, as in classic telnet.
func badAddress(err error) error {
	text := []rune(err.Error() + ".")
	text[0] = unicode.ToUpper(text[0])
	return report.Classic(string(text))
}

// runLate runs the commands that waited for the connection. One that fails is
// reported, and the rest go on.
func (a *app) runLate(steps []fileStep) error {
	for _, step := range steps {
		if err := step.Run(a.Env); errors.Is(err, commands.ErrQuit) {
			return err
		} else if err != nil {
			a.Print.Report(report.At(step.place, err))
		}
	}
	return nil
}
