package keyboard

import (
	"bytes"
	"errors"

	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
	"gotelnet/term"
)

// read returns input. A server can make the terminal send keys as escape sequences. Those that
// local accepts, such as the escape key, are turned back into single bytes.
func (k *Keyboard) read(local func(byte) bool) ([]byte, error) {
	p, err := k.input.Read()
	if err != nil || !k.terminal.Interactive() {
		return p, err
	}
	for {
		keys, unfinished := term.Respell(p, local)
		if !unfinished || !k.input.Ready(keyWait) {
			return keys, nil
		}
		p = bytes.Clone(p)
		more, err := k.input.Read()
		if err != nil {
			k.input.Unread(p) // The next read returns it.
			if errors.Is(err, term.ErrWoken) {
				return nil, err
			}
			return k.input.Read()
		}
		p = append(p, more...)
	}
}

func (k *Keyboard) isInterrupt(b byte) bool {
	return settings.Key(b) == k.settings.Special(negotiation.KeyInterrupt) && k.terminal.Interactive()
}
