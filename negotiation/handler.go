package negotiation

// handler is what the client knows of one option. Any field may be nil.
// An option with no handler is refused.
type handler struct {
	// accept tells, per Side, whether to agree when the server asks.
	accept [2]func(*Engine) bool
	// changed runs when a side has gone on or off, or our request was refused.
	changed func(e *Engine, side Side, on bool)
	// sub takes, per Side, a subnegotiation while that side is agreed or offered.
	sub [2]func(e *Engine, payload []byte)
	// update runs after the profile has changed from old.
	update func(e *Engine, old *Profile)
	// describe renders a payload for traces, beginning with the option's name.
	describe func(payload []byte) string
}

// handlers is filled in by each option's file.
var handlers [256]handler

type (
	accepts = [2]func(*Engine) bool
	subs    = [2]func(*Engine, []byte)
)

func always(*Engine) bool { return true }

// The first payload byte of the options that follow RFC 1091's pattern.
const (
	codeIs   = 0
	codeSend = 1
)

// answerSend answers each SEND with IS and the current value, if there is one.
func answerSend(o Option, value func(*Profile) string) func(*Engine, []byte) {
	return func(e *Engine, payload []byte) {
		if v := value(&e.profile); v != "" && len(payload) == 1 && payload[0] == codeSend {
			e.sendSub(o, append([]byte{codeIs}, v...))
			e.told[o] = v
		}
	}
}

// The options whose state is all there is to them.
func init() {
	handlers[Echo].accept = accepts{Remote: always}
	for _, o := range []Option{Binary, SuppressGoAhead, EndOfRecord} {
		handlers[o].accept = accepts{always, always}
	}
}
