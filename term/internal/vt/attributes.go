package vt

import (
	"bytes"
	"fmt"
)

// The parts of modes that have a state of their own: text attributes, and kitty's keyboard flags.

// attributeOf returns the code that an SGR parameter shares with those that
// replace it, and whether it sets or resets that attribute.
func attributeOf(n int) (code int, on bool) {
	switch {
	case n >= 30 && n <= 39, n >= 90 && n <= 97:
		return 39, n != 39
	case n >= 40 && n <= 49, n >= 100 && n <= 107:
		return 49, n != 49
	case n == 58, n == 59:
		return 59, n == 58
	case n >= 10 && n <= 20:
		return 10, n != 10
	case n == 21:
		return 4, true
	case n == 6:
		return 5, true
	case n >= 22 && n <= 29:
		return n - 20, false
	case n >= 51 && n <= 55:
		return 55, n < 54
	}
	return n, n < 10
}

func (m *Modes) setAttributes(params []byte) {
	for more := true; more; {
		n, length := number(params), len(field(params, ';', 0))
		if (n == 38 || n == 48 || n == 58) && length == 2 {
			// The colour follows as 5;INDEX or 2;R;G;B.
			parts := 2
			if number(field(params, ';', 1)) == 2 {
				parts = 4
			}
			for i := 1; i <= parts; i++ {
				length += 1 + len(field(params, ';', i))
			}
		}
		own := params[:min(length, len(params))]
		switch code, on := attributeOf(n); n {
		case 0:
			m.clear(attribute)
		case 22: // neither bold nor faint
			m.set(modeKey{attribute, 1}, false, "")
			fallthrough
		default:
			m.set(modeKey{attribute, code}, on && string(own) != "4:0", "\x1b[m", []byte("\x1b["), own, []byte("m"))
		}
		more = length < len(params)
		params = params[min(length+1, len(params)):]
	}
}

func (m *Modes) saveAttributes() {
	m.saved = m.saved[:0]
	for _, entry := range m.on {
		if entry.kind == attribute || entry.kind == designation {
			entry.redo = bytes.Clone(entry.redo)
			m.saved = append(m.saved, entry)
		}
	}
}

// restoreAttributes only adds, because terminals differ in what they restore.
func (m *Modes) restoreAttributes() {
	for _, entry := range m.saved {
		m.set(entry.modeKey, true, entry.undo, entry.redo)
	}
}

// keyboardStack is the flags that were set on the user's own entry, then those pushed.
type keyboardStack struct {
	base   int
	pushed []int
}

func (m *Modes) changeKeyboard(c control) {
	const deepest = 16 // terminals bound the stack too
	kind, stack := mainKeyboard, &m.keyboards[0]
	if _, alternate := m.find(modeKey{kind: alternateScreen}); alternate {
		kind, stack = alternateKeyboard, &m.keyboards[1]
	}
	flags, top := c.param(0), &stack.base
	if n := len(stack.pushed); n > 0 {
		top = &stack.pushed[n-1]
	}
	switch {
	case c.marker == '>':
		stack.pushed = append(stack.pushed[max(len(stack.pushed)+1-deepest, 0):], flags)
	case c.marker == '<':
		if max(flags, 1) > len(stack.pushed) { // Emptying the stack resets every flag.
			stack.base = 0
		}
		stack.pushed = stack.pushed[:max(len(stack.pushed)-max(flags, 1), 0)]
	case c.param(1) == 2:
		*top |= flags
	case c.param(1) == 3:
		*top &^= flags
	default:
		*top = flags
	}
	var redo []byte
	for _, flags := range stack.pushed {
		redo = fmt.Appendf(redo, "\x1b[>%du", flags)
	}
	m.set(modeKey{kind, 0}, redo != nil, fmt.Sprintf("\x1b[<%du", len(stack.pushed)), redo)
	m.set(modeKey{kind, 1}, stack.base != 0, "\x1b[=0u", fmt.Appendf(nil, "\x1b[=%du", stack.base))
}
