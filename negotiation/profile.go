package negotiation

// Profile is all that an Engine may tell the server, and what it may agree to.
// The zero value tells nothing about the user.
type Profile struct {
	// Terminal is the terminal type; empty goes as UNKNOWN.
	Terminal string
	// OtherTerminals are given in turn to a server that asks again (RFC 1091).
	OtherTerminals []string
	// Width and Height are the window size; 0 means unknown (RFC 1073).
	Width, Height int
	// Speed is the line speed in bits per second; 0 goes as 38400.
	Speed int
	// Environment holds the variables that the server may read.
	Environment []Variable
	// Keys are the terminal's special characters, for LINEMODE.
	Keys Keys

	// TTYLoc is the terminal location number; nil refuses TTYLOC.
	TTYLoc *TTYLocNumber
	// Location is printable ASCII; empty refuses SEND-LOCATION.
	Location string
	// Display is an X display as the server should use it; empty refuses XDISPLOC.
	Display string
	// OfferLocation volunteers TTYLoc, or else Location, once the server has
	// negotiated. Engine.Open volunteers them regardless.
	OfferLocation bool
	// OfferBoth volunteers Location as well, when the server has taken TTYLoc.
	OfferBoth bool

	// Linemode agrees to LINEMODE, for a caller that can edit lines.
	Linemode bool
	// Compress agrees to MCCP2, for a caller that can inflate the stream.
	Compress bool
	// PickCharset returns one of the character sets that the server offers,
	// or "" for none. Nil refuses CHARSET.
	PickCharset func(offered []string) string
}
