//go:build !linux

package rig

import (
	"net"
	"os"
	"strconv"
	"sync/atomic"
	"testing"
	"time"
)

func keepUrgentInline(net.Conn) {}

// SendAlone writes data and lets a moment pass, since only Linux shows when the client has read.
func (p *Peer) SendAlone(data string) {
	p.t.Helper()
	p.Send(data)
	time.Sleep(2 * time.Millisecond)
}

// Port is a port of 127.0.0.1 that was free, and refuses connections until Listen.
type Port struct {
	Number string
	t      testing.TB
}

// portsUsed counts the ports that ReservePort has tried.
var portsUsed atomic.Int32

// ReservePort returns a Port. It lies below the range from which systems pick a free port, so no
// other test's server can be given it.
func ReservePort(t testing.TB) *Port {
	const first, count = 7000, 3000
	for range count {
		number := strconv.Itoa(first + (os.Getpid()+int(portsUsed.Add(1)))%count)
		if free, err := net.Listen("tcp", "127.0.0.1:"+number); err == nil {
			Check(t, free.Close())
			return &Port{number, t}
		}
	}
	t.Fatal("no port is free")
	return nil
}

// Stall needs Linux.
func (p *Port) Stall() { NeedLinux(p.t) }

// AwaitListener needs Linux.
func (p *Port) AwaitListener() { NeedLinux(p.t) }

// AwaitFull skips the test, because only Linux tells when a socket is full.
func AwaitFull(t testing.TB, _ net.Conn) { NeedLinux(t) }
