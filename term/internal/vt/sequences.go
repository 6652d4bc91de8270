package vt

import "bytes"

// obey applies an escape sequence to the text.
func (t *Text) obey(seq sequence) {
	if c, ok := seq.control(); ok {
		if c.intermediate == 0 {
			t.obeyControl(c)
		}
		return
	}
	switch string(seq) {
	case "D", "E":
		t.down()
		t.column = 0
	case "M":
		t.moveRows(-1, t.column)
	case "7":
		t.saved = new(t.position)
	case "8":
		t.restoreCursor()
	case "c":
		t.leave()
		t.editing, t.inserting, t.onAlternateScreen = false, false, false
	}
}

func (t *Text) obeyControl(c control) {
	if c.final == 'h' || c.final == 'l' {
		t.switchModes(c)
	}
	if c.marker != 0 {
		return
	}
	n, at := max(c.param(0), 1), t.offset()
	switch c.final {
	case 'A':
		t.moveRows(-n, t.column)
	case 'B':
		t.moveRows(n, t.column)
	case 'F':
		t.moveRows(-n, 0)
	case 'E':
		t.moveRows(n, 0)
	case 'C', 'a':
		t.moveTo(t.column + n)
	case 'D':
		t.moveTo(t.column - n)
	case 'G', '`':
		t.moveTo(n - 1)
	case 'H', 'f':
		t.address(n, max(c.param(1), 1)-1)
	case 'd':
		t.leave()
	case 's':
		t.saved = new(t.position)
	case 'u':
		t.restoreCursor()
	case 'J', 'K':
		t.eraseBy(c)
	case 'X':
		t.erase(at, min(at+n, t.rowEnd()))
		t.written = min(t.written, at)
	case 'P':
		row := t.restOfRow()
		clear(row[copy(row, row[min(n, len(row)):]):])
	case 'b':
		t.repeat(min(n, maxJump))
	case '@':
		t.insert(min(n, maxJump))
	}
}

// repeat is REP, which ncurses sends to xterm for a run of one character.
func (t *Text) repeat(count int) {
	character := t.last
	for ; count > 0 && character.size > 0; count-- {
		t.print(character.bytes[:character.size])
	}
}

func (t *Text) switchModes(c control) {
	on, private := c.final == 'h', c.marker == '?'
	for param := range bytes.SplitSeq(c.params, []byte{';'}) {
		switch code := number(param); {
		case !private && code == 4:
			t.inserting = on
		case private && code == 2004:
			t.editing = on
			if on && t.shellWidth > 0 { // The width may have changed since the last command.
				t.rewrap(0, t.offset())
			}
		case private && isAlternateScreen(code):
			t.onAlternateScreen = on
		}
	}
}

func isAlternateScreen(mode int) bool { return mode == 47 || mode == 1047 || mode == 1049 }

// address moves to a numbered row. The first one is assumed to be the cursor's own, unless that
// would overwrite text.
func (t *Text) address(row, column int) {
	if row != t.screenRow && (t.screenRow != 0 || column < len(t.line)) {
		t.leave()
	}
	t.screenRow = row
	t.moveTo(column)
}

// restoreCursor does nothing if the position was saved in another line.
func (t *Text) restoreCursor() {
	if t.saved != nil {
		t.position = *t.saved
		t.written = min(t.written, t.offset())
	}
}

func (t *Text) restOfRow() cells {
	return t.line[min(t.offset(), len(t.line)):min(t.rowEnd(), len(t.line))]
}

// insert pushes the rest of the row to the right. What passes the margin is lost.
func (t *Text) insert(n int) {
	if t.offset() < len(t.line) {
		t.line = t.line.extend(min(len(t.line)+n, t.rowEnd()))
		row := t.restOfRow()
		n = min(n, len(row))
		copy(row[n:], row)
		clear(row[:n])
	}
}

func (t *Text) eraseBy(c control) {
	const toEnd, toStart = 0, 1
	if t.crAtEnd > 0 && t.crAtEnd <= len(t.line) && c.final == 'K' && t.line[t.crAtEnd-1] == space {
		t.followShellsWrap(space) // zsh erases the new row first.
	}
	t.endPaddedLine()
	switch how := c.param(0); {
	case how == toEnd:
		t.erase(t.offset(), t.rowEnd())
		if c.final == 'J' {
			t.line = t.line[:min(len(t.line), t.rowEnd())]
			t.finished.dropNext()
		}
	case c.final == 'J': // Someone has read the screen before it was cleared, so its text is kept.
		t.leave()
	case how == toStart:
		t.erase(t.rowStart(), t.offset()+1)
	default:
		t.erase(t.rowStart(), t.rowEnd())
	}
}
