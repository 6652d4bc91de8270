package xrelay

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"slices"
)

// Opcodes of the core protocol.
const (
	unassigned       = 0
	queryExtension   = 98
	changeHosts      = 109
	setAccessControl = 111
)

// hiddenExtensions cannot work through the filter. The first changes how requests are framed.
var hiddenExtensions = []string{"BIG-REQUESTS", "MIT-SHM"}

// filterRequests copies requests to a display that takes the caller for a local program. It spoils
// those that would change who may use the display, which then answers them with an error.
func filterRequests(display io.Writer, caller *bufio.Reader, order binary.ByteOrder) error {
	const headSize, nameOffset = 4, 8
	out := bufio.NewWriter(display)
	for request := make([]byte, headSize); ; {
		if _, err := io.ReadFull(caller, request[:headSize]); err != nil {
			return err
		}
		size := 4 * int(order.Uint16(request[2:]))
		if size == 0 {
			return errNotX // It is a big request, inside which another could hide.
		}
		request = slices.Grow(request[:headSize], size)[:size]
		if _, err := io.ReadFull(caller, request[headSize:]); err != nil {
			return err
		}
		hidden := func(name string) bool {
			return size > nameOffset && bytes.HasPrefix(request[nameOffset:], []byte(name))
		}
		switch opcode := request[0]; {
		case opcode == changeHosts, opcode == setAccessControl:
			request[0] = unassigned
		case opcode == queryExtension && slices.ContainsFunc(hiddenExtensions, hidden):
			request[nameOffset] = '?'
		}
		_, err := out.Write(request)
		if caller.Buffered() == 0 {
			err = out.Flush()
		}
		if err != nil {
			return err
		}
	}
}
