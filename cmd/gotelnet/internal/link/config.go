package link

import (
	"cmp"
	"os"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/whereabouts"
	"gotelnet/negotiation"
	"gotelnet/term"
)

// terminalReadSize keeps each write to a terminal short, so that Ctrl-C and the
// escape key take effect soon in a flood.
const terminalReadSize = 32 << 10

func (l *Link) sessionConfig(c *Connection) client.Config {
	v := &l.Settings.Values
	cfg := client.Config{
		Profile: l.profile(c),
		Hooks: negotiation.Hooks{
			Report: func(text string) { l.Print.Say("%s", text) },
			Warn:   func(text string) { l.Print.Warn("%s", text) },
		},
		Negotiate: c.Target.Negotiate, Raw: c.Raw,
		Editing: v.Editing, LocalEcho: v.LocalEcho, Enter: v.Enter, CRLF: v.CRLF,
		AutoFlush: v.AutoFlush, AutoSynch: v.AutoSynch, Encoding: v.Encoding,
		CharDelay: v.CharDelay, LineDelay: v.LineDelay, KeepAlive: v.KeepAlive,
		OnMode: l.followMode(v.AddCR, v.CRMod),
	}
	if l.Terminal.Displays() {
		cfg.ReadSize = terminalReadSize
	}
	if l.Settings.Given("localchars") {
		cfg.Signals = map[bool]client.Switch{true: client.On, false: client.Off}[v.LocalChars]
	}
	if v.Options {
		cfg.Hooks.Trace = l.Files.Trace.Line
	}
	if v.NetData {
		cfg.OnWire = l.Files.Trace.Dump
	}
	return cfg
}

func (l *Link) profile(c *Connection) negotiation.Profile {
	v := &l.Settings.Values
	place := whereabouts.Of(v, c.Conn.LocalIP())
	p := negotiation.Profile{
		Terminal: cmp.Or(v.Term, os.Getenv("TERM")), Speed: l.Terminal.Speed(),
		Environment: l.Environ.Exported(v, place.Display),
		TTYLoc:      place.TTYLoc, Location: place.Location, Display: place.Display,
		OfferLocation: whereabouts.Volunteered(v),
		Linemode:      v.Editing != client.EditingCharacter, Compress: v.Compress,
	}
	p.Width, p.Height = l.Terminal.Size()
	for f, key := range v.Keys {
		p.Keys[f] = key.Byte()
	}
	return p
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

// Switched returns a switch as it stands on the connection, where the server
// has a say in some of them.
func (l *Link) Switched(s *settings.Setting) bool {
	on, c := l.Settings.Show(s) == "on", l.Connection()
	if c != nil && s.Name == "localchars" {
		return c.Mode().Signals
	}
	if sides := binarySides[s.Name]; c != nil && sides != nil {
		c.Negotiate(func(e *negotiation.Engine) {
			on = true
			for _, side := range sides {
				state := e.State(side, negotiation.Binary)
				on = on && (state == negotiation.Agreed || state == negotiation.Pending)
			}
		})
	}
	return on
}

var binarySides = map[string][]negotiation.Side{
	"binary":    {negotiation.Remote, negotiation.Local},
	"inbinary":  {negotiation.Remote},
	"outbinary": {negotiation.Local},
}

// Push acts on a setting that is a request rather than a state, and so is
// made only when the user sets it or a connection opens.
func (l *Link) Push(s *settings.Setting) {
	switch c := l.Connection(); {
	case c == nil:
	case s.Name == "debug":
		if err := c.Conn.SetDebug(l.Settings.Debug); err != nil {
			l.Print.Warn("cannot set SO_DEBUG: %v ('toggle options' traces the negotiation)", err)
		}
	case c.Raw:
	case s.Name == "serial" && l.Settings.Serial != nil:
		l.SetSerial(l.Settings.Serial...)
	default:
		on := l.Settings.Show(s) == "on"
		c.Negotiate(func(e *negotiation.Engine) {
			for _, side := range binarySides[s.Name] {
				e.Want(side, negotiation.Binary, on)
			}
		})
	}
}
