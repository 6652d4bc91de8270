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
func (e *Engine) Flow() Flow { return handlerOf[flowControl](e, FlowControl).wish }

type flowControl struct{ wish Flow }

func (*flowControl) accepts(_ *Engine, side Side) bool { return side == Local }

func (f *flowControl) changed(_ *Engine, side Side, on bool) {
	if side == Local {
		f.wish = Flow{Local: on}
	}
}

func (f *flowControl) receiveLocal(_ *Engine, payload []byte) {
	if len(payload) != 1 {
		return
	}
	switch code := payload[0]; code {
	case flowOff, flowOn:
		f.wish.Local = code == flowOn
	case flowRestartAny, flowRestartXON:
		f.wish.RestartAny = code == flowRestartAny
	}
}
