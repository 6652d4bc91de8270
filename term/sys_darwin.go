package term

import "golang.org/x/sys/unix"

func deviceBehind(int) (major, minor uint32, err error) {
	proc, err := unix.SysctlKinfoProc("kern.proc.pid", unix.Getpid())
	if err != nil {
		return 0, 0, err
	}
	major, minor = splitDevice(proc.Eproc.Tdev)
	return major, minor, nil
}
