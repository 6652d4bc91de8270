package term

import (
	"cmp"
	"math"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

const tabWidth = 8

// cell is one typed character, with any marks that combine with it.
type cell struct {
	text  string // what is sent
	shown string // what is echoed; empty for hidden input
}

// point is a place on the screen, counted from the row where the typed text
// begins. A column equal to the width is the terminal's "about to wrap" state.
type point struct{ row, column int }

// layout places cells on a screen.
type layout struct {
	start         point
	width, height int
}

// runeWidth returns the columns that a terminal gives r.
func runeWidth(r rune) int {
	switch {
	case r < utf8.RuneSelf && isControl(byte(r)):
		return 0
	case r < 0x300:
		return 1
	case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// advance returns where the cursor stands once text is written at p.
func (l layout) advance(p point, text string) point {
	for _, r := range text {
		switch r {
		case '\r':
			p.column = 0
		case '\b':
			p.column = max(min(p.column, l.width-1)-1, 0)
		case '\t':
			p.column = max(min(p.column+tabWidth-p.column%tabWidth, l.width-1), p.column)
		default:
			p = l.wrap(p, r)
			p.column += runeWidth(r)
		}
	}
	return p
}

// wrap returns where r lands when it is written at p.
func (l layout) wrap(p point, r rune) point {
	if p.column+runeWidth(r) > l.width {
		return point{p.row + 1, 0}
	}
	return p
}

// end returns where the cursor stands once cells are written.
func (l layout) end(cells []cell) point {
	p := l.start
	for _, c := range cells {
		p = l.advance(p, c.shown)
	}
	return p
}

// position returns where a cursor in front of cells[i] stands.
func (l layout) position(cells []cell, i int) point {
	p := l.end(cells[:i])
	if i < len(cells) && cells[i].shown != "" {
		r, _ := utf8.DecodeRuneInString(cells[i].shown)
		p = l.wrap(p, r)
	}
	return p
}

// layout works out, from the unfinished line of output, where typed text begins.
func (s *Screen) layout() layout {
	_, height := s.t.Size()
	l := layout{width: s.t.width(), height: cmp.Or(height, math.MaxInt32)}
	l.start.column = l.advance(point{}, string(new(Stripper).Append(nil, s.tail))).column
	return l
}

// tailInterrupted reports whether the output stopped inside a sequence, a
// character or a CR LF, where anything written next would spoil it.
func (s *Screen) tailInterrupted() bool {
	var strip Stripper
	text := strip.Append(nil, s.tail)
	start := max(len(text)-1, 0)
	for start > 0 && !utf8.RuneStart(text[start]) {
		start--
	}
	return strip.scanner.state != inText || len(text) > 0 && (text[start] == '\r' || !utf8.FullRune(text[start:]))
}

// tailText returns the printable part of the unfinished line of output.
func (s *Screen) tailText() string {
	var text []byte
	for _, b := range new(Stripper).Append(nil, s.tail) {
		if b == '\r' {
			text = text[:0]
		} else if !isControl(b) {
			text = append(text, b)
		}
	}
	return string(text)
}
