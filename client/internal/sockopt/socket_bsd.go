//go:build freebsd || netbsd

package sockopt

import (
	"runtime"

	"golang.org/x/sys/unix"
)

func unacknowledged(fd uintptr) int64 {
	fionwrite := uint(0x40046677) // sys/filio.h
	if runtime.GOOS == "netbsd" {
		fionwrite = 0x40046679
	}
	n, _ := unix.IoctlGetInt(int(fd), fionwrite) // 0 on failure
	return int64(n)
}
