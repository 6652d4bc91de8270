package negotiation

// X-DISPLAY-LOCATION, RFC 1096: the display goes only in answer to SEND.
func init() {
	handlers[XDisplayLoc] = handler{
		accept: accepts{Local: func(e *Engine) bool { return e.profile.Display != "" }},
		sub:    subs{Local: answerSend(XDisplayLoc, func(p *Profile) string { return p.Display })},
		update: func(e *Engine, old *Profile) {
			if has := e.profile.Display != ""; has != (old.Display != "") {
				e.Want(Local, XDisplayLoc, has)
			}
		},
		describe: describeIsSend("X-DISPLAY-LOCATION"),
	}
}
