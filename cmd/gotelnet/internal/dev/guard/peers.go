//go:build linux

package main

import (
	"context"
	"fmt"
	"log"
	"net"
	"slices"
	"sync"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/negotiation"
)

// bench lets this program use package rig, which is written for tests. A failure ends the program.
type bench struct {
	testing.TB
	mu       sync.Mutex
	cleanups []func()
}

func (*bench) Helper()                           {}
func (*bench) Fatal(args ...any)                 { log.Fatal(args...) }
func (*bench) Fatalf(format string, args ...any) { log.Fatalf(format, args...) }
func (*bench) Skip(args ...any)                  { log.Fatal(args...) }

func (b *bench) Cleanup(f func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.cleanups = append(b.cleanups, f)
}

// close undoes what has been started, the latest first.
func (b *bench) close() {
	for {
		b.mu.Lock()
		cleanups := b.cleanups
		b.cleanups = nil
		b.mu.Unlock()
		if len(cleanups) == 0 {
			return
		}
		for _, f := range slices.Backward(cleanups) {
			f()
		}
	}
}

// startPeer starts the server that a case names. dir is the home of a shell, or else "".
func startPeer(t *bench, c rig.Transcript) (port, dir string) {
	switch name := c.Value("peer"); name {
	case "":
		server := rig.Listen(t)
		server.ServeEach(repeatLocation)
		return server.Port, ""
	case "frr":
		port, _ = rig.StartFRR(t)
		return port, ""
	case "u-boot":
		return rig.StartUBoot(t), ""
	case "login":
		return serveTelnetd(rig.NewTelnetd(t, "telnetd", "-h", "-E"))
	default:
		daemon := rig.NewTelnetd(t, "telnetd", "-h", "-E")
		daemon.UseShell(name, c.Value("setup"))
		return serveTelnetd(daemon)
	}
}

func serveTelnetd(daemon *rig.Telnetd) (port, dir string) {
	daemon.ServeEach(daemon.Take)
	return daemon.Port, daemon.Dir
}

// repeatLocation asks a caller who and where it is, and says back what it was told. That then shows on stdout.
func repeatLocation(conn net.Conn) {
	defer func() { _ = conn.Close() }()
	ctx, cancel := context.WithTimeout(context.Background(), rig.Timeout)
	defer cancel()
	c, _, _ := negotiation.AskCaller(ctx, conn) // A client that only checks the port reads nothing.
	_, _ = fmt.Fprintf(conn, "told: %v, %q, %q, %q\r\n", c.TTYLoc, c.Location, c.Display, c.User)
}
