// Package negotiation is the Telnet protocol with no I/O.
//
// A [Decoder] cuts the peer's bytes into events. An [Engine] takes the
// events that are not data, keeps each option's state by RFC 1143, and collects
// the bytes to send back. What the Engine may tell the server is a [Profile];
// [NewServerWith] makes the Engine for the other end. The finger example is a
// server that asks a caller where it is.
//
// Each supported option is a handler in a file of its own; xdisploc.go is a
// short one to read first. Nothing here is safe for concurrent use.
package negotiation
