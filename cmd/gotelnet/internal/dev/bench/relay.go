//go:build linux

package main

import (
	"io"
	"net"
	"os"

	xterm "golang.org/x/term"
)

// goCopy is the least that a Go program can do: it shows what the runtime alone costs.
const goCopy = "Go copy"

func relay(address string) error {
	conn, err := net.Dial("tcp", address)
	if err != nil {
		return err
	}
	_, _ = xterm.MakeRaw(0) // it fails for a pipe
	// Hiding the types keeps io.Copy from splicing, which no Telnet client can do.
	pass := func(to io.Writer, from io.Reader) error {
		_, err := io.CopyBuffer(struct{ io.Writer }{to}, struct{ io.Reader }{from}, make([]byte, 256<<10))
		return err
	}
	go func() { _ = pass(conn, os.Stdin) }()
	return pass(os.Stdout, conn)
}
