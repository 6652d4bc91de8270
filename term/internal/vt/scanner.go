// Package vt reads what passes to and from a terminal: escape sequences, the modes that they
// switch, keys, and the text that is left on a screen. It does no I/O.
package vt

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

type scanState uint8

const (
	inText scanState = iota
	afterESC
	inIntermediates
	inCSI
	inString
)

// scanner is the one reader of the escape sequences of ECMA-48. It cuts a
// stream into text and sequences, however it is split. The zero value is ready.
type scanner struct {
	state  scanState
	length int
	kept   [128]byte // a sequence that is longer is cut short
}

// sequence is what follows ESC, without a string's terminator.
type sequence []byte

// next returns either some text, with its control characters, or a whole
// sequence, which is valid until the next call. It may use up p and find neither.
func (s *scanner) next(p []byte) (text []byte, seq sequence, rest []byte) {
	const cancel, substitute = 0x18, 0x1A
	for i, b := range p {
		switch {
		case b == esc && s.state == inString:
			seq, s.state, s.length = s.kept[:s.length], afterESC, 0
			return nil, seq, p[i+1:]
		case b == esc:
			s.state, s.length = afterESC, 0
		case s.state == inText, b == '\n', b >= utf8.RuneSelf && s.state != inString:
			// Ending a sequence at LF keeps a broken one from swallowing a log.
			// Only a string may hold more than ASCII, and half a character must not end any other.
			s.state, text = inText, p[i:]
			if n := bytes.IndexByte(text, esc); n >= 0 {
				return text[:n], nil, text[n:]
			}
			return text, nil, nil
		case b == cancel, b == substitute:
			s.state = inText
		case b == bell && s.state == inString:
			s.state = inText
			return nil, s.kept[:s.length], p[i+1:]
		case IsControl(b): // padding, as a rule
		default:
			s.length += copy(s.kept[s.length:], p[i:i+1])
			s.state = s.after(b)
			if s.state == inText {
				return nil, s.kept[:s.length], p[i+1:]
			}
		}
	}
	return nil, nil, nil
}

// after returns the state once b has been added to the sequence.
func (s *scanner) after(b byte) scanState {
	const paletteEntry = len("]Pnrrggbb")
	switch state := s.state; {
	// The Linux console's palette commands have no terminator.
	case state == inString && s.kept[0] == ']' && (s.kept[1] == 'R' || s.kept[1] == 'P' && s.length == paletteEntry):
		return inText
	case state == inString, state == inCSI && b < '@':
		return state
	case state != inCSI && b < '0':
		return inIntermediates
	case state == afterESC && b == '[':
		return inCSI
	case state == afterESC && strings.IndexByte("]PX^_k", b) >= 0: // ESC k is screen's and tmux's title.
		return inString
	}
	return inText
}

// control is a control sequence: CSI, a private marker, parameters, and the bytes that name it.
type control struct {
	marker       byte
	params       []byte
	intermediate byte
	final        byte
}

func (seq sequence) control() (c control, ok bool) {
	if len(seq) < 2 || seq[0] != '[' {
		return c, false
	}
	c.params, c.final = seq[1:len(seq)-1], seq[len(seq)-1]
	if len(c.params) > 0 && c.params[0] >= '<' {
		c.marker, c.params = c.params[0], c.params[1:]
	}
	if last := len(c.params) - 1; last >= 0 && c.params[last] < '0' {
		c.intermediate, c.params = c.params[last], c.params[:last]
	}
	return c, true
}

// param returns parameter i, or 0 if it is absent.
func (c control) param(i int) int { return number(field(c.params, ';', i)) }

func field(p []byte, separator byte, i int) (found []byte) {
	for ; i >= 0; i-- {
		found, p, _ = bytes.Cut(p, []byte{separator})
	}
	return found
}

// number reads the digits that begin p, up to a bound.
func number(p []byte) (n int) {
	for _, b := range p {
		if b < '0' || b > '9' {
			break
		}
		n = min(n*10+int(b-'0'), 1<<24)
	}
	return n
}

// Stripper removes escape sequences from a stream, however it is split. Single
// control characters stay. The zero value is ready.
type Stripper struct{ scanner scanner }

// Append appends to dst what remains of p.
func (s *Stripper) Append(dst, p []byte) []byte {
	for len(p) > 0 {
		var text []byte
		text, _, p = s.scanner.next(p)
		dst = append(dst, text...)
	}
	return dst
}

// InSequence reports whether the stream so far ends inside an escape sequence.
func (s *Stripper) InSequence() bool { return s.scanner.state != inText }
