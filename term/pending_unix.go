//go:build unix

package term

import (
	"golang.org/x/sys/unix"
)

// pipeHasEnded reports whether stdin can be read at once, and yet holds nothing.
func pipeHasEnded() bool {
	if !new(source).ready(0) {
		return false
	}
	waiting, err := unix.IoctlGetInt(unix.Stdin, bytesWaiting)
	return err == nil && waiting == 0
}
