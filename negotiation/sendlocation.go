package negotiation

// SEND-LOCATION, RFC 779: the text goes unasked, once the option is agreed.
func init() {
	handlers[SendLocation] = handler{
		accept: accepts{Local: func(e *Engine) bool { return e.profile.Location != "" }},
		changed: func(e *Engine, side Side, on bool) {
			if side == Local && on {
				e.sendLocation()
			}
		},
		update: func(e *Engine, old *Profile) {
			switch text := e.profile.Location; {
			case text == old.Location:
			case text != "" && e.agreed(Local, SendLocation):
				e.sendLocation()
			default:
				e.Want(Local, SendLocation, text != "")
			}
		},
		describe: func(payload []byte) string { return "SEND-LOCATION " + quote(payload) },
	}
}

func (e *Engine) sendLocation() {
	if text := e.profile.Location; text != "" {
		e.sendSub(SendLocation, []byte(text))
		e.told[SendLocation] = text
	}
}

// fallBackToLocation offers the text in place of TTYLOC, unless the server
// has turned that down too.
func (e *Engine) fallBackToLocation() {
	if e.volunteers() && e.profile.Location != "" && !e.refused[Local][SendLocation] {
		e.Want(Local, SendLocation, true)
	}
}
