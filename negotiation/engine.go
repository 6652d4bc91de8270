package negotiation

import (
	"fmt"
	"slices"
)

// State is how the negotiation of one side of an option stands.
type State uint8

// The values of State.
const (
	Off     State = iota // not in use, and not turned down by the server
	Pending              // wanted; the server has not answered yet
	Agreed
	Refused // turned down or switched off by the server
)

// Hooks receive an Engine's text, with control characters from the server
// escaped. Any may be nil.
type Hooks struct {
	Trace  func(text string) // each command sent or received
	Report func(text string) // the answer to RequestStatus
	Warn   func(text string) // something that the user should know
	Fail   func(text string) // something asked for that was not done; nil uses Warn
	Break  func()            // each BREAK that is sent, as a command or by RFC 2217
	// Refused is told of each option that we have offered and the server has turned down.
	Refused func(Option)
}

// slot is one side of one option.
type slot struct {
	side   Side
	option Option
}

// Engine is one end of the negotiation. Its methods only collect bytes; the caller sends what
// Output returns. The comments are written for a client. For a server's Engine, read "the
// server" as "the peer".
type Engine struct {
	Hooks Hooks

	profile  Profile
	handlers [256]handler
	out      []byte
	states   [2][256]qState
	refused  [2][256]bool
	overdue  [2][256]bool
	asked    [256]bool
	refusals map[slot]int
	answers  [256]uint8
	muted    bool // The current event gets no reply.
	told     map[Option]string
	deferred []slot // wanted, but held back until active

	opened     bool // we began the negotiation
	negotiated bool // the server has sent WILL, WONT, DO or DONT
	spoken     bool // the server has sent any command
	overflowed bool
}

// NewEngine returns a client's Engine that has sent nothing.
func NewEngine(p Profile) *Engine { return newEngine(p, clientHandler) }

func newEngine(p Profile, handlerFor func(Option) handler) *Engine {
	e := &Engine{profile: p, refusals: map[slot]int{}, told: map[Option]string{}}
	for o := range e.handlers {
		e.handlers[o] = handlerFor(Option(o))
	}
	return e
}

// Open begins the negotiation with classic telnet's requests, in its order,
// and then the location offers.
func (e *Engine) Open() {
	e.opened = true
	for _, s := range []slot{
		{Remote, SuppressGoAhead},
		{Local, TerminalType},
		{Local, WindowSize},
		{Local, TerminalSpeed},
		{Local, FlowControl},
		{Local, Linemode},
		{Local, NewEnviron},
		{Remote, Status},
		{Local, XDisplayLoc},
	} {
		if e.accepts(s) {
			e.Request(s.side, s.option, true)
		}
	}
	e.activate()
}

// Active reports whether either end has begun to negotiate.
func (e *Engine) Active() bool { return e.opened || e.negotiated }

// ServerSpoke reports whether the server has sent any Telnet command.
func (e *Engine) ServerSpoke() bool { return e.spoken }

func (e *Engine) activate() {
	deferred := e.deferred
	e.deferred = nil
	for _, s := range deferred {
		e.Request(s.side, s.option, true)
	}
	e.offerLocation()
}

// Profile returns the profile in force.
func (e *Engine) Profile() Profile { return e.profile }

// SetProfile replaces the profile and tells the server what that changes.
func (e *Engine) SetProfile(p Profile) {
	old := e.profile
	e.profile = p
	for _, h := range &e.handlers {
		if h, ok := h.(updater); ok {
			h.update(e, &old)
		}
	}
}

// Want is like Request, but sends nothing until the Engine is Active. That keeps Telnet
// commands away from a service that is not Telnet.
func (e *Engine) Want(side Side, o Option, on bool) {
	s := slot{side, o}
	e.deferred = slices.DeleteFunc(e.deferred, func(d slot) bool { return d == s })
	if on && !e.Active() {
		e.deferred = append(e.deferred, s)
		return
	}
	e.Request(side, o, on)
}

// Request asks the server to switch an option on or off, unless it is so already.
func (e *Engine) Request(side Side, o Option, on bool) {
	if o == TimingMark {
		e.sendMark(side, on)
		return
	}
	e.refused[side][o] = false
	e.move(slot{side, o}, e.states[side][o].ask(on))
}

// State returns how one side of an option stands.
func (e *Engine) State(side Side, o Option) State {
	switch q := e.states[side][o]; {
	case q == yes:
		return Agreed
	case q == wantYes, q == wantNoThenYes, slices.Contains(e.deferred, slot{side, o}):
		return Pending
	case e.refused[side][o]:
		return Refused
	}
	return Off
}

// Asked reports whether the server has ever sent DO for an option, whatever the answer was.
func (e *Engine) Asked(o Option) bool { return e.asked[o] }

// Told returns the value last sent for a location or terminal option, or "".
func (e *Engine) Told(o Option) string { return e.told[o] }

// Send sends a command that takes no argument.
func (e *Engine) Send(c Command) {
	e.traceCommand("SENT", c)
	e.out = append(e.out, iac, byte(c))
	if c == BRK {
		e.noteBreak()
	}
}

// Output returns the bytes to send, valid until the next call to the Engine.
func (e *Engine) Output() []byte {
	out := e.out
	e.out = e.out[:0]
	return out
}

// Buffered returns how many bytes Output would return.
func (e *Engine) Buffered() int { return len(e.out) }

// Handle acts on an event from the server. It ignores data.
func (e *Engine) Handle(ev Event) {
	before := len(e.out)
	e.muted = e.answers[ev.Option] == maxAnswers
	e.act(ev)
	e.muted = false
	if len(e.out) > before {
		e.answers[ev.Option]++
	}
}

func (e *Engine) act(ev Event) {
	switch ev.Kind {
	case EventCommand:
		e.traceCommand("RCVD", ev.Command)
		e.spoken = e.spoken || ev.Command >= EOF
	case EventOption:
		first := !e.Active()
		e.spoken, e.negotiated = true, true
		e.receiveOption(ev.Command, ev.Option)
		if first {
			e.activate()
		}
	case EventSub:
		e.spoken = true
		e.receiveSub(ev.Option, ev.Data)
	case EventOverflow:
		if !e.overflowed {
			e.warn(fmt.Sprintf("dropping a subnegotiation for %v: it is longer than %d KiB",
				ev.Option, maxSubnegotiation>>10))
		}
		e.spoken, e.overflowed = true, true
	}
}

func (e *Engine) receiveOption(verb Command, o Option) {
	e.traceOption("RCVD", verb, o)
	if o == TimingMark {
		e.receiveMark(verb)
		return
	}
	s, on := slot{Local, o}, verb == WILL || verb == DO
	if verb == WILL || verb == WONT {
		s.side = Remote
	}
	e.asked[o] = e.asked[o] || verb == DO
	e.overdue[s.side][o] = false
	q := e.states[s.side][o]
	t := q.receive(on, e.accepts(s) || slices.Contains(e.deferred, s))
	if q == no && t.send == sendNo {
		if h, ok := e.handlers[o].(decliner); ok {
			h.declined(s.side)
		}
		if e.refusals[s] == maxRefusals {
			return
		}
		e.refusals[s]++
	}
	if q == yes || q == wantYes {
		e.refused[s.side][o] = !on
	}
	if q == wantYes && verb == DONT && e.Hooks.Refused != nil {
		e.Hooks.Refused(o)
	}
	e.move(s, t)
}

func (e *Engine) move(s slot, t transition) {
	was := e.states[s.side][s.option]
	e.states[s.side][s.option] = t.next
	if t.send != sendNothing {
		e.sendOption(s.side.verb(t.send == sendYes), s.option)
	}
	flipped := (was == yes) != (t.next == yes)
	turnedDown := was == wantYes && t.next == no
	if h, ok := e.handlers[s.option].(changer); ok && (flipped || turnedDown) {
		h.changed(e, s.side, t.next == yes)
	}
}

func (e *Engine) receiveSub(o Option, payload []byte) {
	e.traceSub("RCVD", o, payload)
	// telnetlib3 answers an offer with SEND and no DO.
	open := func(side Side) bool { return e.states[side][o] == yes || e.states[side][o] == wantYes }
	if h, ok := e.handlers[o].(localListener); ok && open(Local) {
		h.receiveLocal(e, payload)
	} else if h, ok := e.handlers[o].(remoteListener); ok && open(Remote) {
		h.receiveRemote(e, payload)
	}
}

func (e *Engine) accepts(s slot) bool {
	h := e.handlers[s.option]
	return h != nil && h.accepts(e, s.side)
}

func (e *Engine) agreed(side Side, o Option) bool { return e.states[side][o] == yes }

func (e *Engine) sendOption(verb Command, o Option) {
	if e.muted {
		return
	}
	e.traceOption("SENT", verb, o)
	e.out = AppendOption(e.out, verb, o)
}

func (e *Engine) sendSub(o Option, payload []byte) {
	if e.muted {
		return
	}
	e.traceSub("SENT", o, payload)
	e.out = appendSub(e.out, o, payload)
}

func (e *Engine) warn(text string) {
	if e.Hooks.Warn != nil {
		e.Hooks.Warn(text)
	}
}

func (e *Engine) fail(text string) {
	if e.Hooks.Fail == nil {
		e.warn(text)
		return
	}
	e.Hooks.Fail(text)
}

func (e *Engine) noteBreak() {
	if e.Hooks.Break != nil {
		e.Hooks.Break()
	}
}
