//go:build unix

package origin

import "golang.org/x/sys/unix"

func sessionLeader() int {
	id, _ := unix.Getsid(0) // It cannot fail for the caller.
	return id
}
