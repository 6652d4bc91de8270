package vt

import (
	"bytes"
	"cmp"
	"unicode/utf8"
)

// Respell finds keys that are spelt as escape sequences: by kitty's keyboard protocol, xterm's
// modifyOtherKeys or Windows Terminal's input mode. It replaces each with its usual byte if
// local accepts that byte, and drops the release of such a key. unfinished is set if p ends
// inside what may be one more; a lone Esc does not count.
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
