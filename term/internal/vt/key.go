package vt

import (
	"bytes"
	"cmp"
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

// Respell finds keys that are spelt as escape sequences: by kitty's keyboard protocol, xterm's modifyOtherKeys or
// Windows Terminal's input mode. It replaces each with its usual byte if local accepts that byte, and drops the release
// of such a key. unfinished is set if p ends inside what may be one more; a lone Esc does not count.
func Respell(p []byte, local func(byte) bool) (out []byte, unfinished bool) {
	if bytes.IndexByte(p, esc) < 0 {
		return p, false
	}
	var s scanner
	for len(p) > 0 {
		_, seq, rest := s.next(p)
		if s.state == afterESC && len(rest) > 0 { // Keys such as Alt-] do not begin a string.
			s.state, rest = inText, p[len(p)-len(rest)-1:]
		}
		spelt := p[:len(p)-len(rest)]
		if key, released, ok := spelledKey(seq); ok && local(key) {
			spelt = spelt[:max(len(spelt)-len(seq)-1, 0)] // an Esc before it is a key too
			if !released {
				spelt = append(bytes.Clone(spelt), key)
			}
		}
		out, p = append(out, spelt...), rest
	}
	return out, s.state == inCSI && s.length < len(s.kept)
}

func spelledKey(seq sequence) (key byte, released, ok bool) {
	const shift, ctrl, locks, release, windowsAlt = 1, 4, 64 | 128, 3, 1 | 2
	c, ok := seq.control()
	code, modifiers := c.param(0), field(c.params, ';', 1)
	held := (max(number(modifiers), 1) - 1) &^ locks
	switch {
	case !ok || c.marker != 0:
		return 0, false, false
	case c.final == '_': // Windows Terminal sends the key, scan code, character and whether it is down.
		code = c.param(2)
		return byte(code), c.param(3) == 0, code > 0 && code < utf8.RuneSelf && c.param(4)&windowsAlt == 0
	case c.final == '~' && code == 27:
		code = c.param(2)
	case c.final != 'u':
		return 0, false, false
	case code >= utf8.RuneSelf: // another alphabet: the key's place on a US keyboard counts
		code = number(field(field(c.params, ';', 0), ':', 2))
	case held&shift != 0:
		code = cmp.Or(number(field(field(c.params, ';', 0), ':', 1)), code)
	}
	if code == 0 || code >= utf8.RuneSelf || held&^(shift|ctrl) != 0 {
		return 0, false, false
	}
	key, ok = byte(code), true
	if held&ctrl != 0 {
		key, ok = withCtrl(key)
	}
	return key, ok && number(field(modifiers, ':', 1)) == release, ok
}

// withCtrl returns the control character that a key gives with Ctrl.
func withCtrl(key byte) (control byte, ok bool) {
	switch {
	case key == ' ', key == '2':
		return 0, true
	case key >= '3' && key <= '7':
		return key - '3' + esc, true
	case key == '/', key == '-':
		return '_' & 0x1F, true
	case key >= '@' && key < del:
		return key & 0x1F, true
	}
	return 0, false
}
