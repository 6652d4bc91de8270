package negotiation

import "syscall"

func keepInline(socket uintptr) error {
	const oobInline = 0x0100 // SO_OOBINLINE, which package syscall lacks here
	return syscall.SetsockoptInt(syscall.Handle(socket), syscall.SOL_SOCKET, oobInline, 1)
}
