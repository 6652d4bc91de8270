package negotiation_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"net"
	"time"

	"gotelnet/client"
	"gotelnet/negotiation"
)

// This server asks a caller who and where it is, and prints a line as FINGER would.
func ExampleAskCaller() {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	go callWithGotelnet(listener.Addr())
	conn, err := listener.Accept()
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _, _ = conn.Close(), listener.Close() }()
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute) // A caller need not answer.
	defer cancel()
	caller, conn, err := negotiation.AskCaller(ctx, conn)
	if err != nil {
		log.Fatal(err)
	}
	_, _ = io.WriteString(conn, "Welcome.\r\n")

	// The caller chose these texts, so %q keeps control characters off the screen.
	fmt.Printf("%q on %v at %q, display %q\n", caller.User, caller.TTYLoc, caller.Location, caller.Display)
	// Output: "ann" on 192.0.2.7 line 3 at "Room 214, x7669", display "192.0.2.7:0"
}

// callWithGotelnet does what "gotelnet -l ann --location ..." does, through the package behind it.
func callWithGotelnet(server net.Addr) {
	port := server.(*net.TCPAddr).AddrPort().Port()
	conn, err := client.Open(context.Background(), "127.0.0.1", port, client.Config{Profile: negotiation.Profile{
		Environment: []negotiation.Variable{{Name: "USER", Value: "ann"}},
		TTYLoc:      &negotiation.TTYLocNumber{Host: [4]byte{192, 0, 2, 7}, Line: 3},
		Location:    "Room 214, x7669",
		Display:     "192.0.2.7:0",
	}})
	if err != nil {
		log.Fatal(err)
	}
	_, _ = io.Copy(io.Discard, conn)
	_ = conn.Close()
}
