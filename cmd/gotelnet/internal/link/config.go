package link

import (
	"cmp"
	"strings"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/privacy"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
	"gotelnet/term"
)

// terminalReadSize keeps each write to a terminal short, so that Ctrl-C and the
// escape key take effect soon in a flood. It also keeps the buffers of run small.
const terminalReadSize = 32 << 10

func (l *Link) sessionConfig(c *Connection) client.Config {
	s := l.Settings
	cfg := client.Config{
		Profile: l.profile(c),
		Hooks: negotiation.Hooks{
			Report: func(text string) { l.Print.Say("%s", text) },
			Warn:   func(text string) { l.Print.Warn("%s", text) },
			Fail:   func(text string) { l.Print.Lose("%s", text) },
		},
		OnLacking: func(set string) { l.Print.Miss("a character that %s lacks was sent as ?", set) },
		Negotiate: c.Target.Negotiate, Raw: c.Raw,
		Editing: settings.Editing.In(s), LocalEcho: settings.LocalEcho.In(s), Enter: settings.Enter.In(s), CRLF: settings.CRLF.In(s),
		AutoFlush: settings.AutoFlush.In(s), AutoSynch: settings.AutoSynch.In(s), Encoding: settings.Encoding.In(s),
		CharDelay: settings.CharDelay.In(s), LineDelay: settings.LineDelay.In(s), KeepAlive: settings.KeepAlive.In(s),
		SevenBit: settings.SevenBit.In(s),
		OnMode:   l.followMode(settings.AddCR.In(s), settings.CRMod.In(s)),
	}
	if l.Terminal.Displays() || l.Shown.Shut.Load() {
		cfg.ReadSize = terminalReadSize
	}
	if settings.LocalChars.Given(l.Settings) {
		cfg.Signals = client.Off
		if settings.LocalChars.In(s) {
			cfg.Signals = client.On
		}
	}
	if settings.Options.In(s) {
		cfg.Hooks.Trace = l.Files.Trace.Line
	}
	if settings.NetData.In(s) {
		cfg.OnWire = l.Files.Trace.Dump
	}
	return cfg
}

func (l *Link) profile(c *Connection) negotiation.Profile {
	s := l.Settings
	place := privacy.PlaceOf(s, l.factsOf(c))
	p := negotiation.Profile{
		Terminal: cmp.Or(settings.Term.In(s), l.Terminal.Type()), Speed: l.Terminal.Speed(),
		Environment: privacy.Exported(s, place.Display),
		TTYLoc:      place.TTYLoc, Location: place.Location, Display: place.Display,
		OfferLocation: privacy.Volunteered(s, place),
		Linemode:      settings.Editing.In(s) != client.EditingCharacter, Compress: settings.Compress.In(s),
	}
	p.Width, p.Height = l.Size()
	if types := settings.Term.In(s); strings.Contains(types, ",") {
		all := strings.FieldsFunc(types, func(r rune) bool { return r == ',' })
		p.Terminal, p.OtherTerminals = all[0], all[1:]
	}
	for f := range p.Keys {
		p.Keys[f] = s.Special(negotiation.KeyFunction(f)).Byte()
	}
	return p
}

// Size returns the window size that is reported.
func (l *Link) Size() (width, height int) {
	if size := settings.Size.In(l.Settings); size != [2]int{} {
		return size[0], size[1]
	}
	return l.Terminal.Size()
}

// followMode returns the one place where the terminal follows the session's mode.
func (l *Link) followMode(addCR, addLF bool) func(client.Mode) {
	t := l.Terminal
	return func(m client.Mode) {
		// A raw terminal needs the CRs that its driver would supply in line mode.
		addCR := addCR || t.Interactive() && t.Displays() && (m.Line || m.Echo)
		switch {
		case addCR && addLF:
			l.Screen.SetNewlines(term.AddBoth)
		case addCR:
			l.Screen.SetNewlines(term.AddCR)
		case addLF:
			l.Screen.SetNewlines(term.AddLF)
		case !t.Displays() && !m.Hidden && !m.BinaryIn:
			l.Screen.SetNewlines(term.DropCR)
		default:
			l.Screen.SetNewlines(term.KeepNewlines)
		}
		if t.Interactive() {
			start, stop := m.Keys[negotiation.KeyStart], m.Keys[negotiation.KeyStop]
			t.SetFlow(term.Flow{On: m.Flow.Local && start != 0, RestartAny: m.Flow.RestartAny, Start: start, Stop: stop})
			l.Wake()
		}
	}
}
