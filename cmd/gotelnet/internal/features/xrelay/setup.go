package xrelay

import (
	"encoding/binary"
	"errors"
	"io"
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
