// Package keyboard is the path from stdin to the session. It picks out the keys
// that mean something here, edits lines, and sends the rest on.
package keyboard

import (
	"bytes"
	"errors"
	"sync/atomic"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/link"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
	"gotelnet/term"
)

// How the keyboard can end a Bridge or a Watch.
var (
	ErrEscape    = errors.New("escape key")
	ErrHangUp    = errors.New("rlogin close sequence")
	ErrInterrupt = &report.Error{Status: report.Interrupted}

	ErrInputEnded = errors.New("stdin ended while the connection was down")
)

// Keyboard belongs to one goroutine, except for Intercepted.
type Keyboard struct {
	link   *link.Link
	input  *term.Input
	editor *term.Editor

	midLine    bool // rlogin's escape counts only at the start of a line
	afterTilde bool
	dropping   bool // the user has been told that keys are being dropped
	onSignal   atomic.Pointer[func()]
}

// New returns the Keyboard that feeds l's connection from input.
func New(l *link.Link, input *term.Input) *Keyboard {
	return &Keyboard{link: l, input: input, editor: term.NewEditor(l.Screen)}
}

// Bridge sends stdin to c. It returns nil when c ends or takes no more, io.EOF
// when stdin ends, or one of this package's errors.
func (k *Keyboard) Bridge(c *link.Connection) error {
	err := k.followMode(c)
	for err == nil && !c.Ended() {
		var p []byte
		if p, err = k.input.Read(); errors.Is(err, term.ErrWoken) {
			err = k.followMode(c)
		} else if err == nil {
			k.link.DumpTerminal(false, p)
			err = k.route(c, p)
		}
	}
	if errors.Is(err, client.ErrClosed) {
		return nil
	}
	return err
}

// Reset forgets a half-typed line, which is not meant for the next connection.
func (k *Keyboard) Reset() {
	if k.link.Terminal.Interactive() {
		k.editor.Discard()
	}
	k.midLine, k.afterTilde = false, false
}

// route works through p. On an error it hands back what it has not used.
func (k *Keyboard) route(c *link.Connection, p []byte) (err error) {
	for len(p) > 0 && err == nil {
		mode := c.Mode()
		n := k.ordinary(p, &mode)
		if n == 0 {
			p, err = p[1:], k.special(c, &mode, p[0])
			continue
		}
		var unused int
		unused, err = k.send(c, &mode, p[:n])
		p = p[n-unused:]
	}
	k.input.Unread(p)
	return err
}

// ordinary returns how many bytes at the start of p are plain input.
func (k *Keyboard) ordinary(p []byte, mode *client.Mode) int {
	v := &k.link.Settings.Values
	escape := k.EscapeKey()
	switch {
	case k.afterTilde:
		return 0
	case k.editor.Quoting():
		return 1
	case !k.link.Terminal.Interactive() && v.Rlogin == settings.NoKey:
		for _, key := range [...]settings.Key{escape, v.BreakKey} {
			if key != settings.NoKey {
				p, _, _ = bytes.Cut(p, []byte{byte(key)})
			}
		}
		return len(p)
	}
	midLine := k.midLine
	for i, b := range p {
		key := settings.Key(b)
		if key == escape && v.Rlogin == settings.NoKey || key == v.Rlogin && !midLine ||
			key == v.BreakKey || k.trap(mode, b) != 0 {
			return i
		}
		midLine = b != '\r' && b != '\n'
	}
	return len(p)
}

// EscapeKey returns the escape character in force. Raw data from a pipe has
// none, unless it was asked for.
func (k *Keyboard) EscapeKey() settings.Key {
	if s := k.link.Settings; !s.Raw || k.link.Terminal.Interactive() || s.Origin("escape") >= settings.FromFlag {
		return s.Escape
	}
	return settings.NoKey
}

// special acts on a byte that ordinary stopped at.
func (k *Keyboard) special(c *link.Connection, mode *client.Mode, b byte) error {
	v, key := &k.link.Settings.Values, settings.Key(b)
	switch {
	case k.afterTilde:
		k.afterTilde = false
		return k.afterRloginEscape(c, mode, b)
	case key == v.Rlogin && !k.midLine:
		k.afterTilde = true
		return nil
	case key == v.Escape && v.Rlogin == settings.NoKey:
		return k.escape(mode, b)
	case key == v.BreakKey:
		if err := k.AwaitPacing(c); err != nil {
			return err
		}
		c.Negotiate(func(e *negotiation.Engine) { e.Send(negotiation.BRK) })
		return nil
	}
	return k.signal(c, mode, b)
}

func (k *Keyboard) escape(mode *client.Mode, b byte) error {
	k.leaveLine(mode, b)
	return ErrEscape
}

// leaveLine echoes a key that takes the user away from the line being edited.
func (k *Keyboard) leaveLine(mode *client.Mode, b byte) {
	if k.link.Terminal.Interactive() {
		if k.editor.Leave(); mode.Echo {
			k.link.Screen.Echo([]byte{b}, false)
		}
	}
}

func (k *Keyboard) afterRloginEscape(c *link.Connection, mode *client.Mode, b byte) error {
	v := &k.link.Settings.Values
	keys := []byte{byte(v.Rlogin), b}
	switch settings.Key(b) {
	case '.', v.Keys[negotiation.KeyEOF]:
		return ErrHangUp
	case v.Keys[negotiation.KeySuspend]:
		return k.suspend(c, mode, b)
	case v.Escape:
		return k.escape(mode, b)
	case v.Rlogin:
		keys = keys[1:]
	}
	_, err := k.send(c, mode, keys)
	return err
}

func (k *Keyboard) suspend(c *link.Connection, mode *client.Mode, b byte) error {
	k.leaveLine(mode, b)
	if err := k.link.Terminal.Suspend(); err != nil {
		k.link.Print.Report(err)
	}
	return k.followMode(c)
}
