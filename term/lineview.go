package term

import (
	"fmt"
	"slices"
	"strings"
)

// lineView keeps the screen showing the line being edited. Its methods return
// the bytes to write. The Screen's lock guards it.
type lineView struct {
	plain bool // no escape sequences: output simply follows the typed text

	wanted       []cell
	wantedCursor int
	// prompt is the server's unfinished line at the time of typing. It is
	// repeated in front of the text when output has pushed the original away.
	prompt string

	shown  []cell // on the screen, a repeated prompt included
	cursor int    // into shown
	// windowed is set while the screen shows only a part of a line that is taller than it.
	windowed bool
}

// hide takes the typed text off the screen, to make way for output.
func (v *lineView) hide(s *Screen) []byte {
	if v.plain || len(v.shown) == 0 {
		return nil
	}
	return v.change(s, nil, 0)
}

// reveal puts the typed text back after output.
func (v *lineView) reveal(s *Screen) []byte {
	if v.plain || len(v.wanted) == 0 || s.tailInterrupted() {
		return nil
	}
	return v.update(s)
}

// update makes the screen show what is wanted.
func (v *lineView) update(s *Screen) []byte {
	cells, cursor := v.wanted, v.wantedCursor
	repeated := len(v.shown) > 0 && v.shown[0].text == ""
	if repeated || !v.plain && v.prompt != "" && len(cells) > 0 && s.tailText() == "" {
		cells, cursor = append([]cell{{shown: v.prompt}}, cells...), cursor+1
	}
	return v.change(s, cells, cursor)
}

// release leaves what is shown on the screen as ordinary output.
func (v *lineView) release(s *Screen) []byte {
	out := v.change(s, slices.Clone(v.shown), len(v.shown))
	s.track(appendShown(nil, v.shown))
	v.shown, v.cursor, v.wanted, v.wantedCursor = v.shown[:0], 0, nil, 0
	v.windowed = false
	return out
}

// change redraws as little as it can: typing and erasing at the end of the
// line look just as they do from a terminal driver.
func (v *lineView) change(s *Screen, cells []cell, cursor int) (out []byte) {
	same := 0
	for same < len(cells) && same < len(v.shown) && cells[same] == v.shown[same] {
		same++
	}
	atEnds := v.cursor == len(v.shown) && cursor == len(cells)
	if atEnds && same == len(v.shown) && (!v.windowed || same == len(cells)) {
		out = appendShown(nil, cells[same:])
	} else {
		l := s.layout()
		from, to := l.position(v.shown, v.cursor), l.end(cells[:same])
		erasing := atEnds && from.row == to.row && from.column < l.width
		if !v.plain && (v.windowed || !erasing && max(l.end(v.shown).row, l.end(cells).row) >= l.height) {
			out = v.repaint(s, l, cells, cursor)
		} else if v.plain || erasing {
			columns := (from.row-to.row)*l.width + from.column - to.column
			out = appendShown([]byte(strings.Repeat("\b \b", max(columns, 0))), cells[same:])
		} else {
			out = v.redraw(l, cells, cursor, same)
		}
	}
	v.shown, v.cursor = append(v.shown[:same], cells[same:]...), cursor
	return out
}

func (v *lineView) redraw(l layout, cells []cell, cursor, same int) (out []byte) {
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
func (v *lineView) repaint(s *Screen, l layout, cells []cell, cursor int) []byte {
	target := l.position(cells, cursor)
	top := max(target.row-l.height+1, 0)
	v.windowed = l.end(cells).row >= l.height
	out := []byte("\x1b[H\x1b[J")
	at := l.start
	if top == 0 {
		tail := []rune(s.tailText())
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

func appendShown(out []byte, cells []cell) []byte {
	for _, c := range cells {
		out = append(out, c.shown...)
	}
	return out
}
