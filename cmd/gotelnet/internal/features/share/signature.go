package share

import "gotelnet/negotiation"

// NegotiatesAsHub reports whether the server of a client's Engine has opened as a Hub does. A Hub offers to
// echo, and asks every caller for all that who shows, before it asks for the code.
func NegotiatesAsHub(e *negotiation.Engine) bool {
	return e.State(negotiation.Remote, negotiation.Echo) == negotiation.Agreed &&
		e.Asked(negotiation.TTYLoc) && e.Asked(negotiation.SendLocation) &&
		e.Asked(negotiation.XDisplayLoc) && e.Asked(negotiation.NewEnviron)
}
