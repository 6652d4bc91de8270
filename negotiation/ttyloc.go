package negotiation

import (
	"encoding/binary"
	"fmt"
	"net/netip"
)

// TTYLocNumber is the 64-bit terminal location number of RFC 946.
type TTYLocNumber struct {
	Host [4]byte // an IPv4 address; 0.0.0.0 is unknown
	Line uint32  // FFFFFFFF is unknown, FFFFFFFE detached
}

// parseTTYLoc decodes a TTYLOC payload of format 0, the only one defined.
func parseTTYLoc(payload []byte) (n TTYLocNumber, ok bool) {
	if len(payload) != 9 || payload[0] != 0 {
		return n, false
	}
	return TTYLocNumber{[4]byte(payload[1:5]), binary.BigEndian.Uint32(payload[5:])}, true
}

// String returns text such as "192.0.2.7 line 3".
func (n TTYLocNumber) String() string {
	line := fmt.Sprint(n.Line)
	switch n.Line {
	case 0xFFFFFFFF:
		line = "unknown"
	case 0xFFFFFFFE:
		line = "detached"
	}
	return netip.AddrFrom4(n.Host).String() + " line " + line
}

type ttyLoc struct{}

func (ttyLoc) accepts(e *Engine, side Side) bool { return side == Local && e.profile.TTYLoc != nil }

func (ttyLoc) changed(e *Engine, side Side, on bool) {
	switch {
	case side == Local && on:
		e.sendTTYLoc()
		if e.profile.OfferBoth {
			e.offerText()
		}
	case e.refused[Local][TTYLoc]:
		e.offerText()
	}
}

func (e *Engine) sendTTYLoc() {
	if n := e.profile.TTYLoc; n != nil {
		e.sendSub(TTYLoc, binary.BigEndian.AppendUint32(append([]byte{0}, n.Host[:]...), n.Line))
		e.told[TTYLoc] = n.String()
	}
}

func (ttyLoc) update(e *Engine, old *Profile) {
	switch now, was := e.profile.TTYLoc, old.TTYLoc; {
	case now == was, now != nil && was != nil && *now == *was:
	case now == nil:
		e.Want(Local, TTYLoc, false)
		e.offerText()
	case e.agreed(Local, TTYLoc):
		e.sendTTYLoc()
	default:
		e.Want(Local, TTYLoc, true)
	}
}

func (e *Engine) volunteers() bool { return e.opened || e.profile.OfferLocation }

// offerLocation makes the offers of RFC 946 section 5.
func (e *Engine) offerLocation() {
	if e.profile.TTYLoc == nil {
		e.offerText()
	} else if e.volunteers() {
		e.Want(Local, TTYLoc, true)
	}
}
