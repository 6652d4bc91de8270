//go:build unix

package negotiation

import "syscall"

func keepInline(socket uintptr) error {
	return syscall.SetsockoptInt(int(socket), syscall.SOL_SOCKET, syscall.SO_OOBINLINE, 1)
}
