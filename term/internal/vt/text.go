package vt

import (
	"bytes"
	"cmp"
	"unicode/utf8"
)

const (
	// maxColumns is the length at which a line is passed on unfinished.
	maxColumns = 4096
	// maxJump bounds the blanks that one sequence can make.
	maxJump = 256
)

// Layout is what Text must know about the screen that the server is writing for.
type Layout struct {
	Width      int  // 0 is a screen with no margin, on which the cursor never returns to a line.
	CREndsLine bool // A bare CR starts a new line.
	OutputOnly bool // What a shell draws around output is left out. See term.Layout.
	Rewrap     bool // A shell that wraps at another width is followed.
}

// Text works out the lines that output leaves on a screen. Where terminals differ, it does what
// tmux does. The zero value is ready.
type Text struct {
	layout  Layout
	scanner scanner
	partial []byte // the start of a character

	cursor
	line     cells
	finished history
	rendered []byte

	screenRow                  int // the row last addressed by number; 0 is unknown
	afterCR, inserting         bool
	editing, onAlternateScreen bool
	last                       cell // the character that REP repeats
	// shellWidth is the width that a shell has shown by wrapping a command, if that is not the layout's.
	shellWidth int
}

// cursor is the state that belongs to the current line.
type cursor struct {
	position
	saved      *position
	written    int  // Spaces past this offset were written to erase something.
	edited     bool // Something has been erased or overwritten.
	crAtMargin bool // The cursor was waiting to wrap when the last CR came.
	wrapsHere  bool // The shell has wrapped this line at the width in force.
	crAtEnd    int  // If not 0, the offset at which a CR has left the end of the line.
	padFrom    int  // If not 0, the offset at which a shell has padded the line. See findPadding.
}

// position is a place in a wrapped line. A column equal to the width is a pending wrap.
type position struct{ row, column int }

func (t *Text) width() int    { return cmp.Or(t.shellWidth, t.layout.Width, maxColumns) }
func (t *Text) rowStart() int { return t.row * t.width() }
func (t *Text) rowEnd() int   { return t.rowStart() + t.width() }
func (t *Text) offset() int   { return t.rowStart() + t.column }

// SetLayout takes effect at once. A new width rewraps the current line, as a terminal does.
func (t *Text) SetLayout(layout Layout) {
	if layout.Width != 0 {
		layout.Width = min(max(layout.Width, TabWidth), maxColumns)
	}
	offset, resized := t.offset(), layout.Width != t.layout.Width
	t.layout = layout
	if resized {
		t.rewrap(0, offset)
	}
}

// rewrap changes shellWidth, and puts the cursor at an offset in the line.
func (t *Text) rewrap(shellWidth, offset int) {
	t.shellWidth = shellWidth
	t.position, t.saved = position{offset / t.width(), offset % t.width()}, nil
}

// followShellsWrap keeps a command whole if the shell believes in another width. At its margin a line
// editor writes a space or the next character, then CR, and then that character.
func (t *Text) followShellsWrap(next cell) {
	const narrowest = 20
	margin := t.crAtEnd - 1
	t.crAtEnd = 0
	if !t.editing || t.wrapsHere || t.column != 0 || margin < narrowest || margin >= len(t.line) || !t.layout.Rewrap {
		return
	}
	redrawsPrompt := next == t.line[0] && next != t.line[margin]
	if over := t.line[margin]; (over == space || over == next) && !redrawsPrompt && t.padFrom == 0 {
		t.rewrap(margin, margin)
		t.wrapsHere = true
	}
}

// Feed takes more output, which may end anywhere.
func (t *Text) Feed(p []byte) {
	t.finished.compact()
	for len(p) > 0 {
		if t.atFreshLine() {
			p = t.finished.addSimpleLines(p, t.layout.CREndsLine)
		}
		n := bytes.IndexByte(p, '\n') + 1
		if n == 0 {
			n = len(p)
		}
		t.interpret(p[:n])
		p = p[n:]
	}
}

func (t *Text) atFreshLine() bool {
	return len(t.line) == 0 && t.position == position{} && t.scanner.state == inText &&
		len(t.partial) == 0 && !t.afterCR && t.finished.atEnd()
}

func (t *Text) interpret(p []byte) {
	for len(p) > 0 {
		var text []byte
		var seq sequence
		text, seq, p = t.scanner.next(p)
		if seq != nil {
			t.obey(seq)
		}
		if len(t.partial) > 0 && len(text) > 0 {
			text, t.partial = append(t.partial, text...), nil
		}
		for len(text) > 0 {
			text = text[t.print(text):]
		}
	}
}

// Line returns the line that the cursor is in. It is valid until the next call.
func (t *Text) Line() []byte { return t.render(t.line.trim(t.written)) }

// BeforeCursor returns the part of Line that lies before the cursor.
func (t *Text) BeforeCursor() []byte { return t.render(t.line.extend(t.offset())[:t.offset()]) }

// Row returns how many rows of the current line are above the cursor.
func (t *Text) Row() int { return t.row }

// Editing reports whether a shell is reading a command. It goes by bracketed paste mode.
func (t *Text) Editing() bool { return t.editing }

// OnAlternateScreen reports whether a full-screen program has switched screens.
func (t *Text) OnAlternateScreen() bool { return t.onAlternateScreen }

// InSequence reports whether the output so far ends inside an escape sequence or a character.
func (t *Text) InSequence() bool { return t.scanner.state != inText || len(t.partial) > 0 }

func (t *Text) render(line cells) []byte {
	t.rendered = line.appendText(t.rendered[:0], t.width())
	return t.rendered
}

// print handles the first character of text, and returns its length.
func (t *Text) print(text []byte) int {
	b, afterCR := text[0], t.afterCR
	t.afterCR = b == '\r' && t.layout.CREndsLine
	switch {
	case b == '\n' && afterCR:
	case b == '\n', t.afterCR:
		t.down()
		t.column = 0
	case b == '\r':
		t.carriageReturn()
	case b == '\b' && t.column == 0 && t.row > 0:
		t.row--
		t.moveTo(t.width() - 1)
	case b == '\b':
		t.moveTo(t.column - 1)
	case b == '\t' && t.offset() < len(t.line.trim(len(t.line))):
		t.moveTo(t.column + TabWidth - t.column%TabWidth)
	case b == '\t':
		column := t.column % t.width()
		t.put(text[:1], min(TabWidth-column%TabWidth, t.width()-column))
	case IsControl(b):
	case !utf8.FullRune(text):
		t.partial = bytes.Clone(text)
		return len(text)
	default:
		r, size := utf8.DecodeRune(text)
		t.put(text[:size], RuneWidth(r))
		return size
	}
	return 1
}

// carriageReturn also notes where the cursor was, because a shell wraps a long line with a CR.
func (t *Text) carriageReturn() {
	t.findPadding()
	t.wrapsHere = t.wrapsHere || t.row > 0 && t.column <= 2 || t.column == t.width()
	if t.column > 0 && t.offset() == len(t.line) && t.offset() == t.written {
		t.crAtEnd = t.offset()
	}
	t.crAtMargin = t.crAtMargin || t.column == t.width()
	t.column = 0
}

// put writes a character at the cursor.
func (t *Text) put(character []byte, width int) {
	t.last = cellOf(character)
	if t.crAtEnd > 0 {
		t.followShellsWrap(t.last)
	}
	t.endPaddedLine()
	if at := t.offset(); width == 0 && at > 0 && at <= len(t.line) {
		if c := &t.line[at-1]; *c != erased && int(c.size)+len(character) <= len(c.bytes) {
			c.size += uint8(copy(c.bytes[c.size:], character))
			return
		}
	}
	width = max(width, 1)
	if t.column+width > t.width() {
		t.wrap()
	}
	if t.inserting {
		t.insert(width)
	}
	at := t.offset()
	t.erase(at, at+width)
	t.line = t.line.extend(at + width)
	t.line[at] = t.last
	for i := 1; i < width; i++ {
		t.line[at+i] = cell{continued: true}
	}
	t.column += width
	t.written, t.crAtMargin = at+width, false
}

func (t *Text) erase(from, to int) {
	t.edited = t.line.erase(from, to) || t.edited
}

// findPadding recognises how zsh and fish keep their prompt off an unfinished line. They write a
// mark, nearly a row of spaces and a CR, and count on the wrap. The shell may assume 80 columns.
func (t *Text) findPadding() {
	end := t.offset()
	if t.layout.Width == 0 || end > len(t.line) {
		return
	}
	start := end
	for start > 0 && t.line[start-1] == space {
		start--
	}
	spaces := end - start
	if start < 2 && t.row == 0 || spaces < t.width()-2 && (spaces < 78 || spaces > 80) {
		return
	}
	if t.layout.OutputOnly && spaces != t.width() && spaces != 80 {
		start--
	}
	t.padFrom = start
	if t.row > 0 {
		t.padFrom = min(start, t.rowStart())
	}
}

// endPaddedLine finishes a padded line when the prompt is about to be written after it.
func (t *Text) endPaddedLine() {
	if t.padFrom > 0 {
		t.line = t.line[:t.padFrom]
		t.endLine()
	}
}
