package negotiation

import (
	"fmt"
	"strings"
)

// KeyFunction is a special character's job, numbered as in RFC 1184 section 1.
type KeyFunction byte

// The values of KeyFunction.
const (
	KeySynch KeyFunction = iota + 1
	KeyBreak
	KeyInterrupt
	KeyAbortOutput
	KeyAreYouThere
	KeyEndOfRecord
	KeyAbort
	KeyEOF
	KeySuspend
	KeyErase
	KeyKill
	KeyWordErase
	KeyReprint
	KeyLiteralNext
	KeyStart
	KeyStop
	KeyForward1
	KeyForward2
	keyCount
)

// Keys gives the character for each KeyFunction; 0 is none.
type Keys [keyCount]byte

// The levels and flags of an SLC triplet's second byte.
const (
	slcNoSupport = 0
	slcValue     = 2
	slcDefault   = 3
	slcLevelBits = 3
	slcFlushOut  = 32
	slcFlushIn   = 64
	slcAck       = 128
)

type slcEntry struct{ flags, value byte }

func (s slcEntry) level() byte { return s.flags & slcLevelBits }

// Keys returns the special characters in force: those settled with the server
// under LINEMODE, else the profile's.
func (e *Engine) Keys() Keys {
	if !e.agreed(Local, Linemode) {
		return e.profile.Keys
	}
	var keys Keys
	for f, entry := range e.linemode().slc {
		if entry.level() != slcNoSupport {
			keys[f] = entry.value
		}
	}
	return keys
}

// KeySource is whose special characters LINEMODE starts from.
type KeySource uint8

// The values of KeySource.
const (
	LocalKeys KeySource = iota
	RemoteKeys
	RemoteDefaultKeys
)

// KeySource returns what UseKeys last chose.
func (e *Engine) KeySource() KeySource { return e.linemode().source }

// UseKeys sends the profile's special characters, or asks for the server's.
// It sends nothing unless LINEMODE is agreed.
func (e *Engine) UseKeys(source KeySource) {
	e.linemode().source = source
	switch source {
	case LocalKeys:
		// BRK and EOR have no key on a terminal, and classic telnet leaves them out.
		e.sendOwnKeys(func(f KeyFunction) bool { return f != KeyBreak && f != KeyEndOfRecord })
	case RemoteKeys:
		e.sendSLC([]byte{0, slcValue, 0})
	case RemoteDefaultKeys:
		e.sendSLC([]byte{0, slcDefault, 0})
	}
}

func (e *Engine) updateKeys(old Keys) {
	e.sendOwnKeys(func(f KeyFunction) bool { return old[f] != e.profile.Keys[f] })
}

func (e *Engine) sendOwnKeys(include func(KeyFunction) bool) {
	var triplets []byte
	for f := KeySynch; f < keyCount; f++ {
		if include(f) {
			own := e.ownKey(f)
			e.linemode().slc[f] = own
			triplets = append(triplets, byte(f), own.flags, own.value)
		}
	}
	e.sendSLC(triplets)
}

func (e *Engine) sendSLC(triplets []byte) {
	if len(triplets) > 0 && e.agreed(Local, Linemode) {
		e.sendSub(Linemode, append([]byte{lineSLC}, triplets...))
	}
}

func (e *Engine) ownKey(f KeyFunction) slcEntry {
	switch key := e.profile.Keys[f]; {
	case key == 0:
		return slcEntry{}
	case f == KeyInterrupt, f == KeyAbort:
		return slcEntry{slcValue | slcFlushIn | slcFlushOut, key}
	case f == KeySuspend:
		return slcEntry{slcValue | slcFlushIn, key}
	default:
		return slcEntry{slcValue, key}
	}
}

// receiveSLC answers each function at most once, which bounds the reply.
func (e *Engine) receiveSLC(p []byte) {
	var reply []byte
	var end [256]int // where each function's triplet ends in reply
	for ; len(p) >= 3; p = p[3:] {
		answer, ok := e.settleKey(KeyFunction(p[0]), slcEntry{p[1], p[2]})
		if !ok {
			continue
		}
		if end[p[0]] == 0 {
			reply = append(reply, p[0], 0, 0)
			end[p[0]] = len(reply)
		}
		reply[end[p[0]]-2], reply[end[p[0]]-1] = answer.flags, answer.value
	}
	e.sendSLC(reply)
}

// settleKey applies the client's rules of RFC 1184 section 5.5 to one triplet.
func (e *Engine) settleKey(f KeyFunction, got slcEntry) (answer slcEntry, send bool) {
	acked := got.flags&slcAck != 0
	if f == 0 || f >= keyCount {
		return slcEntry{}, f != 0 && !acked && got.level() != slcNoSupport
	}
	current := &e.linemode().slc[f]
	switch {
	case got.level() == current.level() && got.value == current.value:
		return slcEntry{}, false
	case got.level() == slcDefault:
		*current = e.ownKey(f)
		return *current, !acked
	}
	*current = slcEntry{got.flags &^ slcAck, got.value}
	return slcEntry{got.flags | slcAck, got.value}, !acked
}

func describeSLC(p []byte) string {
	var b strings.Builder
	b.WriteString("LINEMODE SLC")
	for ; len(p) >= 3; p = p[3:] {
		fmt.Fprintf(&b, " %s %s",
			nameOf(p[0], "", "SYNCH", "BRK", "IP", "AO", "AYT", "EOR", "ABORT", "EOF", "SUSP",
				"EC", "EL", "EW", "RP", "LNEXT", "XON", "XOFF", "FORW1", "FORW2"),
			nameOf(p[1]&slcLevelBits, "NOSUPPORT", "CANTCHANGE", "VARIABLE", "DEFAULT"))
		for i, name := range []string{"|ACK", "|FLUSHIN", "|FLUSHOUT"} {
			if p[1]&(slcAck>>i) != 0 {
				b.WriteString(name)
			}
		}
		fmt.Fprintf(&b, " %d;", p[2])
	}
	return b.String()
}
