package lineedit

import (
	"slices"
	"unicode/utf8"

	"gotelnet/term/internal/vt"
)

const (
	maxHistory     = 500
	maxHistoryLine = 4096
)

// Buffer is the text being edited, with its history. It draws nothing.
type Buffer struct {
	cells  []Cell
	cursor int
	secret bool // some of it is hidden input, so none of it is kept

	killed  []Cell
	history [][]Cell
	age     int    // how many lines back the text comes from
	draft   []Cell // what was typed before going back
}

// Insert adds a character at the cursor. shown is its echo, which is empty for hidden input.
func (b *Buffer) Insert(text, shown string) {
	c := Cell{text, shown}
	if r, _ := utf8.DecodeRuneInString(c.text); b.cursor > 0 && r >= utf8.RuneSelf && vt.RuneWidth(r) == 0 {
		if base := &b.cells[b.cursor-1]; len(base.text) < vt.MaxKeyLength {
			base.text, base.shown = base.text+c.text, base.shown+c.shown
			return
		}
	}
	b.cells = slices.Insert(b.cells, b.cursor, c)
	b.cursor++
}

// Apply does what an editing key asks.
func (b *Buffer) Apply(a vt.Action) {
	switch a {
	case vt.ActLeft:
		b.cursor = max(b.cursor-1, 0)
	case vt.ActRight:
		b.cursor = min(b.cursor+1, len(b.cells))
	case vt.ActHome:
		b.cursor = 0
	case vt.ActEnd:
		b.cursor = len(b.cells)
	case vt.ActWordLeft:
		b.cursor = b.wordStart()
	case vt.ActWordRight:
		b.cursor = b.wordEnd()
	case vt.ActOlder:
		b.recall(b.age + 1)
	case vt.ActNewer:
		b.recall(b.age - 1)
	case vt.ActErase:
		b.remove(max(b.cursor-1, 0), b.cursor)
	case vt.ActDelete:
		b.remove(b.cursor, min(b.cursor+1, len(b.cells)))
	case vt.ActEraseWord:
		b.kill(b.wordStart(), b.cursor)
	case vt.ActDeleteWord:
		b.kill(b.cursor, b.wordEnd())
	case vt.ActKillBefore:
		b.kill(0, b.cursor)
	case vt.ActKillAfter:
		b.kill(b.cursor, len(b.cells))
	case vt.ActYank:
		b.cells = slices.Insert(b.cells, b.cursor, b.killed...)
		b.cursor += len(b.killed)
	case vt.ActTranspose:
		if i := min(b.cursor, len(b.cells)-1); i > 0 {
			b.cells[i-1], b.cells[i], b.cursor = b.cells[i], b.cells[i-1], i+1
		}
	}
}

func (b *Buffer) blank(i int) bool { return b.cells[i].text == " " || b.cells[i].text == "\t" }

func (b *Buffer) wordStart() int {
	i := b.cursor
	for i > 0 && b.blank(i-1) {
		i--
	}
	for i > 0 && !b.blank(i-1) {
		i--
	}
	return i
}

func (b *Buffer) wordEnd() int {
	i := b.cursor
	for i < len(b.cells) && b.blank(i) {
		i++
	}
	for i < len(b.cells) && !b.blank(i) {
		i++
	}
	return i
}

func (b *Buffer) kill(from, to int) {
	if from < to && !b.secret {
		b.killed = slices.Clone(b.cells[from:to])
	}
	b.remove(from, to)
}

func (b *Buffer) remove(from, to int) { b.cells, b.cursor = slices.Delete(b.cells, from, to), from }

func (b *Buffer) recall(age int) {
	if age < 0 || age > len(b.history) {
		return
	}
	if b.age == 0 {
		b.draft = b.cells
	}
	b.age, b.cells = age, b.draft
	if age > 0 {
		b.cells = slices.Clone(b.history[len(b.history)-age])
	}
	b.cursor = len(b.cells)
}

// Remember adds the line to the history, unless it is secret.
func (b *Buffer) Remember() {
	last := len(b.history) - 1
	repeats := last >= 0 && slices.Equal(b.history[last], b.cells)
	if b.secret || len(b.cells) == 0 || len(b.cells) > maxHistoryLine || repeats {
		return
	}
	b.history = append(b.history[max(len(b.history)+1-maxHistory, 0):], slices.Clone(b.cells))
}

// Take appends the text to dst and empties the Buffer.
func (b *Buffer) Take(dst []byte) []byte {
	for _, c := range b.cells {
		dst = append(dst, c.text...)
	}
	b.cells, b.cursor, b.secret, b.age, b.draft = nil, 0, false, 0, nil
	return dst
}

// Len returns the number of characters.
func (b *Buffer) Len() int { return len(b.cells) }

// AtEnd reports whether the cursor is after the last character.
func (b *Buffer) AtEnd() bool { return b.cursor == len(b.cells) }

// MarkSecret keeps this line out of the history and the kill buffer.
func (b *Buffer) MarkSecret() { b.secret = true }
