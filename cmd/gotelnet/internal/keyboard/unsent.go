package keyboard

import (
	"errors"

	"gotelnet/term"
)

// Unread uses up the piped data that is waiting, and returns how much there was.
// more is set if it gave up counting.
func (k *Keyboard) Unread() (n int, more bool) {
	const enough = 16 << 20
	for !k.terminal.Interactive() && k.input.Ready(0) && n < enough {
		p, err := k.input.Read()
		if err != nil && !errors.Is(err, term.ErrWoken) {
			break
		}
		data, _, stop := k.cutAtCancel(AllowEscape, p)
		n += len(data)
		if stop == Escape {
			break // commands follow
		}
	}
	return n, n >= enough
}

// AtEnd reports whether piped input has reached its end.
func (k *Keyboard) AtEnd() bool {
	for !k.terminal.Interactive() && k.input.Ready(0) {
		p, err := k.input.Read()
		if !errors.Is(err, term.ErrWoken) {
			k.input.Unread(p)
			return err != nil
		}
	}
	return false
}

// Dropped returns how many bytes DropKeys has discarded since the last call.
func (k *Keyboard) Dropped() int {
	n := k.dropped
	k.dropped = 0
	return n
}
