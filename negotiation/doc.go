// Package negotiation is the Telnet protocol, for either end.
//
// Most servers need only [AskCaller], which asks a caller who and where it is:
//
//	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
//	defer cancel()
//	caller, conn, err := negotiation.AskCaller(ctx, conn)
//
// Most clients need nothing here, and call client.Open.
//
// The rest does no I/O. A [Decoder] cuts the peer's bytes into events. An [Engine] takes the
// events that are not data, keeps each option's state by RFC 1143, and collects
// the bytes to send back. What the Engine may tell the server is a [Profile];
// [NewServerWith] makes the Engine for the other end.
//
// Each supported option is a handler in a file of its own; xdisploc.go is a
// short one to read first. A Decoder and an Engine are not safe for concurrent use.
package negotiation
