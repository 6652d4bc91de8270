package keyboard

import (
	"bytes"
	"errors"

	"gotelnet/term"
)

// Unread uses up the piped data that is waiting, and returns how much there was. Line ends alone
// count as nothing. more is set if it gave up counting.
func (k *Keyboard) Unread() (n int, more bool) {
	const enough = 16 << 20
	var data tally
	for !k.terminal.Interactive() && k.input.Ready(0) && data.bytes < enough {
		p, err := k.input.Read()
		if err != nil && !errors.Is(err, term.ErrWoken) {
			break
		}
		before, _, stop := k.cutAtCancel(AllowEscape, p)
		if data.add(before); stop == Escape {
			break // Commands follow.
		}
	}
	return data.lost(), data.lost() >= enough
}

// tally counts input that is not sent.
type tally struct {
	bytes   int
	hasText bool
}

func (t *tally) add(p []byte) {
	t.bytes += len(p)
	t.hasText = t.hasText || len(bytes.Trim(p, "\r\n")) > 0
}

// lost is 0 for input that was only line ends.
func (t tally) lost() int {
	if !t.hasText {
		return 0
	}
	return t.bytes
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
	n := k.dropped.lost()
	k.dropped = tally{}
	return n
}
