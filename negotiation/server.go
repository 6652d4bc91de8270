package negotiation

import "strings"

// NewServer returns an Engine for the server's end. It agrees to be told where
// and who the caller is; ask with Request, and read the answers with Caller.
func NewServer() *Engine {
	return newEngine(Profile{}, func(s *support) func() handler { return s.server })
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
	if n, ok := ParseTTYLoc([]byte(e.claimed(TTYLoc))); ok {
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

// Awaits reports whether the client has yet to give or refuse a value that
// a server's Engine has asked for.
func (e *Engine) Awaits(o Option) bool {
	return e.State(Remote, o) == Pending || handlerOf[claim](e, o).awaited
}

func (e *Engine) claimed(o Option) string { return handlerOf[claim](e, o).value }

const maxClaim = 255

// claim is the server's end of an option by which the client tells one value.
type claim struct {
	option Option
	query  []byte                                       // nil if the value comes unasked
	decode func(payload []byte) (value string, ok bool) // nil takes the payload as it is

	value   string
	awaited bool
}

func (c claim) make() handler { return &c }

func (*claim) accepts(_ *Engine, side Side) bool { return side == Remote }

func (c *claim) changed(e *Engine, side Side, on bool) {
	if side == Remote {
		c.value, c.awaited = "", on
		e.Query(c.option)
	}
}

func (c *claim) hearRemote(_ *Engine, payload []byte) {
	value, ok := string(payload), true
	if c.decode != nil {
		value, ok = c.decode(payload)
	}
	if ok {
		c.value, c.awaited = strings.Clone(value[:min(len(value), maxClaim)]), false
	}
}
