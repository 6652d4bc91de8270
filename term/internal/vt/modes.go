package vt

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// modeKind sorts what a server can switch on, in the order in which it is undone.
// Restoring the cursor restores attributes too, so what does that comes first.
type modeKind uint8

const (
	margins modeKind = iota
	alternateKeyboard
	alternateScreen
	mainKeyboard
	privateMode
	ansiMode
	designation
	attribute
	palette
	titleStack
	otherMode
)

type modeKey struct {
	kind modeKind
	code int
}

// The codes of otherMode.
const (
	keypad = iota
	cursorShape
	otherKeys
	shiftOut
	hyperlink
)

// mode is one way in which the terminal differs from how it was found.
type mode struct {
	modeKey
	undo      string
	redo      []byte
	suspended bool
}

// Modes tracks which terminal modes the server's data has switched on, so that they can be
// undone.
type Modes struct {
	scanner scanner
	on      []mode // sorted by key
	// addressed is set once the cursor has been placed, as a full-screen program does.
	addressed bool
	// placed is like addressed, but ends at the next LF or when the screen is cleared.
	placed bool
	// cleared says that the last control sequence erased the screen, and home that it moved the
	// cursor to the top row. The clear command sends both, in either order. Any text resets them.
	cleared, home bool
	// saved holds the attributes that restoring the cursor would bring back.
	saved []mode
	// savedModes holds the private modes that were on when the server saved them (XTSAVE).
	savedModes []int
	titles     int // how many window titles the server has pushed
	// keyboards are kitty's stacks of flags, for the main and the alternate screen.
	keyboards [2]keyboardStack
}

func (m *Modes) find(key modeKey) (int, bool) {
	return slices.BinarySearchFunc(m.on, key, func(a mode, b modeKey) int {
		return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.code, b.code))
	})
}

// set records whether a mode is on, and if so the parts of the bytes that switched it on.
func (m *Modes) set(key modeKey, on bool, undo string, redo ...[]byte) {
	i, found := m.find(key)
	switch {
	case !on && found:
		m.on = slices.Delete(m.on, i, i+1)
	case on && !found:
		m.on = slices.Insert(m.on, i, mode{modeKey: key})
		fallthrough
	case on:
		entry := &m.on[i]
		entry.undo, entry.redo, entry.suspended = undo, entry.redo[:0], false
		for _, part := range redo {
			entry.redo = append(entry.redo, part...)
		}
	}
}

func (m *Modes) clear(kind modeKind) {
	m.on = slices.DeleteFunc(m.on, func(entry mode) bool { return entry.kind == kind })
}

var escape = []byte{esc}

// so and si switch between two character sets.
const so, si = 0x0E, 0x0F

// skipColours is the fast path for coloured text. If p begins with text and colours only, it skips
// to the last point at which the colours were reset.
func (m *Modes) skipColours(p []byte) []byte {
	skip := 0
	for at := 0; m.scanner.state == inText; {
		i := bytes.IndexByte(p[at:], esc)
		n := colourLength(p[at+max(i, 0):])
		if n == 0 {
			break
		}
		at += i + n
		if n == len("\x1b[m") || string(p[at-n:at]) == "\x1b[0m" {
			skip = at
		}
	}
	if skip == 0 || bytes.IndexByte(p[:skip], so) >= 0 || bytes.IndexByte(p[:skip], si) >= 0 {
		return p
	}
	m.clear(attribute)
	m.noteText(p[:skip])
	return p[skip:]
}

// Observe takes more of the server's data.
func (m *Modes) Observe(p []byte) {
	p = m.skipColours(p)
	for len(p) > 0 {
		var text []byte
		var seq sequence
		text, seq, p = m.scanner.next(p)
		m.noteText(text)
		if seq != nil {
			m.obey(seq)
		} else if bytes.IndexByte(text, so) >= 0 || bytes.IndexByte(text, si) >= 0 {
			out := bytes.LastIndexByte(text, so) > bytes.LastIndexByte(text, si)
			m.set(modeKey{otherMode, shiftOut}, out, "\x0f", []byte{so})
		}
	}
}

// noteText resets placed at an LF, and cleared and home at any text.
// NUL does not count as text, because programs pad a vt100's sequences with it.
func (m *Modes) noteText(text []byte) {
	m.placed = m.placed && bytes.IndexByte(text, '\n') < 0
	if len(bytes.TrimLeft(text, "\x00")) > 0 {
		m.cleared, m.home = false, false
	}
}

func (m *Modes) obey(seq sequence) {
	if c, ok := seq.control(); ok {
		m.obeyControl(c, seq)
		return
	}
	switch first := seq[0]; first {
	case 'c':
		*m = Modes{}
	case '7':
		m.saveAttributes()
	case '8':
		m.restoreAttributes()
	case '=', '>':
		m.set(modeKey{otherMode, keypad}, first == '=', "\x1b>", escape, seq)
	case '(', ')', '*', '+':
		m.set(modeKey{designation, int(first)}, string(seq[1:]) != "B", "\x1b"+string(first)+"B", escape, seq)
	case '%':
		m.set(modeKey{designation, int(first)}, string(seq[1:]) == "@", "\x1b%G", escape, seq)
	case ']':
		m.obeyCommand(seq)
	}
}

// obeyCommand follows the operating system commands that change colours or open a link.
func (m *Modes) obeyCommand(seq sequence) {
	const linkCode, resetOffset = 8, 100
	switch code := number(seq[1:]); code {
	case linkCode:
		m.set(modeKey{otherMode, hyperlink}, len(field(seq, ';', 2)) > 0, "\x1b]8;;\x1b\\")
	case 4, 10, 11, 12:
		if seq[len(seq)-1] != '?' {
			m.set(modeKey{palette, code}, true, fmt.Sprintf("\x1b]%d\x1b\\", code+resetOffset))
		}
	case 104, 110, 111, 112:
		if !bytes.Contains(seq[:len(seq)-1], []byte{';'}) { // a list resets only some
			m.set(modeKey{palette, code - resetOffset}, false, "")
		}
	}
}

func (m *Modes) obeyControl(c control, seq sequence) {
	defer func() {
		m.cleared, m.home = c.final == 'J', c.final == 'H' && c.param(0) <= 1
	}()
	const saveCursor, restoreCursor = "\x1b7", "\x1b8" // setting margins moves it
	switch name := [3]byte{c.marker, c.intermediate, c.final}; name {
	case [3]byte{0, 0, 'm'}:
		m.setAttributes(c.params)
	case [3]byte{0, 0, 'H'}, [3]byte{0, 0, 'f'}:
		m.addressed, m.placed = true, !m.cleared || c.param(0) > 1
	case [3]byte{0, 0, 'n'}: // The cursor was placed only to measure the screen, as resize does.
		m.placed = false
	case [3]byte{0, 0, 'J'}:
		m.placed = m.placed && c.param(0) < 2 && !m.home
	case [3]byte{0, 0, 'h'}, [3]byte{0, 0, 'l'}, [3]byte{'?', 0, 'h'}, [3]byte{'?', 0, 'l'}:
		for param := range bytes.SplitSeq(c.params, []byte{';'}) {
			m.switchMode(c.marker == '?', number(param), c.final == 'h')
		}
	case [3]byte{'?', 0, 's'}, [3]byte{'?', 0, 'r'}:
		for param := range bytes.SplitSeq(c.params, []byte{';'}) {
			m.saveOrRestore(number(param), c.final == 's')
		}
	case [3]byte{0, 0, 't'}:
		m.changeTitleStack(c.param(0))
	case [3]byte{0, 0, 'r'}:
		m.set(modeKey{margins, 1}, c.param(0) > 1 || c.param(1) > 0, saveCursor+"\x1b[r"+restoreCursor,
			[]byte(saveCursor), escape, seq, []byte(restoreCursor))
	case [3]byte{0, ' ', 'q'}:
		m.set(modeKey{otherMode, cursorShape}, c.param(0) != 0, "\x1b[0 q", escape, seq)
	case [3]byte{'>', 0, 'm'}, [3]byte{'>', 0, 'n'}:
		if c.param(0) == 4 || len(c.params) == 0 {
			m.set(modeKey{otherMode, otherKeys}, c.param(1) != 0, "\x1b[>4;0m", escape, seq)
		}
	case [3]byte{'>', 0, 'u'}, [3]byte{'<', 0, 'u'}, [3]byte{'=', 0, 'u'}:
		m.changeKeyboard(c)
	case [3]byte{0, '!', 'p'}:
		m.softReset()
	}
}

// softReset obeys DECSTR. Terminals differ in what else it ends.
func (m *Modes) softReset() {
	m.clear(attribute)
	m.clear(margins)
	m.switchMode(true, 25, true)
	m.switchMode(false, 4, false)
	m.mayHaveEnded(func(key modeKey) bool {
		return key.kind >= privateMode && key.kind <= designation || key.kind == otherMode
	})
}

// usuallyOff are the private modes that every terminal begins without.
var usuallyOff = []int{
	1, 5, 9, 45, 66, 67, 69, 1000, 1001, 1002, 1003, 1004, 1005, 1006, 1015, 1016, 2004, 2026, 2031, 2048, 7727, 9001,
}

// switchMode knows only the modes whose usual state is the same on every terminal.
func (m *Modes) switchMode(private bool, code int, on bool) {
	key, usual, marker := modeKey{privateMode, code}, false, "?"
	switch {
	case !private && (code == 2 || code == 4 || code == 12 || code == 20):
		key.kind, usual, marker = ansiMode, code == 12, ""
	case !private:
		return
	case code == 6: // origin mode, whose end sends the cursor home
		m.set(modeKey{margins, 0}, on, "\x1b[?6l\x1b[999;1H", []byte("\x1b[?6h"))
		return
	case code == 7, code == 25:
		usual = true
	case isAlternateScreen(code):
		key, m.addressed, m.placed = modeKey{kind: alternateScreen}, true, false
		if on {
			m.saveAttributes()
		} else {
			m.restoreAttributes()
		}
	case !slices.Contains(usuallyOff, code):
		return
	}
	if isMouseTracking(key) && !on { // Ending one kind of mouse report ends them all.
		m.mayHaveEnded(isMouseTracking)
	}
	if on == usual {
		m.set(key, false, "")
		return
	}
	undo, redo := "l", "h"
	if usual {
		undo, redo = redo, undo
	}
	start := "\x1b[" + marker + strconv.Itoa(code)
	m.set(key, true, start+undo, []byte(start+redo))
}

func isMouseTracking(key modeKey) bool {
	return key.kind == privateMode && (key.code == 9 || key.code >= 1000 && key.code <= 1003)
}

// mayHaveEnded marks modes that only some terminals have switched off. They are still undone, but
// never switched on again.
func (m *Modes) mayHaveEnded(which func(modeKey) bool) {
	for i := range m.on {
		if which(m.on[i].modeKey) {
			m.on[i].redo = nil
		}
	}
}

// saveOrRestore follows xterm's XTSAVE and XTRESTORE for one private mode.
func (m *Modes) saveOrRestore(code int, save bool) {
	key := modeKey{privateMode, code}
	_, changed := m.find(key)
	switch {
	case save:
		m.savedModes = slices.DeleteFunc(m.savedModes, func(saved int) bool { return saved == code })
		if changed {
			m.savedModes = append(m.savedModes, code)
		}
	case slices.Contains(m.savedModes, code):
		m.switchMode(true, code, code != 7 && code != 25)
	default:
		m.mayHaveEnded(func(other modeKey) bool { return other == key || isMouseTracking(key) && isMouseTracking(other) })
	}
}

func (m *Modes) changeTitleStack(operation int) {
	const push, pop, deepest = 22, 23, 10 // xterm keeps ten titles.
	switch operation {
	case push:
		m.titles = min(m.titles+1, deepest)
	case pop:
		m.titles = max(m.titles-1, 0)
	}
	m.set(modeKey{kind: titleStack}, m.titles > 0, strings.Repeat("\x1b[23;0t", m.titles))
}

// Handover says who gets the terminal next, which decides how many modes are undone.
type Handover uint8

const (
	// ForTyping stays on the alternate screen, because the server would not draw it again.
	ForTyping Handover = iota
	// ForShell leaves the alternate screen too, for a suspended job.
	ForShell
	// ForExit also restores the colours, and forgets every mode.
	ForExit
)

// Undo returns the bytes that switch modes off. Redo can switch them on again.
func (m *Modes) Undo(how Handover) (out []byte) {
	if m.scanner.state != inText && how == ForExit {
		out = append(out, "\x1b\\"...) // it ends whatever was cut short
	}
	_, alternate := m.find(modeKey{kind: alternateScreen})
	for i := range m.on {
		entry := &m.on[i]
		stays := entry.kind == alternateScreen || entry.kind == mainKeyboard && alternate
		switch {
		case entry.suspended, how == ForTyping && stays,
			how != ForExit && (entry.kind == palette || entry.kind == titleStack):
			continue
		case entry.kind == alternateKeyboard && !alternate: // it is out of reach, and harmless
			continue
		}
		entry.suspended = true
		if !bytes.HasSuffix(out, []byte(entry.undo)) {
			out = append(out, entry.undo...)
		}
	}
	if how == ForExit {
		*m = Modes{}
	}
	return out
}

// Redo returns the bytes that put back what Undo has switched off.
func (m *Modes) Redo() (out []byte) {
	for i := len(m.on) - 1; i >= 0; i-- {
		if entry := &m.on[i]; entry.suspended {
			out, entry.suspended = append(out, entry.redo...), false
		}
	}
	return out
}

// FullScreen reports whether the server has placed the cursor, as a full-screen program does.
func (m *Modes) FullScreen() bool { return m.addressed }

// InSequence reports whether the data so far ends inside an escape sequence.
func (m *Modes) InSequence() bool { return m.scanner.state != inText }

// InProgram reports whether a full-screen program seems to be running: the alternate screen is in
// use, or the cursor has been placed and no line has ended since.
func (m *Modes) InProgram() bool { return m.OnAlternateScreen() || m.placed }

// OnAlternateScreen reports whether the server has switched to the alternate screen.
func (m *Modes) OnAlternateScreen() bool {
	_, alternate := m.find(modeKey{kind: alternateScreen})
	return alternate
}
