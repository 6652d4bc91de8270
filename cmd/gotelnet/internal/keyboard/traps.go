package keyboard

import (
	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/negotiation"
)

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

// isPlainService reports whether the server would not understand a Telnet command. Ctrl-C and
// Ctrl-Z then act locally.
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
