// Package privatefile opens files that only their owner may read, such as logs and the history.
package privatefile

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// Append opens a file for appending, and leaves it readable only by its owner. In a folder of mode
// 2750, which is made for that purpose, the folder's group may read it too.
func Append(path string, flags int) (*os.File, error) {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND|flags, 0o600)
	if err != nil {
		return nil, err
	}
	KeepBlocking(f)
	mode := os.FileMode(0o600)
	if dir, err := os.Stat(filepath.Dir(path)); err == nil && dir.Mode() == os.ModeDir|os.ModeSetgid|0o750 {
		mode = 0o640
	}
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() && info.Mode().Perm() != mode {
		_ = f.Chmod(mode) // another user's file is theirs to protect
	}
	return f, nil
}

// KeepBlocking undoes the O_NONBLOCK that Go sets on a device or a pipe. On macOS and the BSDs,
// /dev/stdout shares that flag with the shell's own descriptor.
func KeepBlocking(f *os.File) {
	if runtime.GOOS != "linux" && strings.HasPrefix(f.Name(), "/dev/") {
		f.Fd()
	}
}
