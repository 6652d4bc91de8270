package vt

import (
	"bytes"
	"slices"
	"unicode/utf8"
)

const (
	// maxColumns is the length at which a line is passed on unfinished.
	maxColumns = 4096
	// maxJump bounds the blanks that one sequence can make.
	maxJump = 256
)

// glyph is one column of a line. The further columns of a wide character or a tab are empty.
type glyph struct {
	size  uint8
	bytes [11]byte
}

func glyphOf(p []byte) (g glyph) {
	g.size = uint8(copy(g.bytes[:], p))
	return g
}

var blank = glyph{1, [11]byte{' '}}

// Text turns output into the lines that it leaves on a screen, however it
// is split: backspace, CR, moves within the line and erasures are applied, and
// other controls and sequences left out. The zero value is ready.
type Text struct {
	scanner scanner
	partial []byte // the start of a character

	line    []glyph
	column  int
	written int // the column after the last character; blanks past it were erasures
	edited  bool
	row     int // as last addressed; 0 is unknown
	text    []byte
}

// Write calls emit with each line that p finishes, which ends in LF unless it
// has been cut for its length. emit must not keep it.
func (t *Text) Write(p []byte, emit func(line []byte)) {
	for len(p) > 0 {
		var text []byte
		var seq sequence
		text, seq, p = t.scanner.next(p)
		if seq != nil {
			t.obey(seq, emit)
		}
		if len(t.partial) > 0 && len(text) > 0 {
			text, t.partial = append(t.partial, text...), nil
		}
		for len(text) > 0 {
			text = text[t.print(text, emit):]
		}
	}
}

// Line returns the unfinished line, valid until the next call.
func (t *Text) Line() []byte {
	end := len(t.line)
	for end > t.written && t.line[end-1] == blank {
		end--
	}
	t.text = t.text[:0]
	for i := range t.line[:end] {
		g := &t.line[i]
		t.text = append(t.text, g.bytes[:g.size]...)
	}
	return t.text
}

// print deals with the start of text, and returns how much that was.
func (t *Text) print(text []byte, emit func([]byte)) int {
	if len(t.line) == 0 && t.column == 0 && !IsControl(text[0]) {
		// Most lines come whole, with nothing in them to apply.
		n := 0
		for n < len(text) && n < maxColumns/2 && !IsControl(text[n]) {
			n++
		}
		if rest, ok := bytes.CutPrefix(bytes.TrimPrefix(text[n:], []byte{'\r'}), []byte{'\n'}); ok {
			t.text = append(append(t.text[:0], text[:n]...), '\n')
			emit(t.text)
			return len(text) - len(rest)
		}
	}
	switch b := text[0]; {
	case b == '\n':
		t.endLine(emit)
	case b == '\r':
		t.column = 0
	case b == '\b':
		t.moveTo(t.column - 1)
	case b == '\t' && t.column < len(t.line):
		t.column += TabWidth - t.column%TabWidth
	case b == '\t':
		t.put(text[:1], TabWidth-t.column%TabWidth, emit)
	case IsControl(b):
	case !utf8.FullRune(text):
		t.partial = bytes.Clone(text)
		return len(text)
	default:
		r, size := utf8.DecodeRune(text)
		t.put(text[:size], RuneWidth(r), emit)
		return size
	}
	return 1
}

func (t *Text) endLine(emit func([]byte)) {
	line := t.Line()
	if t.edited && len(bytes.Trim(line, " ")) == 0 {
		line = line[:0]
	}
	t.text = append(line, '\n')
	emit(t.text)
	t.restart()
}

func (t *Text) restart() { t.line, t.column, t.written, t.edited = t.line[:0], 0, 0, false }

func (t *Text) put(character []byte, width int, emit func([]byte)) {
	if width == 0 && t.column > 0 && t.column <= len(t.line) {
		if g := &t.line[t.column-1]; int(g.size)+len(character) <= len(g.bytes) {
			g.size += uint8(copy(g.bytes[g.size:], character))
			return
		}
	}
	width = max(width, 1)
	if t.column+width > maxColumns {
		emit(t.Line())
		t.restart()
	}
	t.erase(t.column, t.column+width)
	for len(t.line) < t.column+width {
		t.line = append(t.line, blank)
	}
	t.line[t.column] = glyphOf(character)
	clear(t.line[t.column+1 : t.column+width])
	t.column += width
	t.written = t.column
}

// erase blanks some columns, and the rest of any wide character that it touches.
func (t *Text) erase(from, to int) {
	if from >= len(t.line) {
		return
	}
	for from > 0 && t.line[from].size == 0 {
		from--
	}
	for i := from; i < len(t.line) && (i < to || t.line[i].size == 0); i++ {
		t.line[i], t.edited = blank, true
	}
}

func (t *Text) moveTo(column int) {
	t.column = max(min(column, max(len(t.line), maxJump)), 0)
	t.written = min(t.written, t.column)
}

// leave ends a line that the cursor has gone away from.
func (t *Text) leave(emit func([]byte)) {
	if len(bytes.TrimSpace(t.Line())) > 0 {
		t.endLine(emit)
	}
	t.restart()
}

func (t *Text) obey(seq sequence, emit func([]byte)) {
	c, ok := seq.control()
	if len(seq) == 1 && (seq[0] == 'E' || seq[0] == 'D') {
		t.endLine(emit)
	}
	if !ok || c.marker != 0 || c.intermediate != 0 {
		return
	}
	n, at := max(c.param(0), 1), min(t.column, len(t.line))
	switch c.final {
	case 'C', 'a':
		t.moveTo(t.column + n)
	case 'D':
		t.moveTo(t.column - n)
	case 'G', '`':
		t.moveTo(n - 1)
	case 'H', 'f':
		column := max(c.param(1), 1) - 1
		if n != t.row && (t.row != 0 || column < len(t.line)) {
			t.leave(emit)
		}
		t.row = n
		t.moveTo(column)
	case 'A', 'B', 'E', 'F', 'd':
		t.leave(emit)
	case 'J', 'K':
		t.eraseBy(c, emit)
	case 'X':
		t.erase(at, at+n)
		t.written = min(t.written, at)
	case 'P':
		t.line = slices.Delete(t.line, at, min(at+n, len(t.line)))
	case '@':
		if at < len(t.line) {
			t.line = slices.Insert(t.line, at, slices.Repeat([]glyph{blank}, min(n, maxJump, maxColumns-len(t.line)))...)
		}
	}
}

func (t *Text) eraseBy(c control, emit func([]byte)) {
	const toEnd, toStart = 0, 1
	switch how := c.param(0); {
	case how == toEnd:
		t.erase(t.column, len(t.line))
		t.line = t.line[:min(t.column, len(t.line))]
	case c.final == 'J': // a person has read what was there before the screen was cleared
		t.leave(emit)
	case how == toStart:
		t.erase(0, t.column+1)
	default:
		t.line, t.written = t.line[:0], 0
	}
}
