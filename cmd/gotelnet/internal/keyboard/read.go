package keyboard

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"sync"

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
			return k.fitCursorReports(keys), nil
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

// cursorReport finds the terminal's answer to a question for the cursor's position, and its row.
var cursorReport = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\x1b\[(\d+)(;\d+R)`) })

// fitCursorReports keeps the rows that the terminal reports within the size that the server has been told. A
// BBS measures the screen by moving the cursor as far down as it goes.
func (k *Keyboard) fitCursorReports(keys []byte) []byte {
	height := settings.Size.In(k.settings)[1]
	if height == 0 || !settings.ANSIBBS.In(k.settings) || bytes.IndexByte(keys, 'R') < 0 {
		return keys
	}
	return cursorReport().ReplaceAllFunc(keys, func(report []byte) []byte {
		parts := cursorReport().FindSubmatch(report)
		if row, err := strconv.Atoi(string(parts[1])); err == nil && row <= height {
			return report
		}
		return fmt.Appendf(nil, "\x1b[%d%s", height, parts[2])
	})
}
