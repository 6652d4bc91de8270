package term

import "golang.org/x/sys/unix"

// deviceBehind relies on devfs, where /dev/tty opens the terminal itself.
func deviceBehind(tty int) (major, minor uint32, err error) {
	var st unix.Stat_t
	err = unix.Fstat(tty, &st)
	major, minor = splitDevice(st.Rdev)
	return major, minor, err
}
