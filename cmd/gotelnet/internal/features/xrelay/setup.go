package xrelay

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
)

const (
	cookieProtocol = "MIT-MAGIC-COOKIE-1"
	maxField       = 256
)

// setup is the first message of an X client (X Window System Protocol, appendix B).
type setup struct {
	head     [12]byte // byte order, version, and the lengths of the two below
	order    binary.ByteOrder
	protocol string
	cookie   []byte
}

var errNotX = errors.New("not an X set-up")

func padded(n int) int { return (n + 3) &^ 3 }

func appendPadded(dst, field []byte) []byte {
	return append(append(dst, field...), make([]byte, padded(len(field))-len(field))...)
}

// readSetup reads nothing past the message.
func readSetup(r io.Reader) (s setup, err error) {
	if _, err := io.ReadFull(r, s.head[:]); err != nil {
		return s, err
	}
	switch s.head[0] {
	case 'B':
		s.order = binary.BigEndian
	case 'l':
		s.order = binary.LittleEndian
	default:
		return s, errNotX
	}
	name, data := int(s.order.Uint16(s.head[6:])), int(s.order.Uint16(s.head[8:]))
	if s.order.Uint16(s.head[2:]) != 11 || name > maxField || data > maxField {
		return s, errNotX
	}
	body := make([]byte, padded(name)+padded(data))
	_, err = io.ReadFull(r, body)
	s.protocol, s.cookie = string(body[:name]), body[padded(name):][:data]
	return s, err
}

// with returns the message with another cookie, or with none.
func (s setup) with(cookie []byte) []byte {
	var name []byte
	if len(cookie) > 0 {
		name = []byte(cookieProtocol)
	}
	s.order.PutUint16(s.head[6:], uint16(len(name)))
	s.order.PutUint16(s.head[8:], uint16(len(cookie)))
	return appendPadded(appendPadded(s.head[:], name), cookie)
}

// asRemote returns the message with the byte order that makes Xorg take the caller for a program
// on another machine. Such a program cannot change who may use the display, or share memory.
func (s setup) asRemote() setup {
	s.head[0] = map[byte]byte{'l': 'r', 'B': 'R'}[s.head[0]]
	return s
}

// refusal returns the Failed reply, whose reason the client shows.
func (s setup) refusal(reason string) []byte {
	reply := append([]byte{0, byte(len(reason))}, s.head[2:8]...)
	s.order.PutUint16(reply[6:], uint16(padded(len(reason))/4))
	return appendPadded(reply, []byte(reason))
}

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
