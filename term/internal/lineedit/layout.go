// Package lineedit holds a line that is being edited, and works out how to draw it. It does no
// I/O.
package lineedit

import (
	"cmp"
	"math"
	"unicode/utf8"

	"gotelnet/term/internal/vt"
)

// Cell is one typed character, with any marks that combine with it.
type Cell struct {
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

// advance returns where the cursor stands once text is written at p.
func (l layout) advance(p point, text string) point {
	for _, r := range text {
		switch r {
		case '\r':
			p.column = 0
		case '\b':
			p.column = max(min(p.column, l.width-1)-1, 0)
		case '\t':
			p.column = max(min(p.column+vt.TabWidth-p.column%vt.TabWidth, l.width-1), p.column)
		default:
			p = l.wrap(p, r)
			p.column += vt.RuneWidth(r)
		}
	}
	return p
}

// wrap returns where r lands when it is written at p.
func (l layout) wrap(p point, r rune) point {
	if p.column+vt.RuneWidth(r) > l.width {
		return point{p.row + 1, 0}
	}
	return p
}

// end returns where the cursor stands once cells are written.
func (l layout) end(cells []Cell) point {
	p := l.start
	for _, c := range cells {
		p = l.advance(p, c.shown)
	}
	return p
}

// position returns where a cursor in front of cells[i] stands.
func (l layout) position(cells []Cell, i int) point {
	p := l.end(cells[:i])
	if i < len(cells) && cells[i].shown != "" {
		r, _ := utf8.DecodeRuneInString(cells[i].shown)
		p = l.wrap(p, r)
	}
	return p
}

// layout works out, from the unfinished line of output, where typed text begins.
func (v *View) layout() layout {
	width, height := v.Size()
	l := layout{width: width, height: cmp.Or(height, math.MaxInt32)}
	l.start.column = l.advance(point{}, string(new(vt.Stripper).Append(nil, v.tail))).column
	return l
}

// tailInterrupted reports whether the output stopped inside a sequence, a
// character or a CR LF, where anything written next would spoil it.
func (v *View) tailInterrupted() bool {
	var strip vt.Stripper
	text := strip.Append(nil, v.tail)
	start := max(len(text)-1, 0)
	for start > 0 && !utf8.RuneStart(text[start]) {
		start--
	}
	return strip.InSequence() || len(text) > 0 && (text[start] == '\r' || !utf8.FullRune(text[start:]))
}

// tailText returns the printable part of the unfinished line of output.
func (v *View) tailText() string {
	var text []byte
	for _, b := range new(vt.Stripper).Append(nil, v.tail) {
		if b == '\r' {
			text = text[:0]
		} else if !vt.IsControl(b) {
			text = append(text, b)
		}
	}
	return string(text)
}
