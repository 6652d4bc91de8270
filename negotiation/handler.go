package negotiation

// clientHandler returns a new handler for the client's end of an option, or nil to refuse it.
func clientHandler(o Option) handler {
	switch o {
	case Binary, EndOfRecord, SuppressGoAhead:
		return stateless{Local: true, Remote: true}
	case Echo:
		return stateless{Remote: true}
	case Status:
		return new(status)
	case TimingMark:
		return new(timingMark)
	case SendLocation:
		return sendLocation{}
	case TerminalType:
		return new(terminalType)
	case TTYLoc:
		return ttyLoc{}
	case WindowSize:
		return windowSize{}
	case TerminalSpeed:
		return terminalSpeed{}
	case FlowControl:
		return new(flowControl)
	case Linemode:
		return new(linemode)
	case XDisplayLoc:
		return xDisplayLoc{}
	case NewEnviron:
		return environ{}
	case Charset:
		return new(charset)
	case ComPort:
		return new(comPort)
	case Compress:
		return new(compress)
	}
	return nil
}

// handler is one option on one connection, and holds its state. It may also
// have any of the methods of the interfaces below.
type handler interface {
	// accepts tells whether to agree when the peer asks.
	accepts(e *Engine, side Side) bool
}

type (
	// changer is told when a side has gone on or off, or our request was refused.
	changer interface {
		changed(e *Engine, side Side, on bool)
	}
	// localListener and remoteListener take a subnegotiation while that side
	// is agreed or asked for.
	localListener interface {
		receiveLocal(e *Engine, payload []byte)
	}
	remoteListener interface {
		receiveRemote(e *Engine, payload []byte)
	}
	// updater is told when the profile has changed from old.
	updater interface {
		update(e *Engine, old *Profile)
	}
)

// handlerOf returns an option's handler, or an idle one where this end has none.
func handlerOf[T any, H interface {
	*T
	handler
}](e *Engine, o Option) H {
	if h, ok := e.handlers[o].(H); ok {
		return h
	}
	return new(T)
}

// stateless handles an option that is only on or off. It says, for each Side, whether to
// agree.
type stateless [2]bool

func (p stateless) accepts(_ *Engine, side Side) bool { return p[side] }

// The first payload byte of the options that follow RFC 1091's pattern.
const (
	codeIs   = 0
	codeSend = 1
)

func isSend(payload []byte) bool { return len(payload) == 1 && payload[0] == codeSend }

// answerSend answers SEND with IS and the value, if there is one.
func (e *Engine) answerSend(o Option, payload []byte, value string) {
	if value != "" && isSend(payload) {
		e.sendSub(o, append([]byte{codeIs}, value...))
		e.told[o] = value
	}
}

// decliner is told when the server's request for its option has been refused.
type decliner interface{ declined(Side) }
