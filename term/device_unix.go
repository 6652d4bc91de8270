//go:build unix

package term

import (
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// Device returns the path of the controlling terminal, whatever stdin is, or else
// of a terminal on stdin. It is "" if there is neither, and /dev/tty if its own
// name cannot be found.
func Device() string {
	unnamed := ""
	if tty, err := unix.Open(ttyAlias, unix.O_RDONLY|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0); err == nil {
		defer func() { _ = unix.Close(tty) }()
		if major, minor, err := deviceBehind(tty); err == nil {
			return deviceName(major, minor)
		}
		unnamed = ttyAlias
	}
	var st unix.Stat_t
	if !isTerminal(os.Stdin) || unix.Fstat(unix.Stdin, &st) != nil {
		return unnamed
	}
	return deviceName(splitDevice(st.Rdev))
}

const ttyAlias = "/dev/tty"

func deviceName(major, minor uint32) string {
	if name := ptyName(major, minor); name != "" {
		return name
	}
	for _, dir := range []string{"/dev/pts", "/dev"} {
		entries, _ := os.ReadDir(dir) // not every system has both
		for _, entry := range entries {
			var st unix.Stat_t
			path := filepath.Join(dir, entry.Name())
			if entry.Type()&os.ModeCharDevice == 0 || unix.Stat(path, &st) != nil {
				continue
			}
			if gotMajor, gotMinor := splitDevice(st.Rdev); gotMajor == major && gotMinor == minor {
				return path
			}
		}
	}
	return ttyAlias
}

// splitDevice takes a device number of any system's width.
func splitDevice[T int32 | uint32 | uint64](dev T) (major, minor uint32) {
	return unix.Major(uint64(dev)), unix.Minor(uint64(dev))
}
