package term

import "golang.org/x/sys/unix"

const (
	getTermios   = unix.TCGETS
	setTermios   = unix.TCSETS
	keyDisabled  = 0
	statusKey    = -1
	bytesWaiting = 0x4004667f // FIONREAD, which package unix lacks here
)

// speedOf is 0, for unknown.
func speedOf(*unix.Termios) int { return 0 }
