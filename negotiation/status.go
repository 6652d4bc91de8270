package negotiation

import (
	"bytes"
	"strings"
)

// STATUS, RFC 859, in both directions.
type status struct{ awaited bool }

func (*status) accepts(*Engine, Side) bool { return true }

// RequestStatus asks for the server's view of the options, which goes to
// Hooks.Report. It reports false if the server has not agreed to STATUS.
func (e *Engine) RequestStatus() bool {
	if !e.agreed(Remote, Status) {
		return false
	}
	handlerOf[status](e, Status).awaited = true
	e.sendSub(Status, []byte{codeSend})
	return true
}

func (s *status) receiveRemote(e *Engine, payload []byte) { s.receiveLocal(e, payload) }

func (s *status) receiveLocal(e *Engine, payload []byte) {
	switch {
	case len(payload) == 0:
	case payload[0] == codeSend && e.agreed(Local, Status):
		e.sendSub(Status, e.statusPayload())
	case payload[0] == codeIs && s.awaited:
		s.awaited = false
		if e.Hooks.Report != nil && e.Hooks.Trace == nil { // a trace has shown it
			e.Hooks.Report("RCVD IAC SB " + describeStatus(payload))
		}
	}
}

func (e *Engine) statusPayload() []byte {
	payload := []byte{codeIs}
	for code := range 256 {
		for _, side := range []Side{Local, Remote} {
			if !e.agreed(side, Option(code)) {
				continue
			}
			payload = append(payload, byte(side.verb(true)), byte(code))
			if Command(code) == SE {
				payload = append(payload, byte(SE))
			}
		}
	}
	return payload
}

func describeStatus(p []byte) string {
	var b strings.Builder
	b.WriteString("STATUS " + nameOf(p[0], "IS", "SEND"))
	for p = p[1:]; len(p) >= 2; {
		verb, o := Command(p[0]), Option(p[1])
		p = p[2:]
		if verb != SB {
			b.WriteString("\n " + verb.String() + " " + o.String())
			continue
		}
		var inner []byte
		inner, p, _ = bytes.Cut(p, []byte{byte(SE)})
		b.WriteString("\n SB " + describeBytes(o.String(), inner))
	}
	return b.String()
}
