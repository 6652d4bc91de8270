package term

import (
	"os"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/sys/unix"
)

const (
	getTermios   = unix.TCGETS
	setTermios   = unix.TCSETS
	keyDisabled  = 0
	statusKey    = -1
	bytesWaiting = unix.TIOCINQ
)

func speedOf(modes *unix.Termios) int {
	speeds := []int{0, 50, 75, 110, 134, 150, 200, 300, 600, 1200, 1800, 2400, 4800, 9600, 19200, 38400}
	if modes.Cflag&unix.CBAUDEX != 0 {
		speeds = []int{
			0, 57600, 115200, 230400, 460800, 500000, 576000, 921600, 1000000,
			1152000, 1500000, 2000000, 2500000, 3000000, 3500000, 4000000,
		}
	}
	return speeds[modes.Cflag&0xF]
}

func deviceBehind(tty int) (major, minor uint32, err error) {
	dev, err := unix.IoctlGetUint32(tty, unix.TIOCGDEV)
	major, minor = splitDevice(dev)
	return major, minor, err
}

// ptyName spares a search of /dev for the usual kind of terminal.
func ptyName(major, minor uint32) string {
	const ptsMajor = 136
	if major != ptsMajor {
		return ""
	}
	return "/dev/pts/" + strconv.Itoa(int(minor))
}

// widen enlarges a pipe, so that bulk data needs fewer switches between processes.
func widen(f *os.File) {
	const size = 1 << 20
	_, _ = unix.FcntlInt(uintptr(descriptor(f)), unix.F_SETPIPE_SZ, size) // it fails for all but a pipe
}

// foregroundGroup reads 32 bits, which on a big-endian processor are not the low half of an int.
func foregroundGroup() (int, error) {
	group, err := unix.IoctlGetUint32(unix.Stdin, unix.TIOCGPGRP)
	return int(group), err
}

// cameIgnored reports whether a signal was ignored when the program began. For the signals of job
// control, os/signal cannot tell.
func cameIgnored(sig unix.Signal) bool { return ignoredAtStart()>>(sig-1)&1 != 0 }

var ignoredAtStart = sync.OnceValue(func() uint64 {
	status, _ := os.ReadFile("/proc/self/status") // Without it, none counts as ignored.
	_, rest, _ := strings.Cut(string(status), "SigIgn:\t")
	digits, _, _ := strings.Cut(rest, "\n")
	mask, _ := strconv.ParseUint(digits[max(len(digits)-16, 0):], 16, 64)
	return mask
})
