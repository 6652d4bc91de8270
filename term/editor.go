package term

import (
	"slices"

	"gotelnet/term/internal/lineedit"
	"gotelnet/term/internal/vt"
)

// EditMode is how an Editor treats the keys that it is given.
type EditMode struct {
	Keys Keys
	// EchoKey switches the echo off and on again, for a password; 0 is none.
	// Where it is also an editing key, it switches off only on an empty line.
	EchoKey byte
	// Plain leaves only the keys in Keys, and writes no escape sequences.
	Plain bool
	// Echo shows the text. Secret keeps it out of the history even so.
	Echo, Secret bool
	// SoftTab turns Tab into spaces. LiteralEcho shows control characters as they are.
	SoftTab, LiteralEcho bool
	// Forwards, if set, names the characters that send an unfinished line.
	Forwards func(byte) bool
}

// Editor edits a line for the server. One goroutine at a time may use it.
type Editor struct {
	screen  *Screen
	buffer  lineedit.Buffer
	mode    EditMode
	partial []byte // the start of a key
	quoting bool
	afterCR bool
	muted   bool // by EchoKey

	send, drawn []byte // gathered during one call
}

// NewEditor returns an Editor that draws on s.
func NewEditor(s *Screen) *Editor { return &Editor{screen: s} }

// Quoting reports whether the next key is to be taken literally.
func (e *Editor) Quoting() bool { return e.quoting }

// Feed edits with keys and returns the text that is ready to send, with CR for
// Enter. At the EOF key on an empty line it stops, with the keys that follow.
func (e *Editor) Feed(keys []byte, mode EditMode) (send, rest []byte, eof bool) {
	defer e.begin()()
	e.mode, e.screen.line.Plain = mode, mode.Plain
	e.screen.line.NotePrompt(&e.buffer)
	rest, e.partial = append(e.partial, keys...), nil
	for len(rest) > 0 && !eof {
		n := vt.KeyLength(rest, !mode.Plain && !e.quoting)
		if n == 0 {
			e.partial, rest = slices.Clone(rest), nil
			break
		}
		eof, rest = e.press(string(rest[:n])), rest[n:]
	}
	e.refresh()
	return e.send, rest, eof
}

// Take returns the unfinished line and forgets it. It stays on the screen.
func (e *Editor) Take() []byte {
	if e.buffer.Len() == 0 && len(e.partial) == 0 {
		return nil
	}
	defer e.begin()()
	e.forward()
	e.send, e.partial, e.quoting = append(e.send, e.partial...), nil, false
	return e.send
}

// Discard forgets the unfinished line. What is shown of it stays on the screen.
func (e *Editor) Discard() {
	defer e.begin()()
	e.release("")
	e.buffer.Take(nil)
	e.partial, e.quoting = nil, false
	e.screen.line.ForgetPrompt()
}

// Leave hands the screen to someone else. The next Feed shows the unfinished
// line again.
func (e *Editor) Leave() {
	defer e.begin()()
	e.release("")
}

// begin locks the screen; the function it returns draws and unlocks.
func (e *Editor) begin() (end func()) {
	e.screen.mu.Lock()
	e.send, e.drawn = e.send[:0], e.drawn[:0]
	return func() {
		defer e.screen.mu.Unlock()
		e.screen.draw(e.drawn)
	}
}

func (e *Editor) press(key string) (eof bool) {
	b, m := &e.buffer, &e.mode
	is := func(special byte) bool { return isKey(key, special) }
	afterCR := e.afterCR
	e.afterCR = false
	switch act := e.actionOf(key); {
	case e.quoting:
		e.quoting = false
		e.insert(key)
	case key == "\n" && afterCR: // a paste with CR LF line ends
	case key == "\r", key == "\n":
		e.afterCR = key == "\r"
		e.enter()
	case is(m.Keys.LiteralNext):
		e.quoting = true
	case is(m.Keys.EOF) && b.Len() == 0:
		return true
	case is(m.Keys.EOF) && b.AtEnd():
		e.forward()
	case is(m.EchoKey) && (act == vt.ActNone || e.muted || b.Len() == 0):
		e.muted = !e.muted
	case is(m.Keys.Reprint):
		e.refresh()
		e.release(e.visible(Caret(key[0]) + "\r\n"))
	case act != vt.ActNone:
		e.act(act)
	default:
		e.typeText(key)
	}
	if b.Len() >= maxLine {
		e.forward()
	}
	return false
}

// isKey reports whether key is a special character, of which 0 is none.
func isKey(key string, special byte) bool { return special != 0 && len(key) == 1 && key[0] == special }

func (e *Editor) act(act vt.Action) {
	bringsOldText := act == vt.ActOlder || act == vt.ActNewer || act == vt.ActYank
	switch {
	case act == vt.ActClear:
		e.release("\x1b[H\x1b[2J")
		e.screen.line.AtLineStart()
	case bringsOldText && !e.echoing(): // Old text must not show up inside a password.
	default:
		e.edit(act)
	}
}

// typeText adds a key that edits nothing. Some such keys send the line so far.
func (e *Editor) typeText(key string) {
	m := &e.mode
	if key == "\t" && m.SoftTab {
		e.refresh()
		e.insert(string(e.screen.line.TabStop()))
		return
	}
	e.insert(key)
	if isKey(key, m.Keys.EOL) || isKey(key, m.Keys.EOL2) || m.Forwards != nil && m.Forwards(key[0]) {
		e.forward()
	}
}

func (e *Editor) actionOf(key string) vt.Action {
	if k := e.mode.Keys; len(key) == 1 && key[0] != 0 {
		switch key[0] {
		case k.Erase:
			return vt.ActErase
		case k.WordErase:
			return vt.ActEraseWord
		case k.Kill:
			return vt.ActKillBefore
		}
	}
	if e.mode.Plain || e.mode.Forwards != nil && e.mode.Forwards(key[0]) {
		return vt.ActNone
	}
	return vt.ActionOf(key)
}

func (e *Editor) echoing() bool { return e.mode.Echo && !e.muted }

func (e *Editor) visible(text string) string {
	if !e.echoing() {
		return ""
	}
	return text
}

// insert adds a key. A sequence that is no editing key goes in as its bytes.
func (e *Editor) insert(key string) {
	if e.mode.Secret || !e.echoing() {
		e.buffer.MarkSecret()
	}
	for key != "" {
		n := max(vt.KeyLength([]byte(key), false), 1)
		shown := key[:n]
		if n == 1 && key[0] != '\t' && !e.mode.LiteralEcho {
			shown = Caret(key[0])
		}
		e.buffer.Insert(key[:n], e.visible(shown))
		key = key[n:]
	}
}

func (e *Editor) edit(act vt.Action) {
	e.refresh()
	e.buffer.Apply(act)
	e.refresh()
}

func (e *Editor) enter() {
	e.buffer.Remember()
	e.forward()
	if e.mode.Echo {
		e.release("\r\n")
	}
	e.send = append(e.send, '\r')
}

func (e *Editor) forward() {
	e.refresh()
	e.release("")
	e.send = e.buffer.Take(e.send)
	e.screen.line.ForgetPrompt()
}

func (e *Editor) refresh() { e.drawn = append(e.drawn, e.screen.line.Show(&e.buffer)...) }

// release leaves the shown text behind and writes then after it.
func (e *Editor) release(then string) {
	e.drawn = append(append(e.drawn, e.screen.line.Release()...), then...)
	e.screen.line.Track([]byte(then))
}
