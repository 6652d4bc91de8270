package negotiation

import (
	"slices"
	"strings"
)

// ServerOptions lists the options that a server's Engine agrees to. It refuses all others.
type ServerOptions struct {
	Local  []Option // the server performs these, such as Echo
	Remote []Option // the client performs these, such as TTYLoc
}

// NewServerWith returns an Engine for the server's end. Ask for an option with Request.
// Caller returns the client's answers to TTYLoc, SendLocation, XDisplayLoc and NewEnviron.
func NewServerWith(options ServerOptions) *Engine {
	return newEngine(Profile{}, func(o Option) handler {
		sides := stateless{Local: slices.Contains(options.Local, o), Remote: slices.Contains(options.Remote, o)}
		if c := claimFor(o); c != nil && sides[Remote] {
			return c
		}
		return sides
	})
}

// callerOptions carry the values of Caller.
var callerOptions = []Option{TTYLoc, SendLocation, XDisplayLoc, NewEnviron}

// claimFor returns the handler that keeps an option's value, or nil if it carries none.
func claimFor(o Option) *claim {
	switch o {
	case TTYLoc, SendLocation:
		return &claim{option: o}
	case XDisplayLoc:
		return &claim{option: o, query: []byte{codeSend}, decode: cutIs}
	case NewEnviron:
		return &claim{option: o, query: envField{envVar, "USER"}.appendTo([]byte{codeSend}), decode: findUser}
	}
	return nil
}

func cutIs(payload []byte) (value string, ok bool) {
	return strings.CutPrefix(string(payload), string(rune(codeIs)))
}

// Caller is what a client claims of itself, unchecked but cut to 255 bytes.
// A field is zero until it is given, and again once its option is withdrawn.
type Caller struct {
	TTYLoc                  *TTYLocNumber
	Location, Display, User string
}

// Caller returns what the client has told a server's Engine.
func (e *Engine) Caller() Caller {
	c := Caller{Location: e.claimed(SendLocation), Display: e.claimed(XDisplayLoc), User: e.claimed(NewEnviron)}
	if n, ok := parseTTYLoc([]byte(e.claimed(TTYLoc))); ok {
		c.TTYLoc = &n
	}
	return c
}

// Query asks the client again for a value that it sends only on request.
func (e *Engine) Query(o Option) {
	if c := handlerOf[claim](e, o); c.query != nil && e.agreed(Remote, o) {
		c.awaited = true
		e.sendSub(o, c.query)
	}
}

// awaits reports whether the client has yet to give or refuse a value that
// a server's Engine has asked for.
func (e *Engine) awaits(o Option) bool {
	return e.State(Remote, o) == Pending || handlerOf[claim](e, o).awaited
}

func (e *Engine) claimed(o Option) string { return handlerOf[claim](e, o).value }

// claim is the server's end of an option by which the client tells one value.
type claim struct {
	option Option
	query  []byte                                       // nil if the value comes unasked
	decode func(payload []byte) (value string, ok bool) // nil takes the payload as it is

	value   string
	awaited bool
}

func (*claim) accepts(_ *Engine, side Side) bool { return side == Remote }

func (c *claim) changed(e *Engine, side Side, on bool) {
	if side == Remote {
		c.value, c.awaited = "", on
		e.Query(c.option)
	}
}

func (c *claim) receiveRemote(_ *Engine, payload []byte) {
	value, ok := string(payload), true
	if c.decode != nil {
		value, ok = c.decode(payload)
	}
	if ok {
		c.value, c.awaited = strings.Clone(value[:min(len(value), maxClaim)]), false
	}
}

// AskCaller asks the client for each value of Caller that a server's Engine takes.
func (e *Engine) AskCaller() {
	for _, o := range callerOptions {
		if e.accepts(slot{Remote, o}) {
			e.Request(Remote, o, true)
		}
	}
}

// AwaitsCaller reports whether the client has yet to give or refuse any value of Caller.
func (e *Engine) AwaitsCaller() bool { return slices.ContainsFunc(callerOptions, e.awaits) }
