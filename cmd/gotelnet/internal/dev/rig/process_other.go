//go:build !linux

package rig

import (
	"os"
	"testing"
)

// Termios stands in for a terminal's modes.
type Termios struct{}

// NeedLinux skips the test.
func NeedLinux(t testing.TB) { t.Skip("it needs Linux: a pty, a shell, or another project's program") }

func (p *Process) openPty(Program) (none [3]*os.File) {
	NeedLinux(p.t)
	return none
}

// Resize needs a pty.
func (p *Process) Resize(_, _ uint16) { NeedLinux(p.t) }

// Modes has none to give.
func (p *Process) Modes() Termios { return Termios{} }

// Raw is false.
func (p *Process) Raw() bool { return false }
