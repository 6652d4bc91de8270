package vt

import (
	"bytes"
	"fmt"
	"unicode/utf8"
)

// BBS rewrites output so that a modern terminal shows it as a bulletin board expects. Lines wrap
// at a fixed width even in a wider window, and clearing the screen moves the cursor home.
// The zero value is ready.
type BBS struct {
	scanner       scanner
	partial       []byte // the start of a character
	column, saved int    // A column equal to the width is a pending wrap.
	noWrap        bool
	out           []byte
}

// Apply returns p rewritten, valid until the next call. lfReturns says whether the terminal gets
// a CR with each LF. An empty p releases an unfinished character.
func (b *BBS) Apply(p []byte, width int, lfReturns bool) []byte {
	b.out = b.out[:0]
	if len(p) == 0 {
		b.out, b.partial = append(b.out, b.partial...), nil
	} else if len(b.partial) > 0 {
		p, b.partial = append(b.partial, p...), nil
	}
	for len(p) > 0 {
		text, seq, rest := b.scanner.next(p)
		b.out = append(b.out, p[:len(p)-len(rest)-len(text)]...)
		if seq != nil {
			b.obey(seq, width)
		}
		for len(text) > 0 {
			if len(rest) == 0 && !utf8.FullRune(text) {
				b.partial = bytes.Clone(text)
				break
			}
			text = text[b.print(text, width, lfReturns):]
		}
		p = rest
	}
	return b.out
}

// print passes on the start of text, and returns how many bytes that was.
func (b *BBS) print(text []byte, width int, lfReturns bool) int {
	n := 0
	for n < len(text) && n < width-b.column && text[n] >= ' ' && text[n] < del {
		n++
	}
	if n > 0 {
		b.out, b.column = append(b.out, text[:n]...), b.column+n
		return n
	}
	r, size := utf8.DecodeRune(text)
	columns := RuneWidth(r)
	switch {
	case columns == 0 || b.column+columns <= width:
	case b.noWrap:
		b.moveTo(width, width)
	default:
		b.out, b.column = append(b.out, "\r\n"...), 0
	}
	b.out, b.column = append(b.out, text[:size]...), b.column+columns
	switch {
	case r == '\r', r == '\n' && lfReturns:
		b.column = 0
	case r == '\b':
		b.column = max(b.column-1, 0)
	case r == '\t':
		b.moveTo(b.column+TabWidth-b.column%TabWidth, width)
	}
	return size
}

// moveTo records where the cursor has gone, and pulls it back if that is past the margin.
func (b *BBS) moveTo(column, width int) {
	b.column = max(column, 0)
	if column >= width {
		b.out, b.column = fmt.Appendf(b.out, "\x1b[%dG", width), width-1
	}
}

func (b *BBS) obey(seq sequence, width int) {
	c, isControl := seq.control()
	n := max(c.param(0), 1)
	switch name := string(seq); {
	case name == "7", name == "[s":
		b.saved = b.column
	case name == "8", name == "[u":
		b.column = b.saved
	case name == "c", name == "E":
		b.column = 0
	case name == "[?7l", name == "[?7h":
		b.noWrap = c.final == 'l'
	case !isControl || c.marker != 0:
	case c.final == 'J' && c.param(0) == 2:
		b.out, b.column = append(b.out, "\x1b[H"...), 0
	case c.final == 'A', c.final == 'B':
		b.moveTo(b.column, width)
	case c.final == 'C':
		b.moveTo(b.column+n, width)
	case c.final == 'D':
		b.moveTo(b.column-n, width)
	case c.final == 'G':
		b.moveTo(n-1, width)
	case c.final == 'H', c.final == 'f':
		b.moveTo(c.param(1)-1, width)
	case c.final == 'E', c.final == 'F', c.final == 'r':
		b.column = 0
	}
}
