package negotiation

// SEND-LOCATION, RFC 779: the text goes unasked, once the option is agreed.
type sendLocation struct{}

func (sendLocation) accepts(e *Engine, side Side) bool {
	return side == Local && e.profile.Location != ""
}

func (sendLocation) changed(e *Engine, side Side, on bool) {
	if side == Local && on {
		e.sendLocation()
	}
}

func (sendLocation) update(e *Engine, old *Profile) {
	switch text := e.profile.Location; {
	case text == old.Location:
	case text != "" && e.agreed(Local, SendLocation):
		e.sendLocation()
	default:
		e.Want(Local, SendLocation, text != "")
	}
}

func (e *Engine) sendLocation() {
	if text := e.profile.Location; text != "" {
		e.sendSub(SendLocation, []byte(text))
		e.told[SendLocation] = text
	}
}

// offerText volunteers the text, unless the server has turned it down.
func (e *Engine) offerText() {
	if e.volunteers() && e.profile.Location != "" && !e.refused[Local][SendLocation] {
		e.Want(Local, SendLocation, true)
	}
}
