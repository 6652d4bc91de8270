package vt

import (
	"strings"
	"unicode/utf8"
)

const (
	bell = 0x07
	esc  = 0x1B
	del  = 0x7F
)

// Action is what an editing key does.
type Action uint8

// The values of Action.
const (
	ActNone Action = iota
	ActLeft
	ActRight
	ActHome
	ActEnd
	ActWordLeft
	ActWordRight
	ActOlder
	ActNewer
	ActErase
	ActDelete
	ActEraseWord
	ActDeleteWord
	ActKillBefore
	ActKillAfter
	ActYank
	ActTranspose
	ActClear
)

// ActionOf gives the Emacs keys, and the sequences of VT100, xterm, rxvt and Linux.
func ActionOf(key string) Action {
	switch key {
	case "\x02", "\x1b[D", "\x1bOD":
		return ActLeft
	case "\x06", "\x1b[C", "\x1bOC":
		return ActRight
	case "\x01", "\x1b[H", "\x1bOH", "\x1b[1~", "\x1b[7~":
		return ActHome
	case "\x05", "\x1b[F", "\x1bOF", "\x1b[4~", "\x1b[8~":
		return ActEnd
	case "\x1bb", "\x1b[1;5D", "\x1b[1;3D":
		return ActWordLeft
	case "\x1bf", "\x1b[1;5C", "\x1b[1;3C":
		return ActWordRight
	case "\x10", "\x1b[A", "\x1bOA":
		return ActOlder
	case "\x0e", "\x1b[B", "\x1bOB":
		return ActNewer
	case "\x08", "\x7f":
		return ActErase
	case "\x04", "\x1b[3~":
		return ActDelete
	case "\x1b\x7f":
		return ActEraseWord
	case "\x1bd":
		return ActDeleteWord
	case "\x0b":
		return ActKillAfter
	case "\x19":
		return ActYank
	case "\x14":
		return ActTranspose
	case "\x0c":
		return ActClear
	}
	return ActNone
}

// MaxKeyLength bounds an escape sequence, so that a broken one cannot swallow keys.
const MaxKeyLength = 16

// KeyLength returns the length of the key that begins p, or 0 if more bytes
// are needed to tell. A byte that is not UTF-8 is a key by itself.
func KeyLength(p []byte, sequences bool) int {
	switch {
	case !utf8.FullRune(p):
		return 0
	case p[0] != esc || !sequences:
		_, size := utf8.DecodeRune(p)
		return size
	case len(p) == 1:
		return 0
	case strings.IndexByte("bfd\x7f", p[1]) >= 0:
		return 2
	case p[1] != '[' && p[1] != 'O':
		return 1
	}
	for i := 2; i < len(p); i++ {
		switch b := p[i]; {
		case b < ' ' || b > '~' || i == MaxKeyLength:
			return i
		case b >= '@':
			return i + 1
		}
	}
	return 0
}

// IsControl reports whether b is an ASCII control character.
func IsControl(b byte) bool { return b < ' ' || b == del }

// Caret returns a character as people write it: ^C for a control character.
func Caret(b byte) string {
	if IsControl(b) {
		return string([]byte{'^', b ^ 0x40})
	}
	return string([]byte{b})
}
