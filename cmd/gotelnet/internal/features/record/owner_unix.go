//go:build unix

package record

import (
	"os"
	"syscall"
)

// canReplace gives a new file the owner of an old one, and reports whether it can then take its place.
func canReplace(file *os.File, old os.FileInfo) bool {
	status, known := old.Sys().(*syscall.Stat_t)
	return known && status.Nlink == 1 && file.Chown(int(status.Uid), int(status.Gid)) == nil
}
