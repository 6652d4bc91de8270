package negotiation

// support is how one option is dealt with. An end with no handler refuses it.
type support struct {
	// client and server make the handler for one Engine.
	client, server func() handler
	// describe renders a payload for traces, beginning with the option's name.
	describe func(payload []byte) string
}

// supported is filled in by each option's file.
var supported [256]support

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
		hearLocal(e *Engine, payload []byte)
	}
	remoteListener interface {
		hearRemote(e *Engine, payload []byte)
	}
	// updater is told when the profile has changed from old.
	updater interface {
		update(e *Engine, old *Profile)
	}
)

// fresh makes a handler whose zero value is ready.
func fresh[T any, H interface {
	*T
	handler
}]() handler {
	return H(new(T))
}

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

// plain is an option whose state is all there is to it. It tells which sides are accepted.
type plain [2]bool

func (p plain) accepts(_ *Engine, side Side) bool { return p[side] }

func (p plain) make() handler { return p }

func init() {
	both := plain{Local: true, Remote: true}
	supported[Binary].client = both.make
	supported[EndOfRecord].client = both.make
	supported[SuppressGoAhead].client = both.make
	supported[Echo].client = plain{Remote: true}.make
	supported[Logout].server = plain{Local: true}.make
}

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
