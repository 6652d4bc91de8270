package negotiation

import (
	"errors"
	"syscall"
)

// KeepUrgentInline stops the system from taking a Synch's urgent byte out of a TCP socket's stream. Without
// that, the rest of the command would be read as data. Either end of a Telnet connection needs it.
func KeepUrgentInline(socket syscall.RawConn) error {
	var err error
	closed := socket.Control(func(descriptor uintptr) { err = keepInline(descriptor) })
	return errors.Join(closed, err)
}
