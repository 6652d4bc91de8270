package negotiation

// TIMING-MARK (RFC 860) is a ping, not a state, so it bypasses RFC 1143.

type timingMark struct{ awaited int }

func (*timingMark) accepts(*Engine, Side) bool { return false }

func (e *Engine) marks() *timingMark { return handlerOf[timingMark](e, TimingMark) }

// AwaitingMark reports whether a DO TIMING-MARK of ours is still unanswered.
func (e *Engine) AwaitingMark() bool { return e.marks().awaited > 0 }

// ForgetMarks stops waiting for the answers to earlier timing marks.
func (e *Engine) ForgetMarks() { e.marks().awaited = 0 }

func (e *Engine) sendMark(side Side, on bool) {
	if side == Remote && on {
		e.marks().awaited++
	}
	e.sendOption(side.verb(on), TimingMark)
}

func (e *Engine) receiveMark(verb Command) {
	switch verb {
	case DO:
		e.sendOption(WILL, TimingMark)
	case WILL, WONT:
		e.marks().awaited = max(e.marks().awaited-1, 0)
	}
}
