// Package client makes and runs Telnet connections. It needs no terminal and
// prints nothing.
//
// Most programs need only [Open], which returns a connection to read and write.
//
// For more control, a [Dialer] reaches the host: directly, by TLS, through a proxy
// or on a Unix socket. A [Session] then copies the server's data to a writer, answers
// its negotiation, and takes input through [Session.Write] or [Session.Type].
package client
