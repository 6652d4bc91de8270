package client_test

import (
	"context"
	"fmt"
	"log"
	"net"
	"os"

	"gotelnet/client"
	"gotelnet/negotiation"
)

// This program tells a server where it is, and prints what the server says.
func Example() {
	port := startServer()

	conn, err := new(client.Dialer).Dial(context.Background(), "127.0.0.1", port)
	if err != nil {
		log.Fatal(err)
	}
	session := client.NewSession(conn, os.Stdout, client.Config{
		Profile: negotiation.Profile{Location: "Room 214"},
	})
	session.Start()
	// io.Copy(session, os.Stdin) would send input.
	if err := session.Wait(); err != nil {
		log.Fatal(err)
	}
	// Output: Hello, Room 214.
}

// startServer serves one client: it asks for its location and greets it.
func startServer() (port uint16) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	go func() {
		conn, err := listener.Accept()
		if _ = listener.Close(); err != nil {
			log.Fatal(err)
		}
		defer func() { _ = conn.Close() }()
		_, err = conn.Write(negotiation.AppendOption(nil, negotiation.DO, negotiation.SendLocation))
		var decoder negotiation.Decoder
		for b := make([]byte, 1); err == nil; {
			_, err = conn.Read(b)
			if ev, _ := decoder.Next(b); ev.Kind == negotiation.EventSub {
				_, _ = fmt.Fprintf(conn, "Hello, %s.", ev.Data)
				return
			}
		}
	}()
	return listener.Addr().(*net.TCPAddr).AddrPort().Port()
}
