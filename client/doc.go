// Package client makes and runs Telnet connections. It needs no terminal and prints nothing.
//
// Start with [Open]. It returns a [Stream], which reads and writes like a [net.Conn]. A Stream can
// also change the window's size and the location, and send BREAK. For TLS, a proxy or a Unix
// socket, fill in a [Dialer] and call its Open.
//
// To tell the server where the user is, give Open a [Locator]:
//
//	conn, err := client.Open(ctx, "host", 23, client.Config{
//		Locator: &client.Locator{Text: "Room 214", Terminal: term.Device(), Display: os.Getenv("DISPLAY")},
//	})
//
// negotiation.AskCaller is the server's end of that.
//
// The other names are for building a terminal client. [Dialer.Dial] returns a bare [Conn], and
// [NewSession] runs Telnet on it. A [Session] copies the server's data to a writer, takes keys
// through [Session.Type], and says in its [Mode] how they are to be edited and echoed. Its
// [Ending] says whether all the input arrived.
package client
