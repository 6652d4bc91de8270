package negotiation

// X-DISPLAY-LOCATION, RFC 1096: the display goes only in answer to SEND.
type xDisplayLoc struct{}

func (xDisplayLoc) accepts(e *Engine, side Side) bool {
	return side == Local && e.profile.Display != ""
}

func (xDisplayLoc) receiveLocal(e *Engine, payload []byte) {
	e.answerSend(XDisplayLoc, payload, e.profile.Display)
}

func (xDisplayLoc) update(e *Engine, old *Profile) {
	if has := e.profile.Display != ""; has != (old.Display != "") {
		e.Want(Local, XDisplayLoc, has)
	}
}
