package vt

// moveTo moves the cursor within its row.
func (t *Text) moveTo(column int) {
	limit := t.width() - 1
	if t.layout.Width == 0 {
		limit = min(limit, max(len(t.line), maxJump))
	}
	t.column = max(min(column, limit), 0)
	t.written, t.crAtMargin, t.crAtEnd = min(t.written, t.offset()), false, 0
}

// wrap continues the line on the next row, over whatever is there.
func (t *Text) wrap() {
	if t.rowEnd() >= maxColumns {
		t.finished.addPart(t.Line())
		t.restart()
		return
	}
	if len(t.line) <= t.rowEnd() {
		if text, ok := t.finished.absorbNext(); ok {
			t.line = append(t.line.extend(t.rowEnd()), t.parse(text)...)
		}
	}
	t.position = position{t.row + 1, 0}
}

// down moves the cursor down a row. That ends the line, unless the line wraps onto that row.
func (t *Text) down() {
	end := t.rowEnd()
	if len(t.line) > end {
		rest := t.line[end:].trim(0)
		full := t.line[end-1] != erased || t.line.isGap(end-1, t.width())
		// Readline rewrites the last column before it accepts a line that exactly fills a row.
		accepted := (t.crAtMargin || t.column == t.width()) && len(rest) == 0
		if full && !accepted {
			t.row, t.crAtMargin, t.padFrom = t.row+1, false, 0
			return
		}
		if len(rest) > 0 {
			t.finished.insertNext(t.render(rest))
		}
		t.line = t.line[:end]
	}
	if t.row > 0 && len(t.line.trim(t.written)) <= t.rowStart() && !t.layout.OutputOnly {
		// The cursor is on an empty row after a full one. It is kept, because a shell counts it to get back.
		t.finished.insertNext(nil)
		t.endLine()
	}
	t.endLine()
}

// up moves the cursor up a row, back into a finished line if need be. It reports whether it could.
func (t *Text) up() bool {
	if t.row > 0 {
		t.row--
		t.wrapsHere = true
		return true
	}
	if t.layout.Width == 0 {
		return false
	}
	text, ok := t.finished.reopen(t.Line())
	if ok {
		t.open(text)
		t.row = max(len(t.line)-1, 0) / t.width()
	}
	return ok
}

// endLine finishes the current line, and puts the cursor at the start of the next.
func (t *Text) endLine() {
	line := t.line.trim(t.written)
	if t.edited && len(line.trim(0)) == 0 {
		line = nil
	}
	length := len(t.line.trim(len(t.line)))
	fillsRow := length > 0 && (length+1)%t.width() <= 1 // A wide character may leave one column.
	t.open(t.finished.add(t.render(line), fillsRow))
}

func (t *Text) restart() { t.line, t.cursor = t.line[:0], cursor{} }

// open makes text the current line.
func (t *Text) open(text string) {
	t.restart()
	if text != "" {
		t.line = t.parse(text)
	}
}

func (t *Text) parse(text string) cells {
	scratch := Text{layout: Layout{Width: t.layout.Width}, shellWidth: t.shellWidth}
	scratch.interpret([]byte(text))
	return scratch.line
}

// leave finishes what is on the screen, because the cursor has gone to an unknown place.
func (t *Text) leave() {
	for t.finished.hasNext() || len(t.line.trim(0)) > 0 {
		t.endLine()
	}
	t.restart()
	t.finished.seal()
}

// moveRows moves the cursor down, or up if rows is negative, and then to a column.
func (t *Text) moveRows(rows, column int) {
	const farthest = 24 // A longer move is meant to reach the bottom of the screen.
	for ; rows < 0; rows++ {
		if !t.up() {
			t.leave()
			return
		}
	}
	if rows > 0 && (t.layout.Width == 0 || rows > farthest) {
		t.leave()
		return
	}
	for range rows {
		t.down()
	}
	t.moveTo(column)
}
