package rig

import (
	"os"
	"testing"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
)

// Termios is a terminal's modes.
type Termios = unix.Termios

// NeedLinux skips the test on any other system.
func NeedLinux(testing.TB) {}

func (p *Process) openPty(g Program) [3]*os.File {
	master, slave, err := pty.Open()
	Check(p.t, err)
	p.t.Cleanup(func() { _ = master.Close() })
	p.In, p.Device, p.SysProcAttr.Setctty, p.SysProcAttr.Ctty = master, slave.Name(), !g.Uncontrolled, 2
	if g.Columns == 0 {
		g.Columns = 80
	}
	p.Resize(g.Columns, 24)
	if modes := p.Modes(); g.Prepare != nil {
		g.Prepare(&modes)
		Check(p.t, unix.IoctlSetTermios(int(master.Fd()), unix.TCSETS, &modes))
	}
	p.before, p.Out = p.Modes(), Collect(p.t, "terminal", master)
	return [3]*os.File{slave, slave, slave}
}

// Resize changes the window.
func (p *Process) Resize(columns, rows uint16) {
	Check(p.t, pty.Setsize(p.In, &pty.Winsize{Cols: columns, Rows: rows}))
}

// Modes returns the terminal's modes.
func (p *Process) Modes() unix.Termios {
	modes, err := unix.IoctlGetTermios(int(p.In.Fd()), unix.TCGETS)
	Check(p.t, err)
	return *modes
}

// Raw reports whether the terminal driver has stopped echoing.
func (p *Process) Raw() bool { return p.Modes().Lflag&unix.ECHO == 0 }
