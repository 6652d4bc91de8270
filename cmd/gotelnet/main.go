// Gotelnet is a Telnet client that can tell the server where its user is.
// Run it with --help; its own code starts in internal/app.
//
// Some devices' certificates have a negative serial number.
//
//go:debug x509negativeserial=1
package main

import (
	"os"

	"gotelnet/cmd/gotelnet/internal/app"
)

func main() { os.Exit(int(app.Run(os.Args[1:]))) }
