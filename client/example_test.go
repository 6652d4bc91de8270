package client_test

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"os"
	"strings"
	"time"

	"gotelnet/client"
	"gotelnet/locate"
	"gotelnet/negotiation"
)

// This program logs in, and prints what the server says until it closes the connection.
func Example() {
	port := startLoginServer()

	conn, err := client.Open(context.Background(), "127.0.0.1", port, client.Config{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = conn.Close() }()
	_ = conn.SetDeadline(time.Now().Add(time.Minute))

	server := bufio.NewReader(conn)
	if _, err := server.ReadString(':'); err != nil { // "login:"
		log.Fatal(err)
	}
	if _, err := io.WriteString(conn, "ann\n"); err != nil {
		log.Fatal(err)
	}
	if _, err := io.Copy(os.Stdout, server); err != nil {
		log.Fatal(err)
	}
	// Output: Welcome, ann.
}

// This program looks its own address up in a places file, and tells the server what it finds.
func ExampleLocator() {
	port := startLocationServer()

	places, _, err := locate.ReadPlaces(strings.NewReader("127.0.0.0/8 line 3 Büro 214\n"), "places")
	if err != nil {
		log.Fatal(err)
	}
	conn, err := client.Open(context.Background(), "127.0.0.1", port, client.Config{
		Locator: &client.Locator{Places: places, Terminal: "/dev/pts/3", Display: ":0"},
	})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = conn.Close() }()
	if _, err := io.Copy(os.Stdout, conn); err != nil {
		log.Fatal(err)
	}
	// Output: Hello, Buro 214.
}

// This program changes what a server is told, on a connection that is open.
func ExampleStream_SetLocation() {
	port := serveOne(func(conn net.Conn) { _, _ = io.Copy(io.Discard, conn) })

	conn, err := client.Open(context.Background(), "127.0.0.1", port, client.Config{
		Locator: &client.Locator{Text: "Lab", Display: ":0"},
	})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = conn.Close() }()
	err = errors.Join(conn.SetLocation(client.Location{Text: "Büro"}), conn.WithholdLocation(negotiation.TTYLoc))
	fmt.Printf("%+v %v\n", conn.Location(), err)
	// Output: {TTYLoc:<nil> Text:Buro Display:127.0.0.1:0} <nil>
}

// This program tells a console server the window's size, and sends a BREAK to its serial port.
func ExampleStream_Break() {
	port := serveOne(func(conn net.Conn) { _, _ = io.Copy(io.Discard, conn) })

	conn, err := client.Open(context.Background(), "127.0.0.1", port, client.Config{Negotiate: true})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = conn.Close() }()
	_, isSecure := conn.TLS()
	fmt.Println(conn.Resize(132, 50), conn.Break(), isSecure)
	// Output: <nil> <nil> false
}

// This program tells a server where it is, and prints what the server says.
func ExampleSession() {
	port := startLocationServer()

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

func startLoginServer() (port uint16) {
	return serveOne(func(conn net.Conn) {
		var name string
		_, _ = io.WriteString(conn, "login:")
		_, _ = fmt.Fscanln(conn, &name)
		_, _ = fmt.Fprintf(conn, "Welcome, %s.", name)
	})
}

func startLocationServer() (port uint16) {
	return serveOne(func(conn net.Conn) {
		if caller, conn, err := negotiation.AskCaller(context.Background(), conn); err == nil {
			_, _ = fmt.Fprintf(conn, "Hello, %s.", caller.Location)
		}
	})
}

// serveOne serves one client on a free loopback port.
func serveOne(serve func(net.Conn)) (port uint16) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	go func() {
		conn, err := listener.Accept()
		if _ = listener.Close(); err != nil {
			log.Fatal(err)
		}
		serve(conn)
		_ = conn.Close()
	}()
	return listener.Addr().(*net.TCPAddr).AddrPort().Port()
}
