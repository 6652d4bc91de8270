package negotiation

import "strings"

// LineFlags is the MODE mask of RFC 1184 section 2.2.
type LineFlags byte

// The bits of LineFlags.
const (
	LineEdit    LineFlags = 1
	LineTrapSig LineFlags = 2
	LineSoftTab LineFlags = 8
	LineLitEcho LineFlags = 16

	lineAck   LineFlags = 4
	lineKnown           = LineEdit | LineTrapSig | LineSoftTab | LineLitEcho
)

// ForwardMask is the set of characters that send an unfinished line at once
// (RFC 1184 section 2.3).
type ForwardMask [32]byte

// Has reports whether c is in the set.
func (m *ForwardMask) Has(c byte) bool { return m[c/8]&(0x80>>(c%8)) != 0 }

// The LINEMODE suboptions.
const (
	lineMode        = 1
	lineForwardMask = 2
	lineSLC         = 3
)

type linemode struct {
	flags      LineFlags
	forward    ForwardMask
	forwarding bool
	slc        [keyCount]slcEntry
	source     KeySource
}

func (e *Engine) linemode() *linemode { return handlerOf[linemode](e, Linemode) }

func (*linemode) accepts(e *Engine, side Side) bool { return side == Local && e.profile.Linemode }

func (l *linemode) changed(e *Engine, side Side, _ bool) {
	if side == Local {
		*l = linemode{}
		e.UseKeys(LocalKeys)
	}
}

func (*linemode) update(e *Engine, old *Profile) {
	if old.Linemode && !e.profile.Linemode {
		e.Want(Local, Linemode, false)
	}
	e.updateKeys(old.Keys)
}

// LineFlags returns the LINEMODE mode in force; 0 while the option is off.
func (e *Engine) LineFlags() LineFlags { return e.linemode().flags }

// ForwardMask returns the server's forwarding characters.
func (e *Engine) ForwardMask() ForwardMask { return e.linemode().forward }

// SetLineFlags takes up a mode and tells the server, which may overrule it.
// It does nothing unless LINEMODE is agreed.
func (e *Engine) SetLineFlags(flags LineFlags) {
	if e.agreed(Local, Linemode) {
		e.linemode().flags = flags & lineKnown
		e.sendSub(Linemode, []byte{lineMode, byte(e.linemode().flags)})
	}
}

func (l *linemode) receiveLocal(e *Engine, p []byte) {
	switch {
	case len(p) < 2:
	case p[0] == lineMode:
		// A client ignores an acknowledgement, and the mode that it has already.
		flags := LineFlags(p[1])
		if flags&lineAck == 0 && flags&lineKnown != l.flags {
			l.flags = flags & lineKnown
			e.sendSub(Linemode, []byte{lineMode, byte(l.flags | lineAck)})
		}
	case p[0] == lineSLC:
		e.receiveSLC(p[1:])
	case p[1] == lineForwardMask:
		l.hearForwardMask(e, Command(p[0]), p[2:])
	}
}

func (l *linemode) hearForwardMask(e *Engine, verb Command, mask []byte) {
	if verb != DO && (verb != DONT || !l.forwarding) {
		return
	}
	l.forward, l.forwarding = ForwardMask{}, verb == DO
	if verb == DO {
		copy(l.forward[:], mask)
	}
	e.sendSub(Linemode, []byte{byte(Local.verb(verb == DO)), lineForwardMask})
}

func describeLinemode(p []byte) string {
	switch {
	case len(p) < 2:
	case p[0] == lineMode:
		var set []string
		for i, flag := range []LineFlags{LineEdit, LineTrapSig, LineSoftTab, LineLitEcho, lineAck} {
			if LineFlags(p[1])&flag != 0 {
				set = append(set, [...]string{"EDIT", "TRAPSIG", "SOFT_TAB", "LIT_ECHO", "ACK"}[i])
			}
		}
		if set == nil {
			return "LINEMODE MODE 0"
		}
		return "LINEMODE MODE " + strings.Join(set, "|")
	case p[0] == lineSLC:
		return describeSLC(p[1:])
	case p[1] == lineForwardMask:
		return describeBytes("LINEMODE "+Command(p[0]).String()+" FORWARDMASK", p[2:])
	}
	return describeBytes("LINEMODE", p)
}
