package keyboard

import (
	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
	"gotelnet/term"
)

// This file is for a terminal that a wrapper such as rlwrap has made. The wrapper edits a line only while the
// terminal driver would, so line mode and the prompt are then left to the driver, as in classic telnet.

// BeginPrompt prepares the terminal for a command. The function that it returns is called once that is read.
func (k *Keyboard) BeginPrompt() (end func()) {
	if !k.wrapped {
		return func() {}
	}
	k.terminal.SetLines(term.Lines{On: true, Echo: true})
	return k.Intercept(func() {}) // The driver drops the line at Ctrl-C, which is all that it is for.
}

// followModeForWrapper has the driver gather lines for as long as the connection is in line mode.
func (k *Keyboard) followModeForWrapper(mode *client.Mode) {
	if k.wrapped {
		k.terminal.SetLines(term.Lines{On: mode.Line, Echo: mode.Echo, Wake: k.EscapeKey().Byte()})
	}
}

// catchInterrupts turns the signal that the driver makes of the interrupt key back into that key, until the
// function that it returns is called.
func (k *Keyboard) catchInterrupts() (release func()) {
	if !k.wrapped {
		return func() {}
	}
	k.interrupted.Store(false)
	return k.Intercept(func() {
		k.interrupted.Store(true)
		k.input.Wake()
	})
}

// replayKey has a key that the driver has acted on read as input.
func (k *Keyboard) replayKey(function negotiation.KeyFunction) {
	if key := k.settings.Special(function); key != settings.NoKey {
		k.input.Unread([]byte{byte(key)})
	}
}
