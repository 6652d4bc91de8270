//go:build darwin || freebsd || netbsd || openbsd

package term

import (
	"golang.org/x/sys/unix"
)

const (
	getTermios   = unix.TIOCGETA
	setTermios   = unix.TIOCSETA
	keyDisabled  = 0xFF
	statusKey    = unix.VSTATUS
	bytesWaiting = 0x4004667f // FIONREAD, which package unix lacks here
)

func speedOf(modes *unix.Termios) int { return int(modes.Ospeed) }
