// Package lineedit holds a line that is being edited, and works out how to draw it. It does no I/O.
package lineedit

import (
	"bytes"
	"cmp"
	"fmt"
	"gotelnet/term/internal/vt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"
)

// maxTail bounds what is remembered of an unfinished line of output.
const maxTail = 4 << 10

// View keeps the screen showing the line being edited, after the server's output.
// Its methods return the bytes to write. It is not safe for concurrent use.
type View struct {
	Size func() (width, height int) // It returns the window's size. The width is at least 2; a height of 0 is unknown.
	// Plain forbids escape sequences. Output then simply follows the typed text.
	Plain        bool
	tail         []byte // the output since the last LF
	wanted       []Cell
	wantedCursor int
	// prompt is the server's unfinished line at the time of typing. It is
	// repeated in front of the text when output has pushed the original away.
	prompt   string
	shown    []Cell // on the screen, a repeated prompt included
	cursor   int    // into shown
	windowed bool   // It is set while the screen shows only a part of a line that is taller than it.
}

// Hide takes the typed text off the screen, to make way for output.
func (v *View) Hide() []byte {
	if v.Plain || len(v.shown) == 0 {
		return nil
	}
	return v.change(nil, 0)
}

// Reveal puts the typed text back after output.
func (v *View) Reveal() []byte {
	if v.Plain || len(v.wanted) == 0 || v.tailInterrupted() {
		return nil
	}
	return v.update()
}

// update makes the screen show what is wanted.
func (v *View) update() []byte {
	cells, cursor := v.wanted, v.wantedCursor
	repeated := len(v.shown) > 0 && v.shown[0].text == ""
	if repeated || !v.Plain && v.prompt != "" && len(cells) > 0 && v.tailText() == "" {
		cells, cursor = append([]Cell{{shown: v.prompt}}, cells...), cursor+1
	}
	return v.change(cells, cursor)
}

// Release leaves the typed text on the screen as ordinary output.
func (v *View) Release() []byte {
	out := v.change(slices.Clone(v.shown), len(v.shown))
	v.Track(appendShown(nil, v.shown))
	v.shown, v.cursor, v.wanted, v.wantedCursor = v.shown[:0], 0, nil, 0
	v.windowed = false
	return out
}

// change redraws as little as it can: typing and erasing at the end of the
// line look just as they do from a terminal driver.
func (v *View) change(cells []Cell, cursor int) (out []byte) {
	same := 0
	for same < len(cells) && same < len(v.shown) && cells[same] == v.shown[same] {
		same++
	}
	atEnds := v.cursor == len(v.shown) && cursor == len(cells)
	if atEnds && same == len(v.shown) && (!v.windowed || same == len(cells)) {
		out = appendShown(nil, cells[same:])
	} else {
		l := v.layout()
		from, to := l.position(v.shown, v.cursor), l.end(cells[:same])
		erasing := atEnds && from.row == to.row && from.column < l.width
		if !v.Plain && (v.windowed || !erasing && max(l.end(v.shown).row, l.end(cells).row) >= l.height) {
			out = v.repaint(l, cells, cursor)
		} else if v.Plain || erasing {
			columns := (from.row-to.row)*l.width + from.column - to.column
			out = appendShown([]byte(strings.Repeat("\b \b", max(columns, 0))), cells[same:])
		} else {
			out = v.redraw(l, cells, cursor, same)
		}
	}
	v.shown, v.cursor = append(v.shown[:same], cells[same:]...), cursor
	return out
}

func (v *View) redraw(l layout, cells []Cell, cursor, same int) (out []byte) {
	at, target := l.position(v.shown, v.cursor), l.position(cells, cursor)
	// No movement reaches the "about to wrap" state; only writing does.
	if same < len(cells) || same < len(v.shown) || target.column >= l.width {
		for same > 0 && l.end(cells[:same]).column >= l.width {
			same--
		}
		if from := l.end(cells[:same]); from.column < l.width {
			out = l.appendMove(out, at, from)
		} else if from != at {
			out = l.appendMove(out, at, point{from.row + 1, 0})
		}
		out, at = appendShown(append(out, "\x1b[J"...), cells[same:]), l.end(cells)
	}
	if cursor == len(cells) && target.column >= l.width {
		return out
	}
	return l.appendMove(out, at, target)
}

// repaint fills the screen with the rows around the cursor, because no move reaches a row that has scrolled away.
func (v *View) repaint(l layout, cells []Cell, cursor int) []byte {
	target := l.position(cells, cursor)
	top := max(target.row-l.height+1, 0)
	v.windowed = l.end(cells).row >= l.height
	out := []byte("\x1b[H\x1b[J")
	at := l.start
	if top == 0 {
		tail := []rune(v.tailText())
		for l.advance(point{}, string(tail)).row > 0 {
			tail = tail[min(l.width, len(tail)):]
		}
		out = append(out, string(tail)...)
	}
	for _, c := range cells {
		next := l.advance(at, c.shown)
		if next.row >= top+l.height {
			break
		}
		at = next
		if at.row >= top {
			out = append(out, c.shown...)
		}
	}
	if at == target {
		return out
	}
	return fmt.Appendf(out, "\x1b[%d;%dH", target.row-top+1, target.column+1)
}

// appendMove moves by differences where it can, which stays right even when a
// sequence from the server has made the starting column a wrong guess.
func (l layout) appendMove(out []byte, from, to point) []byte {
	if from.column >= l.width && from != to {
		out, from.column = append(out, '\r'), 0
	}
	step := func(n int, back, forth byte) {
		if n < 0 {
			out = fmt.Appendf(out, "\x1b[%d%c", -n, back)
		} else if n > 0 {
			out = fmt.Appendf(out, "\x1b[%d%c", n, forth)
		}
	}
	step(to.row-from.row, 'A', 'B')
	step(to.column-from.column, 'D', 'C')
	return out
}

func appendShown(out []byte, cells []Cell) []byte {
	for _, c := range cells {
		out = append(out, c.shown...)
	}
	return out
}

// Show draws the text of b.
func (v *View) Show(b *Buffer) []byte {
	v.wanted, v.wantedCursor = b.cells, b.cursor
	return v.update()
}

// NotePrompt takes the unfinished line of output as the prompt for b's text.
// A line that is partly typed keeps its prompt if output has since pushed that away.
func (v *View) NotePrompt(b *Buffer) {
	if prompt := v.tailText(); prompt != "" || b.Len() == 0 {
		v.prompt = prompt
	}
}

// ForgetPrompt undoes NotePrompt.
func (v *View) ForgetPrompt() { v.prompt = "" }

// Track tells the View of output that has been written to the screen.
func (v *View) Track(p []byte) {
	if i := bytes.LastIndexByte(p, '\n'); i >= 0 {
		v.tail, p = v.tail[:0], p[i+1:]
	}
	if len(v.tail)+len(p) > maxTail {
		v.tail, p = v.tail[:0], p[max(len(p)-maxTail, 0):]
	}
	v.tail = append(v.tail, p...)
}

// AtLineStart tells the View that the cursor has gone to the start of an empty line.
func (v *View) AtLineStart() { v.tail = v.tail[:0] }

// TabStop returns the spaces from the cursor to the next tab stop.
func (v *View) TabStop() []byte {
	column := v.layout().position(v.shown, v.cursor).column
	return bytes.Repeat([]byte{' '}, vt.TabWidth-column%vt.TabWidth)
}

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
