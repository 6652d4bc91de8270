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
func Example_finger() {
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
	_ = conn.SetDeadline(time.Now().Add(10 * time.Second)) // A caller need not answer.

	engine := negotiation.NewServer()
	engine.AskCaller()
	var decoder negotiation.Decoder
	for buf := make([]byte, 1024); engine.AwaitsCaller(); {
		_, _ = conn.Write(engine.Output()) // The read meets any failure.
		n, err := conn.Read(buf)
		if err != nil {
			break
		}
		for rest := buf[:n]; len(rest) > 0; {
			var event negotiation.Event
			event, rest = decoder.Next(rest)
			engine.Handle(event)
		}
	}

	// The caller chose these texts, so %q keeps control characters off the screen.
	caller := engine.Caller()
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
