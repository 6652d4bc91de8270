// Package keyboard is the path from stdin to the session. It picks out the keys
// that mean something here, edits lines, and sends the rest on.
package keyboard

import (
	"bytes"
	"errors"
	"io"
	"sync/atomic"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
	"gotelnet/term"
)

// Stop is how the user has ended a Bridge or a Watch.
type Stop uint8

// The values of Stop.
const (
	NoStop     Stop = iota // it ended by itself
	Escape                 // the escape key
	Interrupt              // the interrupt key, where it acts locally
	HangUp                 // rlogin's close sequence
	InputEnded             // the end of stdin
	Bound                  // a key that Bind was given
)

// Keyboard belongs to one goroutine, except for Intercepted and Ask.
type Keyboard struct {
	onInput  func([]byte) []byte
	onPiped  func([]byte)
	failures *report.Failures

	settings *settings.Store
	terminal *term.Terminal
	screen   *term.Screen
	print    *report.Printer
	trace    Trace
	input    *term.Input
	editor   *term.Editor

	stop       Stop // set to end the Bridge
	midLine    bool // rlogin's escape counts only at the start of a line
	afterTilde bool
	bindings   bindings
	dropped    Tally // by Watch, since Dropped was last called
	dropping   bool  // the user has been told that keys are being dropped
	asking     atomic.Pointer[chan byte]
	onSignal   atomic.Pointer[func()]

	wrapped     bool // See wrapper.go.
	interrupted atomic.Bool
}

// Trace takes the dump of the keys.
type Trace interface{ DumpTerminal(out bool, p []byte) }

// Config is what a Keyboard works with.
type Config struct {
	Settings *settings.Store
	Terminal *term.Terminal
	Screen   *term.Screen
	Input    *term.Input
	Print    *report.Printer
	// Failures is told of keys that had to be dropped.
	Failures *report.Failures
	Trace    Trace

	// OnInput is given keys that have been read for the server, and returns those to send.
	OnInput func([]byte) []byte
	// OnPiped is shown input from a pipe or a file just before it is sent.
	OnPiped func([]byte)
	// Wrapped says that a program such as rlwrap has made the terminal, and edits its lines.
	Wrapped bool
}

// New returns the Keyboard that reads the Config's Input.
func New(c Config) *Keyboard {
	if c.Wrapped {
		c.Terminal.SetLines(term.Lines{On: true, Echo: true})
	}
	return &Keyboard{
		settings: c.Settings, terminal: c.Terminal, screen: c.Screen, input: c.Input,
		print: c.Print, failures: c.Failures, trace: c.Trace,
		onInput: c.OnInput, onPiped: c.OnPiped, wrapped: c.Wrapped,
		editor: term.NewEditor(c.Screen),
	}
}

// Bridge sends stdin to c. It returns NoStop when c ends or takes no more.
func (k *Keyboard) Bridge(c *session.Connection) (Stop, error) {
	k.stop = NoStop
	local := func(b byte) bool {
		mode := c.Mode()
		return k.ordinary([]byte{b}, &mode) == 0 || k.isBound(b)
	}
	defer k.catchInterrupts()()
	err := k.followMode(c)
	for err == nil && k.stop == NoStop && !c.Ended() {
		var p []byte
		start := time.Now()
		p, err = k.read(local)
		switch {
		case err == nil:
			p = k.cutAtBound(p, time.Since(start))
			k.trace.DumpTerminal(false, p)
			k.cancelPaste(c, p)
			err = k.route(c, k.onInput(p))
		case errors.Is(err, term.ErrWoken):
			if k.interrupted.Swap(false) {
				k.replayKey(negotiation.KeyInterrupt)
			}
			err = k.followMode(c)
		case errors.Is(err, io.EOF) && k.terminal.GathersLines() && c.Mode().Telnet && k.terminal.Speed() > 0:
			k.replayKey(negotiation.KeyEOF) // A terminal that has hung up has no speed.
			err = nil
		case errors.Is(err, io.EOF):
			return InputEnded, nil
		}
	}
	if errors.Is(err, client.ErrClosed) {
		return NoStop, nil
	}
	return k.stop, err
}

// cancelPaste discards input that is waiting for paste-wait, char-delay or line-delay when the
// interrupt key is pressed by itself. Inside a paste the same byte is data.
func (k *Keyboard) cancelPaste(c *session.Connection, p []byte) {
	if !k.terminal.Interactive() {
		return
	}
	key, _ := term.Respell(p, k.isInterrupt)
	if len(key) != 1 || !k.isInterrupt(key[0]) || k.editor.Quoting() {
		return
	}
	if n := c.Drop(); n > 0 {
		k.print.Warn("dropped %d queued bytes", n)
	}
}

// Reset forgets a half-typed line, which is not meant for the next connection.
func (k *Keyboard) Reset() {
	if k.terminal.Interactive() {
		k.editor.Discard()
	}
	k.midLine, k.afterTilde = false, false
}

// route sends ordinary input and acts on special keys. If it stops early, the rest of p is
// read again later.
func (k *Keyboard) route(c *session.Connection, p []byte) (err error) {
	for len(p) > 0 && err == nil && k.stop == NoStop {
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
	if k.stop == Escape && !k.terminal.Interactive() {
		// As in classic telnet, printf '\035\nquit\n' gives the prompt no empty line.
		p, _ = bytes.CutPrefix(p, []byte("\r\n"))
		p, _ = bytes.CutPrefix(p, []byte("\n"))
	}
	k.input.Unread(p)
	return err
}

// ordinary returns how many bytes at the start of p hold no special key.
func (k *Keyboard) ordinary(p []byte, mode *client.Mode) int {
	escape, tilde, breakKey := k.EscapeKey(), settings.Rlogin.In(k.settings), settings.BreakKey.In(k.settings)
	switch {
	case k.afterTilde:
		return 0
	case k.editor.Quoting():
		return 1
	case !k.terminal.Interactive() && tilde == settings.NoKey:
		for _, key := range [...]settings.Key{escape, breakKey} {
			if key != settings.NoKey {
				p, _, _ = bytes.Cut(p, []byte{byte(key)})
			}
		}
		return len(p)
	}
	midLine := k.midLine
	for i, b := range p {
		key := settings.Key(b)
		escapes := key == escape && tilde == settings.NoKey || key == tilde && !midLine
		if escapes || key == breakKey || k.trap(mode, b) != 0 {
			return i
		}
		midLine = b != '\r' && b != '\n'
	}
	return len(p)
}

// EscapeKey returns the escape character in force. Raw data from a pipe has
// none, unless it was asked for.
func (k *Keyboard) EscapeKey() settings.Key {
	rawPipe := settings.Raw.In(k.settings) && !k.terminal.Interactive()
	if rawPipe && settings.Escape.Layer(k.settings) < settings.FromFlag {
		return settings.NoKey
	}
	return settings.Escape.In(k.settings)
}

// special acts on a byte that ordinary stopped at.
func (k *Keyboard) special(c *session.Connection, mode *client.Mode, b byte) error {
	key := settings.Key(b)
	switch {
	case k.afterTilde:
		k.afterTilde = false
		return k.afterRloginEscape(c, mode, b)
	case key == settings.Rlogin.In(k.settings) && !k.midLine:
		k.afterTilde = true
		return nil
	case key == settings.Escape.In(k.settings) && settings.Rlogin.In(k.settings) == settings.NoKey:
		return k.escape(mode, b)
	case key == settings.BreakKey.In(k.settings):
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
	k.stop = Escape
	return nil
}

// leaveLine ends the line being edited, and echoes the key that did so.
func (k *Keyboard) leaveLine(mode *client.Mode, b byte) {
	if k.terminal.Interactive() {
		if k.editor.Leave(); mode.Echo && !k.terminal.GathersLines() {
			k.screen.Echo([]byte{b}, false)
		}
	}
}

func (k *Keyboard) afterRloginEscape(c *session.Connection, mode *client.Mode, b byte) error {
	keys := []byte{byte(settings.Rlogin.In(k.settings)), b}
	switch settings.Key(b) {
	case '.', k.settings.Special(negotiation.KeyEOF):
		k.stop = HangUp
		return nil
	case k.settings.Special(negotiation.KeySuspend):
		return k.suspend(c, mode, b)
	case settings.Escape.In(k.settings):
		return k.escape(mode, b)
	case settings.Rlogin.In(k.settings):
		keys = keys[1:]
	}
	_, err := k.send(c, mode, keys)
	return err
}

func (k *Keyboard) suspend(c *session.Connection, mode *client.Mode, b byte) error {
	k.leaveLine(mode, b)
	if err := k.terminal.Suspend(); err != nil {
		k.print.Report(err)
	}
	return k.followMode(c)
}
