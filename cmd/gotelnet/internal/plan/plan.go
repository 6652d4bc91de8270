// Package plan decides where to connect and how. It is a function of the
// invocation, the environment and the config lines, and needs no terminal,
// file or socket. open, --check and --show-location all go through it.
package plan

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"strings"
	"sync"
	"unicode"

	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/term"
)

// Plan is a connection that is yet to be made.
type Plan struct {
	Target   address.Target
	Settings *settings.Store
	// Route is the one of unix, proxy and proxy-command that counts, or nil.
	Route *settings.Setting
	// Steps are the config files' commands that have to wait for the connection.
	Steps []commands.Step
	// Warnings are the problems that do not stand in the way.
	Warnings []error
	// Refusal, if set, forbids connecting.
	Refusal error

	files       func() config.Files // It is nil if they are not to be read.
	destination config.Destination  // what their blocks have been matched against
	unapplied   []string            // the positions of protections whose blocks depend on an unknown address
	portGiven   bool
}

// Base returns the Plan that holds just the flags, the environment and the
// terminal's keys. Its Settings are what Make starts from.
func Base(inv *cli.Invocation, getenv func(string) string, keys term.Keys) *Plan {
	s := settings.NewStore()
	s.AdoptKeys(keys)
	p := &Plan{Settings: s}
	p.assign(inv.Assignments, settings.FromFlag)
	// A bad value is no reason not to connect; it is just not sent.
	if display := getenv(settings.Display.Variable); display != "" {
		_ = p.set(settings.Display.Setting, display, settings.FromSystem)
	}
	if text := getenv(settings.Location.Variable); text != "" {
		err := p.set(settings.Location.Setting, text, settings.FromEnvironment)
		if err != nil && !settings.Location.Given(s) && settings.SendLocation.In(s) {
			p.note(fmt.Sprintf("$%s is not sent: %v", settings.Location.Variable, err))
		}
	}
	return p
}

// Make plans the connection that open asks for, whose flags hold for it alone.
// It leaves base as it is, and calls files only if they are to be read.
func Make(base *settings.Store, open *cli.Invocation, files func() config.Files) *Plan {
	files = sync.OnceValue(files)
	// Blocks for a port, a network or a real host can be chosen only once others have said which that is.
	// A block for a network may in turn give the port, so it can take three rounds.
	p := forDestination(base, open, files, config.Destination{})
	for range 2 {
		if p.files != nil && len(files().Blocks) > 0 && p.found() != p.destination {
			p = forDestination(base, open, files, p.found())
		}
	}
	if p.Route != nil { // A direct connection will tell its address.
		for _, position := range p.unapplied {
			p.note(position + ": this line is not applied, because the server's address cannot be known")
		}
	}
	return p
}

// found returns what is known of the destination before it is dialled.
func (p *Plan) found() config.Destination {
	d := config.Destination{Typed: p.destination.Typed, User: p.destination.User, Real: p.Target.Host, Port: p.Target.Port}
	ignoresHost := p.Route == settings.Unix.Setting ||
		p.Route == settings.ProxyCommand.Setting && !strings.Contains(settings.ProxyCommand.In(p.Settings), "%h")
	if address, err := netip.ParseAddr(d.Real); err == nil && !ignoresHost {
		d.Address = address.Unmap().WithZone("")
	}
	return d
}

func forDestination(base *settings.Store, open *cli.Invocation, files func() config.Files, d config.Destination) *Plan {
	p := &Plan{Settings: base.Clone(), destination: d}
	p.Settings.Forget(settings.FromOpen)
	if open.Host != "" {
		var err error
		if p.Target, err = address.Parse(open.Host, open.Port); err != nil {
			p.refuse(badAddress(err))
			return p
		}
	}
	p.destination.Typed, p.destination.User, p.portGiven = p.Target.Host, p.Target.User, p.Target.Port != 0
	p.assign(open.Assignments, settings.FromOpen)
	p.Settings.Forget(settings.FromFile) // The last host's block must not skip this one's.
	if !settings.SkipRC.In(p.Settings) {
		p.files = files
		p.configure()
	}
	p.followBookmark(open)
	p.chooseTrust()
	p.chooseRoute()
	p.choosePort()
	return p
}

func (p *Plan) refuse(err error) { p.Refusal = cmp.Or(p.Refusal, err) }

func (p *Plan) note(text string) {
	if text != "" {
		p.Warnings = append(p.Warnings, errors.New(text))
	}
}

func (p *Plan) set(setting *settings.Setting, text string, layer settings.Layer) error {
	note, err := p.Settings.Set(setting, text, layer)
	p.note(note)
	return err
}

func (p *Plan) assign(all []cli.Assignment, layer settings.Layer) {
	for _, one := range all {
		p.refuse(p.set(one.Setting, one.Text, layer))
	}
}

// badAddress goes to stdout with exit status 1, as in classic telnet.
func badAddress(err error) error {
	text := []rune(err.Error() + ".")
	text[0] = unicode.ToUpper(text[0])
	return report.Classic(string(text))
}
