package keyboard

import (
	"bytes"
	"errors"
	"fmt"
	"os"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
	"gotelnet/term"
)

// send passes plain input on. It leaves bytes unused only with an error, or
// after an EOF key.
func (k *Keyboard) send(c *session.Connection, mode *client.Mode, p []byte) (unused int, err error) {
	last := p[len(p)-1]
	k.midLine = last != '\r' && last != '\n'
	switch {
	case !k.terminal.Interactive():
		if settings.LocalEcho.In(k.settings) == client.On {
			_, _ = k.print.Answers().Write(p) // the server's data meets any failure too
		}
		p = k.mapBackspace(p)
		k.onPiped(p)
		_, err = c.Write(p)
		return 0, err
	case mode.Line:
		return k.edit(c, mode, p)
	}
	if err := k.typeKeys(c, k.editor.Take()); err != nil {
		return 0, err
	}
	if mode.LineFlags&negotiation.LineSoftTab != 0 {
		if i := bytes.IndexByte(p, '\t'); i == 0 {
			unused, p = len(p)-1, k.screen.TabStop()
		} else if i > 0 {
			unused, p = len(p)-i, p[:i]
		}
	}
	if mode.Echo {
		k.screen.Echo(p, mode.LineFlags&negotiation.LineLitEcho != 0)
	}
	return unused, k.typeKeys(c, k.mapBackspace(p))
}

// mapBackspace changes p in place.
func (k *Keyboard) mapBackspace(p []byte) []byte {
	if to := settings.Backspace.In(k.settings); to != settings.NoKey {
		for i, b := range p {
			if b == '\b' || b == 0x7F {
				p[i] = byte(to)
			}
		}
	}
	return p
}

func (k *Keyboard) typeKeys(c *session.Connection, keys []byte) error {
	if len(keys) == 0 {
		return nil
	}
	err, told := c.Type(keys), k.dropping
	k.dropping = errors.Is(err, client.ErrBacklog)
	if !k.dropping {
		return err
	}
	if !told {
		k.failures.Add(fmt.Errorf("%w; dropping further input until it does", err))
	}
	return nil
}

func (k *Keyboard) edit(c *session.Connection, mode *client.Mode, p []byte) (unused int, err error) {
	ready, rest, eof := k.editor.Feed(p, k.editMode(mode))
	err = k.typeKeys(c, ready)
	switch {
	case err != nil || !eof:
	case !mode.Telnet:
		k.stop = InputEnded
	case mode.Linemode && mode.Signals:
		c.Negotiate(func(e *negotiation.Engine) { e.Send(negotiation.EOF) })
	default:
		err = k.typeKeys(c, []byte{mode.Keys[negotiation.KeyEOF]})
	}
	return len(rest), err
}

// followMode shows a half-typed line again, or sends it if line mode is over.
func (k *Keyboard) followMode(c *session.Connection) error {
	mode := c.Mode()
	k.followModeForWrapper(&mode)
	switch {
	case !k.terminal.Interactive() || c.Ended():
		return nil
	case mode.Line:
		_, err := k.edit(c, &mode, nil)
		return err
	}
	return k.typeKeys(c, k.editor.Take())
}

func (k *Keyboard) editMode(mode *client.Mode) term.EditMode {
	keys := &mode.Keys
	m := term.EditMode{
		Keys: term.Keys{
			EOF: keys[negotiation.KeyEOF], Erase: keys[negotiation.KeyErase], Kill: keys[negotiation.KeyKill],
			WordErase: keys[negotiation.KeyWordErase], Reprint: keys[negotiation.KeyReprint],
			LiteralNext: keys[negotiation.KeyLiteralNext], EOL: keys[negotiation.KeyForward1],
			EOL2: keys[negotiation.KeyForward2],
		},
		Plain: !settings.Edit.In(k.settings) || os.Getenv("TERM") == "dumb",
		Echo:  mode.Echo, Secret: mode.Hidden,
		SoftTab:     mode.LineFlags&negotiation.LineSoftTab != 0,
		LiteralEcho: mode.LineFlags&negotiation.LineLitEcho != 0,
	}
	if k.wrapped { // The driver has edited and echoed the line.
		m.Plain, m.Echo = true, false
	}
	if mode.Linemode {
		forward := mode.Forward
		m.Forwards = forward.Has
	} else {
		m.EchoKey = settings.EchoKey.In(k.settings).Byte()
	}
	return m
}
