package negotiation

import "strings"

// X-DISPLAY-LOCATION, RFC 1096: the display goes only in answer to SEND.
type xDisplayLoc struct{}

func init() {
	display := claim{option: XDisplayLoc, query: []byte{codeSend}, decode: func(payload []byte) (string, bool) {
		return strings.CutPrefix(string(payload), "\x00") // IS
	}}
	supported[XDisplayLoc] = support{client: fresh[xDisplayLoc], server: display.make, describe: describeIsSend("X-DISPLAY-LOCATION")}
}

func (xDisplayLoc) accepts(e *Engine, side Side) bool {
	return side == Local && e.profile.Display != ""
}

func (xDisplayLoc) hearLocal(e *Engine, payload []byte) {
	e.answerSend(XDisplayLoc, payload, e.profile.Display)
}

func (xDisplayLoc) update(e *Engine, old *Profile) {
	if has := e.profile.Display != ""; has != (old.Display != "") {
		e.Want(Local, XDisplayLoc, has)
	}
}
