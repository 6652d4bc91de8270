package job

import "gotelnet/negotiation"

// IsSharedConsole reports whether the server of a client's Engine has opened as a shared console does. That offers to
// echo, and asks every caller for all that who shows, before it asks for the code.
func IsSharedConsole(e *negotiation.Engine) bool {
	return e.State(negotiation.Remote, negotiation.Echo) == negotiation.Agreed &&
		e.Asked(negotiation.TTYLoc) && e.Asked(negotiation.SendLocation) &&
		e.Asked(negotiation.XDisplayLoc) && e.Asked(negotiation.NewEnviron)
}
