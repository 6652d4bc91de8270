// Package client makes and runs Telnet connections. It needs no terminal and
// prints nothing.
//
// A [Dialer] reaches the host: directly, by TLS, through a proxy or on a Unix
// socket. A [Session] then copies the server's data to a writer, answers its
// negotiation, and takes input through [Session.Write] or [Session.Type].
// Start at session.go; receive.go and send.go are the two data paths.
package client
