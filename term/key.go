package term

import (
	"strings"
	"unicode/utf8"
)

const (
	ctrlC = 'C' & 0x1F
	ctrlD = 'D' & 0x1F
	ctrlG = 'G' & 0x1F
	ctrlR = 'R' & 0x1F
	ctrlS = 'S' & 0x1F
	ctrlU = 'U' & 0x1F
	ctrlW = 'W' & 0x1F
	ctrlZ = 'Z' & 0x1F
	esc   = 0x1B
	del   = 0x7F
)

// action is what an editing key does.
type action uint8

const (
	actNone action = iota
	actLeft
	actRight
	actHome
	actEnd
	actWordLeft
	actWordRight
	actOlder
	actNewer
	actErase
	actDelete
	actEraseWord
	actDeleteWord
	actKillBefore
	actKillAfter
	actYank
	actTranspose
	actClear
)

// actionOf gives the Emacs keys, and the sequences of VT100, xterm, rxvt and Linux.
func actionOf(key string) action {
	switch key {
	case "\x02", "\x1b[D", "\x1bOD":
		return actLeft
	case "\x06", "\x1b[C", "\x1bOC":
		return actRight
	case "\x01", "\x1b[H", "\x1bOH", "\x1b[1~", "\x1b[7~":
		return actHome
	case "\x05", "\x1b[F", "\x1bOF", "\x1b[4~", "\x1b[8~":
		return actEnd
	case "\x1bb", "\x1b[1;5D", "\x1b[1;3D":
		return actWordLeft
	case "\x1bf", "\x1b[1;5C", "\x1b[1;3C":
		return actWordRight
	case "\x10", "\x1b[A", "\x1bOA":
		return actOlder
	case "\x0e", "\x1b[B", "\x1bOB":
		return actNewer
	case "\x08", "\x7f":
		return actErase
	case "\x04", "\x1b[3~":
		return actDelete
	case "\x1b\x7f":
		return actEraseWord
	case "\x1bd":
		return actDeleteWord
	case "\x0b":
		return actKillAfter
	case "\x19":
		return actYank
	case "\x14":
		return actTranspose
	case "\x0c":
		return actClear
	}
	return actNone
}

// maxSequence bounds an escape sequence, so that a broken one cannot swallow keys.
const maxSequence = 16

// keyLength returns the length of the key that begins p, or 0 if more bytes
// are needed to tell. A byte that is not UTF-8 is a key by itself.
func keyLength(p []byte, sequences bool) int {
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
		case b < ' ' || b > '~' || i == maxSequence:
			return i
		case b >= '@':
			return i + 1
		}
	}
	return 0
}

func isControl(b byte) bool { return b < ' ' || b == del }

// Caret returns a character as people write it: ^C for a control character.
func Caret(b byte) string {
	if isControl(b) {
		return string([]byte{'^', b ^ 0x40})
	}
	return string([]byte{b})
}
