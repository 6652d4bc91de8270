package keyboard

import (
	"maps"
	"strings"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/negotiation"
	"gotelnet/term"
)

// binding is the command of a key.
type binding struct {
	command string
	keep    bool // It outlives the connection.
}

// bindings are the keys that run commands.
type bindings struct {
	byKey map[byte]binding
	fired string
	// typed follows escape sequences in the input. A server can make the terminal send one, so a
	// key inside it runs nothing.
	typed term.Stripper
	// recent is the end of the input. pasting is set inside a bracketed paste, where every key is text.
	recent  []byte
	pasting bool
}

// Bind makes a key at the terminal end the Bridge with Bound, in place of being sent.
func (k *Keyboard) Bind(key byte, command string, keep bool) {
	if k.bindings.byKey == nil {
		k.bindings.byKey = map[byte]binding{}
	}
	k.bindings.byKey[key] = binding{command, keep}
}

// ForgetBindings drops those that belong to the last connection.
func (k *Keyboard) ForgetBindings() {
	maps.DeleteFunc(k.bindings.byKey, func(_ byte, b binding) bool { return !b.keep })
}

// BoundCommand returns the command of the key that has ended the Bridge.
func (k *Keyboard) BoundCommand() string { return k.bindings.fired }

func (k *Keyboard) isBound(key byte) bool {
	_, found := k.bindings.byKey[key]
	return found && k.terminal.Interactive() && !k.editor.Quoting()
}

// note follows a byte that is passed on.
func (b *bindings) note(key byte) {
	b.typed.Append(nil, []byte{key})
	b.recent = append(b.recent[max(len(b.recent)+1-len(term.PasteStart), 0):], key)
	b.pasting = string(b.recent) == term.PasteStart || b.pasting && string(b.recent) != term.PasteEnd
}

// cutAtBound returns the input before the first bound key, and leaves the rest to be read again. If
// that key comes first, it ends the Bridge. waited is how long the read has waited for p.
func (k *Keyboard) cutAtBound(p []byte, waited time.Duration) []byte {
	b := &k.bindings
	if len(b.byKey) == 0 || !k.terminal.Interactive() {
		return p
	}
	if waited > 2*keyWait { // A terminal sends a sequence with no pause, so an earlier Esc was a key.
		b.typed = term.Stripper{}
	}
	b.pasting = b.pasting && waited < bracketTimeout
	for i, key := range p {
		switch {
		case !k.isBound(key) || b.typed.InSequence() || b.pasting:
			b.note(key)
		case i > 0:
			k.input.Unread(p[i:])
			return p[:i]
		default:
			k.input.Unread(p[1:])
			b.fired, k.stop = b.byKey[key].command, Bound
			if strings.HasPrefix(b.fired, "!") { // The program's output must not run into a half-typed line.
				k.editor.Leave()
				k.screen.Echo([]byte{'\r'}, false)
			}
			return nil
		}
	}
	return p
}

// trap returns the Telnet command that a typed key stands for, or 0.
func (k *Keyboard) trap(mode *client.Mode, b byte) negotiation.Command {
	if !k.terminal.Interactive() {
		return 0
	}
	return commandFor(mode, b)
}

func commandFor(mode *client.Mode, b byte) negotiation.Command {
	if !mode.Signals || b == 0 {
		return 0
	}
	is := func(f negotiation.KeyFunction) bool { return mode.Keys[f] == b }
	switch {
	case is(negotiation.KeyInterrupt):
		return negotiation.IP
	case is(negotiation.KeySuspend):
		return negotiation.SUSP
	case isPlainService(mode):
		return 0
	case is(negotiation.KeyAbort) && mode.Linemode:
		return negotiation.ABORT
	case is(negotiation.KeyAbort), is(negotiation.KeyBreak):
		return negotiation.BRK
	case is(negotiation.KeyAbortOutput):
		return negotiation.AO
	case is(negotiation.KeyAreYouThere):
		return negotiation.AYT
	case is(negotiation.KeyEndOfRecord):
		return negotiation.EOR
	case is(negotiation.KeySynch):
		return negotiation.DM
	case mode.Line:
		return 0 // the rest are the editor's
	case is(negotiation.KeyEOF) && mode.Linemode:
		return negotiation.EOF
	case is(negotiation.KeyErase) && !mode.Linemode:
		return negotiation.EC
	case is(negotiation.KeyKill) && !mode.Linemode:
		return negotiation.EL
	}
	return 0
}

// isPlainService reports whether the server would not understand a Telnet command. Ctrl-C and Ctrl-Z then act locally.
func isPlainService(mode *client.Mode) bool { return mode.Line && !mode.Telnet }

func (k *Keyboard) signal(c *session.Connection, mode *client.Mode, b byte) error {
	switch command := k.trap(mode, b); {
	case isPlainService(mode) && command == negotiation.SUSP:
		return k.suspend(c, mode, b)
	case isPlainService(mode):
		k.leaveLine(mode, b)
		k.stop = Interrupt
	case command == negotiation.DM:
		c.Synch()
	case command == negotiation.AO:
		c.Interrupt(command)
	case command == negotiation.IP, command == negotiation.BRK, command == negotiation.ABORT,
		command == negotiation.SUSP:
		k.leaveLine(mode, b)
		k.Reset()
		c.Interrupt(command)
	default:
		c.Negotiate(func(e *negotiation.Engine) { e.Send(command) })
	}
	return nil
}
