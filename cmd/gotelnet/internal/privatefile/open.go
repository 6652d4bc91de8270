// Package privatefile opens files that only their owner may read, such as logs and the history.
package privatefile

import "os"

// Append opens a file for appending, and leaves it readable only by its owner.
func Append(path string, flags int) (*os.File, error) {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND|flags, 0o600)
	if err != nil {
		return nil, err
	}
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() && info.Mode().Perm() != 0o600 {
		_ = f.Chmod(0o600) // another user's file is theirs to protect
	}
	return f, nil
}
