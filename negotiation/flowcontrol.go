package negotiation

// Flow is how the server wants XON and XOFF treated (RFC 1372).
type Flow struct {
	Local      bool // the client's terminal acts on them
	RestartAny bool // any key restarts output
}

const (
	flowOff = iota
	flowOn
	flowRestartAny
	flowRestartXON
)

// Flow returns the server's wish, which counts while FlowControl is agreed.
func (e *Engine) Flow() Flow { return e.flow }

func init() {
	handlers[FlowControl] = handler{
		accept: accepts{Local: always},
		changed: func(e *Engine, side Side, on bool) {
			if side == Local {
				e.flow = Flow{Local: on}
			}
		},
		sub: subs{Local: func(e *Engine, payload []byte) {
			if len(payload) != 1 {
				return
			}
			switch code := payload[0]; code {
			case flowOff, flowOn:
				e.flow.Local = code == flowOn
			case flowRestartAny, flowRestartXON:
				e.flow.RestartAny = code == flowRestartAny
			}
		}},
		describe: func(payload []byte) string {
			return "TOGGLE-FLOW-CONTROL " + nameOf(payload[0], "OFF", "ON", "RESTART-ANY", "RESTART-XON")
		},
	}
}
