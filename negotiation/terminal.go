package negotiation

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"strings"
)

// The options that describe the terminal: its type, speed and size.
func init() {
	handlers[TerminalType] = handler{
		accept: accepts{Local: always},
		sub: subs{Local: answerSend(TerminalType, func(p *Profile) string {
			return strings.ToUpper(cmp.Or(p.Terminal, "unknown"))
		})},
		describe: describeIsSend("TERMINAL-TYPE"),
	}
	handlers[TerminalSpeed] = handler{
		accept: accepts{Local: always},
		sub: subs{Local: answerSend(TerminalSpeed, func(p *Profile) string {
			return fmt.Sprintf("%d,%[1]d", cmp.Or(p.Speed, 38400))
		})},
		describe: func(p []byte) string { // classic telnet shows a speed without quotes
			return strings.ReplaceAll(describeIsSend("TERMINAL-SPEED")(p), `"`, "")
		},
	}
	handlers[WindowSize] = handler{
		accept: accepts{Local: always},
		changed: func(e *Engine, side Side, _ bool) {
			if side == Local {
				e.sendWindowSize()
			}
		},
		update: func(e *Engine, old *Profile) {
			if old.Width != e.profile.Width || old.Height != e.profile.Height {
				e.sendWindowSize()
			}
		},
		describe: func(p []byte) string {
			if len(p) != 4 {
				return describeBytes("NAWS", p)
			}
			return fmt.Sprintf("NAWS %d %d (%d) %d %d (%d)",
				p[0], p[1], binary.BigEndian.Uint16(p), p[2], p[3], binary.BigEndian.Uint16(p[2:]))
		},
	}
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
