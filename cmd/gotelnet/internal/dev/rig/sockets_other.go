//go:build !linux

package rig

import (
	"net"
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

// ReservePort returns a Port.
func ReservePort(t testing.TB) *Port {
	free := Listen(t)
	Check(t, free.Close())
	return &Port{free.Port, t}
}

// Stall needs Linux.
func (p *Port) Stall() { NeedLinux(p.t) }

// AwaitListener needs Linux.
func (p *Port) AwaitListener() { NeedLinux(p.t) }
