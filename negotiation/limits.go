package negotiation

// This file holds the limits that end negotiation loops and unanswered requests.

// maxRefusals is how many times in a row one option is refused before further
// requests for it go unanswered, which ends a loop with a server that asks
// again at each refusal.
const maxRefusals = 16

// maxAnswers is how many times in a row one option is answered. After that the Engine still
// tracks the option but stops replying, which ends a negotiation loop.
const maxAnswers = 64

// NoteInput tells the Engine that the user has sent data. That resets the count of refusals,
// so that a long session never reaches the limit.
func (e *Engine) NoteInput() {
	clear(e.refusals)
	e.NoteProgress()
}

// NoteProgress tells the Engine that the server has sent data or has paused, so
// that its next request is no part of a loop.
func (e *Engine) NoteProgress() { clear(e.answers[:]) }

// StopWaiting tells the Engine that the server has had time to answer. Requests that are still
// Pending become Overdue. If TTYLOC was ignored, SEND-LOCATION is offered in its place.
func (e *Engine) StopWaiting() {
	for side := range e.states {
		for o, q := range &e.states[side] {
			e.overdue[side][o] = e.overdue[side][o] || q == wantYes
		}
	}
	if e.Overdue(Local, TTYLoc) {
		e.offerText()
	}
}

// Overdue reports whether the server has ignored a request, and said nothing of the option since.
func (e *Engine) Overdue(side Side, o Option) bool { return e.overdue[side][o] }

// The longest values.
const (
	// maxSubnegotiation is the longest payload kept, in bytes.
	maxSubnegotiation = 64 << 10

	// maxVariable bounds a name and its value together, in bytes.
	maxVariable = 4096

	// maxClaim bounds the memory that one value from a client takes.
	maxClaim = 255

	// maxName is the longest terminal type (RFC 1091) and character set name (RFC 2978).
	maxName = 40
)
