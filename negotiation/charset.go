package negotiation

import (
	"bytes"
	"slices"
	"strings"
)

// The codes of RFC 2066 section 1.
const (
	charsetRequest = iota + 1
	charsetAccepted
	charsetRejected
	charsetTable
	charsetTableRejected
)

type charset struct{}

func (*charset) accepts(e *Engine, _ Side) bool { return e.profile.PickCharset != nil }

func (c *charset) receiveRemote(e *Engine, p []byte) { c.receiveLocal(e, p) }

func (*charset) receiveLocal(e *Engine, p []byte) {
	switch {
	case len(p) == 0:
	case p[0] == charsetTable:
		e.sendSub(Charset, []byte{charsetTableRejected})
	case p[0] == charsetRequest:
		reply := []byte{charsetRejected}
		if pick := e.profile.PickCharset; pick != nil {
			if name := pick(offeredCharsets(p[1:])); name != "" {
				reply = append([]byte{charsetAccepted}, name...)
			}
		}
		e.sendSub(Charset, reply)
	}
}

// offeredCharsets splits a list whose first byte is its separator.
func offeredCharsets(list []byte) []string {
	if rest, ok := bytes.CutPrefix(list, []byte("[TTABLE]")); ok && len(rest) > 0 {
		list = rest[1:] // a version byte follows the tag
	}
	if len(list) < 2 {
		return nil
	}
	names := strings.Split(string(list[1:]), string(list[:1]))
	return slices.DeleteFunc(names, func(name string) bool { return len(name) > maxName })
}
