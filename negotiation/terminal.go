package negotiation

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"unicode"
)

// The options that describe the terminal: its type, speed and size.
type (
	terminalType  struct{ asked int }
	terminalSpeed struct{}
	windowSize    struct{}
)

func (*terminalType) accepts(_ *Engine, side Side) bool { return side == Local }

// changed starts the list of types again, as MTTS says for DONT.
func (t *terminalType) changed(*Engine, Side, bool) { t.asked = 0 }

func (t *terminalType) receiveLocal(e *Engine, payload []byte) {
	if !isSend(payload) {
		return
	}
	// Giving the last type twice marks the end of the list, which then starts again.
	types := append([]string{e.profile.Terminal}, e.profile.OtherTerminals...)
	turn := min(t.asked%(len(types)+1), len(types)-1)
	t.asked++
	e.answerSend(TerminalType, payload, typeName(types[turn]))
}

func typeName(name string) string {
	name = strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' {
			return -1
		}
		return unicode.ToUpper(r)
	}, strings.TrimSpace(name))
	return cmp.Or(name[:min(len(name), maxName)], "UNKNOWN")
}

func (terminalSpeed) accepts(_ *Engine, side Side) bool { return side == Local }

func (terminalSpeed) receiveLocal(e *Engine, payload []byte) {
	e.answerSend(TerminalSpeed, payload, fmt.Sprintf("%d,%[1]d", cmp.Or(e.profile.Speed, 38400)))
}

func (windowSize) accepts(_ *Engine, side Side) bool { return side == Local }

func (windowSize) changed(e *Engine, side Side, _ bool) {
	if side == Local {
		e.sendWindowSize()
	}
}

func (windowSize) update(e *Engine, old *Profile) {
	if old.Width != e.profile.Width || old.Height != e.profile.Height {
		e.sendWindowSize()
	}
}

func describeWindowSize(p []byte) string {
	if len(p) != 4 {
		return describeBytes("NAWS", p)
	}
	return fmt.Sprintf("NAWS %d %d (%d) %d %d (%d)",
		p[0], p[1], binary.BigEndian.Uint16(p), p[2], p[3], binary.BigEndian.Uint16(p[2:]))
}

func (e *Engine) sendWindowSize() {
	if !e.agreed(Local, WindowSize) {
		return
	}
	var payload []byte
	for _, n := range []int{e.profile.Width, e.profile.Height} {
		payload = binary.BigEndian.AppendUint16(payload, uint16(min(max(n, 0), math.MaxUint16)))
	}
	e.sendSub(WindowSize, payload)
}
