package session

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/location"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
	"gotelnet/term"
)

func (m *Manager) sessionConfig(c *Connection, facts location.Facts) client.Config {
	s := m.config.Settings
	told := location.Resolve(s, facts)
	cfg := client.Config{
		Profile: m.profile(told),
		Hooks: negotiation.Hooks{
			Report:  func(text string) { m.config.Print.Say("%s", text) },
			Warn:    func(text string) { m.config.Print.Warn("%s", text) },
			Fail:    func(text string) { m.config.Failures.Add(errors.New(text)) },
			Break:   m.config.OnBreak,
			Refused: m.remarkOnRefusal(c, told),
		},
		OnPastedLine: m.onPastedLine(),
		OnLacking: func(set string) {
			m.config.Failures.AddIfUnattended(fmt.Errorf("a character that %s lacks was sent as ?", set))
		},
		Negotiate: c.Target.Negotiate, Raw: c.Raw,
		Editing: settings.Editing.In(s), LocalEcho: settings.LocalEcho.In(s), Enter: settings.Enter.In(s),
		CRLF:      settings.CRLF.In(s),
		AutoFlush: settings.AutoFlush.In(s), AutoSynch: settings.AutoSynch.In(s), Encoding: settings.Encoding.In(s),
		CharDelay: settings.CharDelay.In(s), LineDelay: settings.LineDelay.In(s), KeepAlive: settings.KeepAlive.In(s),
		SevenBit: settings.SevenBit.In(s), LinkTimeout: settings.LinkTimeout.In(s),

		OnMode: m.followMode(settings.AddCR.In(s), settings.CRMod.In(s)),
	}
	if m.config.Terminal.Displays() || m.config.Muted() {
		cfg.ReadSize = terminalReadSize
	}
	if settings.LocalChars.Given(m.config.Settings) {
		cfg.Signals = client.Off
		if settings.LocalChars.In(s) {
			cfg.Signals = client.On
		}
	}
	if settings.Options.In(s) {
		cfg.Hooks.Trace = m.config.Trace.Line
	}
	if settings.NetData.In(s) {
		cfg.OnWire = m.config.Trace.Dump
	}
	return cfg
}

func (m *Manager) profile(told *location.Result) negotiation.Profile {
	s := m.config.Settings
	p := negotiation.Profile{
		Terminal: cmp.Or(settings.Term.In(s), m.config.Terminal.Type()), Speed: m.config.Terminal.Speed(),
		Environment: told.Exported(),
		TTYLoc:      told.TTYLoc, Location: told.Text, Display: told.Display,
		OfferLocation: told.OfferUnasked, OfferBoth: settings.Location.In(s) != "",
		Linemode: settings.Editing.In(s) != client.EditingCharacter, Compress: settings.Compress.In(s),
	}
	p.Width, p.Height = m.Size()
	if types := settings.Term.In(s); strings.Contains(types, ",") {
		all := strings.FieldsFunc(types, func(r rune) bool { return r == ',' })
		p.Terminal, p.OtherTerminals = all[0], all[1:]
	}
	for f := range p.Keys {
		p.Keys[f] = s.Special(negotiation.KeyFunction(f)).Byte()
	}
	return p
}

// followMode returns the callback that adjusts line ends and flow control when the mode
// changes.
func (m *Manager) followMode(addCR, addLF bool) func(client.Mode) {
	t := m.config.Terminal
	return func(mode client.Mode) {
		// A raw terminal needs the CRs that its driver would supply in line mode.
		addCR := addCR || t.Interactive() && t.Displays() && (mode.Line || mode.Echo)
		switch {
		case addCR && addLF:
			m.config.Screen.SetNewlines(term.AddBoth)
		case addCR:
			m.config.Screen.SetNewlines(term.AddCR)
		case addLF:
			m.config.Screen.SetNewlines(term.AddLF)
		case !t.Displays() && !mode.Hidden && !mode.BinaryIn:
			m.config.Screen.SetNewlines(term.DropCR)
		default:
			m.config.Screen.SetNewlines(term.KeepNewlines)
		}
		if t.Interactive() {
			start, stop := mode.Keys[negotiation.KeyStart], mode.Keys[negotiation.KeyStop]
			t.SetFlow(term.Flow{
				On: mode.Flow.Local && start != 0, RestartAny: mode.Flow.RestartAny,
				Start: start, Stop: stop,
			})
			m.config.Wake()
		}
	}
}

func (m *Manager) onPastedLine() func(string, func()) {
	if settings.PasteWait.In(m.config.Settings) {
		return m.config.OnPastedLine
	}
	return nil
}
