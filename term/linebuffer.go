package term

import (
	"slices"
	"unicode/utf8"
)

const (
	maxHistory     = 500
	maxHistoryLine = 4096
)

// lineBuffer is the text being edited, with its history. It draws nothing.
type lineBuffer struct {
	cells  []cell
	cursor int
	secret bool // some of it is hidden input, so none of it is kept

	killed  []cell
	history [][]cell
	age     int    // how many lines back the text comes from
	draft   []cell // what was typed before going back
}

func (b *lineBuffer) insert(c cell) {
	if r, _ := utf8.DecodeRuneInString(c.text); b.cursor > 0 && r >= utf8.RuneSelf && runeWidth(r) == 0 {
		if base := &b.cells[b.cursor-1]; len(base.text) < maxSequence {
			base.text, base.shown = base.text+c.text, base.shown+c.shown
			return
		}
	}
	b.cells = slices.Insert(b.cells, b.cursor, c)
	b.cursor++
}

func (b *lineBuffer) apply(a action) {
	switch a {
	case actLeft:
		b.cursor = max(b.cursor-1, 0)
	case actRight:
		b.cursor = min(b.cursor+1, len(b.cells))
	case actHome:
		b.cursor = 0
	case actEnd:
		b.cursor = len(b.cells)
	case actWordLeft:
		b.cursor = b.wordStart()
	case actWordRight:
		b.cursor = b.wordEnd()
	case actOlder:
		b.recall(b.age + 1)
	case actNewer:
		b.recall(b.age - 1)
	case actErase:
		b.remove(max(b.cursor-1, 0), b.cursor)
	case actDelete:
		b.remove(b.cursor, min(b.cursor+1, len(b.cells)))
	case actEraseWord:
		b.kill(b.wordStart(), b.cursor)
	case actDeleteWord:
		b.kill(b.cursor, b.wordEnd())
	case actKillBefore:
		b.kill(0, b.cursor)
	case actKillAfter:
		b.kill(b.cursor, len(b.cells))
	case actYank:
		b.cells = slices.Insert(b.cells, b.cursor, b.killed...)
		b.cursor += len(b.killed)
	case actTranspose:
		if i := min(b.cursor, len(b.cells)-1); i > 0 {
			b.cells[i-1], b.cells[i], b.cursor = b.cells[i], b.cells[i-1], i+1
		}
	}
}

func (b *lineBuffer) blank(i int) bool { return b.cells[i].text == " " || b.cells[i].text == "\t" }

func (b *lineBuffer) wordStart() int {
	i := b.cursor
	for i > 0 && b.blank(i-1) {
		i--
	}
	for i > 0 && !b.blank(i-1) {
		i--
	}
	return i
}

func (b *lineBuffer) wordEnd() int {
	i := b.cursor
	for i < len(b.cells) && b.blank(i) {
		i++
	}
	for i < len(b.cells) && !b.blank(i) {
		i++
	}
	return i
}

func (b *lineBuffer) kill(from, to int) {
	if from < to && !b.secret {
		b.killed = slices.Clone(b.cells[from:to])
	}
	b.remove(from, to)
}

func (b *lineBuffer) remove(from, to int) { b.cells, b.cursor = slices.Delete(b.cells, from, to), from }

func (b *lineBuffer) recall(age int) {
	if age < 0 || age > len(b.history) {
		return
	}
	if b.age == 0 {
		b.draft = b.cells
	}
	if b.age, b.cells = age, b.draft; age > 0 {
		b.cells = slices.Clone(b.history[len(b.history)-age])
	}
	b.cursor = len(b.cells)
}

// remember adds the line to the history.
func (b *lineBuffer) remember() {
	last := len(b.history) - 1
	if b.secret || len(b.cells) == 0 || len(b.cells) > maxHistoryLine || last >= 0 && slices.Equal(b.history[last], b.cells) {
		return
	}
	b.history = append(b.history[max(len(b.history)+1-maxHistory, 0):], slices.Clone(b.cells))
}

// take appends the text to dst and empties the buffer.
func (b *lineBuffer) take(dst []byte) []byte {
	for _, c := range b.cells {
		dst = append(dst, c.text...)
	}
	b.cells, b.cursor, b.secret, b.age, b.draft = nil, 0, false, 0, nil
	return dst
}
