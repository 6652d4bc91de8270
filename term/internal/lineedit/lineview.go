package lineedit

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"gotelnet/term/internal/vt"
)

// maxTail bounds what is remembered of an unfinished line of output.
const maxTail = 4 << 10

// View keeps the screen showing the line being edited, after the server's output.
// Its methods return the bytes to write. It is not safe for concurrent use.
type View struct {
	// Size returns the window's size. The width is at least 2; a height of 0 is unknown.
	Size func() (width, height int)
	// Plain forbids escape sequences. Output then simply follows the typed text.
	Plain bool

	tail []byte // the output since the last LF

	wanted       []Cell
	wantedCursor int
	// prompt is the server's unfinished line at the time of typing. It is
	// repeated in front of the text when output has pushed the original away.
	prompt string

	shown  []Cell // on the screen, a repeated prompt included
	cursor int    // into shown
	// windowed is set while the screen shows only a part of a line that is taller than it.
	windowed bool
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

// repaint fills the screen with the rows around the cursor, because no move
// reaches a row that has scrolled away.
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
