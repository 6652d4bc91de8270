package keyboard

import (
	"bytes"
	"errors"

	"gotelnet/term"
)

// Unread uses up the piped data that is waiting, and returns how much there was.
func (k *Keyboard) Unread() (data Tally) {
	for k.input.Ready(0) && data.Bytes < maxCounted {
		p, err := k.input.Read()
		if err != nil && !errors.Is(err, term.ErrWoken) {
			break
		}
		before, _, stop := k.cutAtCancel(AllowEscape, p)
		if data.add(before); stop == Escape {
			break // Commands follow.
		}
	}
	data.More = data.Lost() >= maxCounted
	return data
}

// Tally counts input that is not sent.
type Tally struct {
	Bytes   int
	HasText bool // Some of it is more than line ends.
	More    bool // Counting was given up.
}

func (t *Tally) add(p []byte) {
	t.Bytes += len(p)
	t.HasText = t.HasText || len(bytes.Trim(p, "\r\n")) > 0
}

// Lost is 0 for input that was only line ends.
func (t Tally) Lost() int {
	if !t.HasText {
		return 0
	}
	return t.Bytes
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
	n := k.dropped.Lost()
	k.dropped = Tally{}
	return n
}
