package negotiation

// TIMING-MARK (RFC 860) is a ping, not a state, so it bypasses RFC 1143.

// AwaitingMark reports whether a DO TIMING-MARK of ours is still unanswered.
func (e *Engine) AwaitingMark() bool { return e.marksAwaited > 0 }

// ForgetMarks stops waiting for the answers to earlier timing marks.
func (e *Engine) ForgetMarks() { e.marksAwaited = 0 }

func (e *Engine) sendMark(side Side, on bool) {
	if side == Remote && on {
		e.marksAwaited++
	}
	e.sendOption(side.verb(on), TimingMark)
}

func (e *Engine) hearMark(verb Command) {
	switch verb {
	case DO:
		e.sendOption(WILL, TimingMark)
	case WILL, WONT:
		e.marksAwaited = max(e.marksAwaited-1, 0)
	}
}
