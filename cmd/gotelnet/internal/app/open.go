package app

import (
	"cmp"
	"context"
	"net"
	"net/netip"
	"time"

	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/dial"
	"gotelnet/cmd/gotelnet/internal/features/demo"
	"gotelnet/cmd/gotelnet/internal/features/record"
	"gotelnet/cmd/gotelnet/internal/plan"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// opener says who asked for a connection. That decides what happens when it fails or is
// closed.
type opener uint8

const (
	byCommandLine opener = iota // closing it ends the program
	byPrompt                    // a failure to connect returns to the prompt
	byFile
)

// destination is where the user wants to be connected.
type destination struct {
	plan      *plan.Plan
	target    address.Target
	dialer    *dial.Dialer
	steps     []commands.Step // for each time that it connects
	onConnect []commands.Step // the on-connect file, which follows them
	opener    opener
	position  string // of the open command, in a file

	pause       time.Duration // before the next attempt; 0 until one has failed
	cause       string        // of the wait
	connectedAt time.Time
	isInUse     bool // A script has sent something, or has logged in.
	loggedOut   bool // logout has been sent
}

func (d *destination) name() string { return d.dialer.Name(d.target) }

// applyPlan prints a plan's warnings, and puts its settings into effect unless it refuses to
// connect.
func (a *app) applyPlan(p *plan.Plan) error {
	for _, warning := range p.Warnings {
		a.warnOnce(warning)
	}
	if p.Refusal != nil {
		return p.Refusal
	}
	*a.settings = *p.Settings
	a.applySettings()
	return nil
}

func (a *app) warnOnce(warning error) {
	if !a.warned[warning.Error()] {
		a.warned[warning.Error()] = true
		a.print.Report(warning)
	}
}

func (a *app) plan(open *cli.Invocation) *plan.Plan {
	return plan.Make(a.settings, open, a.loadConfig)
}

// loadConfig reads the config files. One that is a pipe can be read only once, so they are kept until an open
// has used them.
func (a *app) loadConfig() config.Files {
	if a.config == nil {
		a.config = new(config.Load(a.invocation.Config, commands.Valid))
	}
	return *a.config
}

// resolve works out the destination of an open command, and applies the settings for it.
func (a *app) resolve(open *cli.Invocation) (*destination, error) {
	p := a.plan(open)
	a.config = nil
	if err := a.applyPlan(p); err != nil {
		return nil, err
	}
	dialer, err := dial.New(a.settings, p.Route, a.print)
	return &destination{plan: p, target: p.Target, dialer: dialer, steps: p.Steps}, err
}

// learnAddress applies the config files again, now that the server's address is known.
func (a *app) learnAddress(d *destination, server netip.Addr) error {
	p := d.plan.Dialled(a.settings, server)
	if p == nil {
		return nil
	}
	d.steps = p.Steps
	return a.applyPlan(p)
}

// commandLine returns the host and port from the command line. Its flags have been applied
// already.
func (a *app) commandLine() *cli.Invocation {
	return &cli.Invocation{Host: a.invocation.Host, Port: a.invocation.Port}
}

func (a *app) hasTarget() bool {
	unix := settings.Unix.Layer(a.settings) == settings.FromFlag && settings.Unix.In(a.settings) != ""
	return a.invocation.Host != "" || a.invocation.Demo || unix
}

// openFromCommandLine asks for a connection if the command line says where to.
func (a *app) openFromCommandLine() error {
	open := a.commandLine()
	if !a.hasTarget() {
		p := a.plan(open)
		a.config = nil
		// With no host it is only a warning. A later open is refused.
		if p.Refusal != nil && a.invocation.Config == "" {
			p.Warnings, p.Refusal = append(p.Warnings, p.Refusal), nil
		}
		return a.applyPlan(p)
	}
	if a.invocation.Demo {
		if err := a.startDemo(open); err != nil {
			return err
		}
	}
	return a.open(open, byCommandLine, "")
}

// startDemo starts the demo server and points open at it. A proxy or TLS in the config files
// is ignored.
func (a *app) startDemo(open *cli.Invocation) error {
	for _, s := range []*settings.Setting{
		settings.Host.Setting, settings.Unix.Setting, settings.Proxy.Setting, settings.ProxyCommand.Setting,
		settings.TLS.Setting, settings.Raw.Setting, settings.Bind.Setting, settings.Reconnect.Setting,
	} {
		if s.Changed(a.settings) {
			return report.Errorf(report.Usage, "--demo cannot be used with --%s", s.Name)
		}
		open.Assignments = append(open.Assignments, cli.Assignment{Setting: s, Text: s.Unset()})
	}
	loopback := "127.0.0.1"
	if settings.IPv6.In(a.settings) {
		loopback = "::1"
	}
	listener, err := demo.Start(loopback)
	if err != nil {
		return err
	}
	context.AfterFunc(a.ctx, func() { _ = listener.Close() })
	open.Host, open.Port, err = net.SplitHostPort(listener.Addr().String())
	return err
}

// open records where the user wants to connect. The main loop then dials.
func (a *app) open(open *cli.Invocation, by opener, position string) error {
	if a.wanted != nil { // Its link is down, and it is being given up.
		a.settings.EndConnection()
	}
	d, err := a.resolve(open)
	if err != nil {
		return err
	}
	if err := a.scripts.checkEncoding(settings.Encoding.In(a.settings)); err != nil {
		return err
	}
	if err := a.prepareLogin(d); err != nil {
		return err
	}
	if a.driver() == script && a.scripts.has(d, commands.Step.Runs) {
		a.print.SetSubject(cmp.Or(open.Host, d.target.Host)) // Many runs may share one stderr.
	}
	for _, warning := range a.settings.UnusedFlags(a.scripts.has(d, commands.Step.UsesDevice), a.stages.mute.On()) {
		a.print.Warn("%s", warning)
	}
	a.names = &record.Names{Host: d.target.Host, Port: d.target.Port}
	if err := a.openFiles(); err != nil {
		return err
	}
	if err := a.claimTerminal(false); err != nil {
		return err
	}
	escape := settings.Escape.In(a.settings)
	if by == byCommandLine && settings.Escape.Layer(a.settings) == settings.FromFlag && escape != settings.NoKey {
		a.print.Banner("Telnet escape character is '%v'.", escape)
	}
	d.opener, d.position = by, position
	d.dialer.Announce(a.print)
	a.wanted = d
	return nil
}
