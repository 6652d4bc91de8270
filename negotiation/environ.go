package negotiation

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

// Variable is an environment variable that the user has chosen to share.
type Variable struct{ Name, Value string }

// The codes of RFC 1572 section 1.
const (
	codeInfo = 2

	envVar     = 0
	envValue   = 1
	envEscape  = 2
	envUserVar = 3
)

// envField is a type code and the unescaped text after it.
type envField struct {
	code byte
	text string
}

type environ struct{}

func (environ) accepts(_ *Engine, side Side) bool { return side == Local }

// findUser returns USER from an IS or INFO message. An IS without it means that there is none.
func findUser(payload []byte) (user string, ok bool) {
	if len(payload) == 0 || payload[0] == codeSend {
		return "", false
	}
	ok = payload[0] == codeIs
	var previous envField
	envFields(payload[1:], func(f envField) {
		if f.code == envValue && previous == (envField{envVar, "USER"}) {
			user, ok = f.text, true
		}
		previous = f
	})
	return user, ok
}

// SendVariable tells the server of a variable unasked. It reports false, and
// sends nothing, if NEW-ENVIRON is not agreed.
func (e *Engine) SendVariable(v Variable) bool {
	if !e.agreed(Local, NewEnviron) {
		return false
	}
	if e.fits(v) {
		e.sendSub(NewEnviron, v.appendTo([]byte{codeInfo}))
	}
	return true
}

// fits reports a variable that is too long to send: half a value would be a wrong one.
func (e *Engine) fits(v Variable) bool {
	if len(v.Name)+len(v.Value) <= maxVariable {
		return true
	}
	e.fail(fmt.Sprintf("the variable %.40q is not sent: it is longer than %d bytes", v.Name, maxVariable))
	return false
}

func (v Variable) code() byte {
	switch v.Name {
	case "USER", "JOB", "ACCT", "PRINTER", "SYSTEMTYPE", "DISPLAY":
		return envVar
	}
	return envUserVar
}

func (v Variable) appendTo(dst []byte) []byte {
	return envField{envValue, v.Value}.appendTo(envField{v.code(), v.Name}.appendTo(dst))
}

func (f envField) appendTo(dst []byte) []byte {
	dst = append(dst, f.code)
	for _, b := range []byte(f.text) {
		if b <= envUserVar {
			dst = append(dst, envEscape)
		}
		dst = append(dst, b)
	}
	return dst
}

// envFields yields the fields of a payload, less its first byte.
func envFields(p []byte, yield func(envField)) {
	for len(p) > 0 {
		code, text := p[0], []byte(nil)
		for p = p[1:]; len(p) > 0 && (p[0] == envEscape || p[0] > envUserVar); p = p[1:] {
			if p[0] == envEscape && len(p) > 1 {
				p = p[1:]
			}
			text = append(text, p[0])
		}
		yield(envField{code, string(text)})
	}
}

// receiveLocal sends each variable at most once, so that a request cannot
// multiply the size of the reply.
func (environ) receiveLocal(e *Engine, payload []byte) {
	if !bytes.HasPrefix(payload, []byte{codeSend}) {
		return
	}
	shared := e.profile.Environment
	reply, sent := []byte{codeIs}, make([]bool, len(shared))
	add := func(wanted func(Variable) bool) {
		for i, v := range shared {
			if !sent[i] && wanted(v) {
				sent[i] = true
				if e.fits(v) {
					reply = v.appendTo(reply)
				}
			}
		}
	}
	if len(payload) == 1 {
		add(func(Variable) bool { return true })
	}
	envFields(payload[1:], func(f envField) {
		named := func(v Variable) bool { return v.Name == f.text }
		switch {
		case f.code != envVar && f.code != envUserVar:
		case f.text == "":
			add(func(v Variable) bool { return v.code() == f.code })
		case slices.ContainsFunc(shared, named):
			add(named)
		default:
			reply = f.appendTo(reply) // no VALUE means "not defined"
		}
	})
	e.sendSub(NewEnviron, reply)
}

func describeEnviron(payload []byte) string {
	var b strings.Builder
	b.WriteString("NEW-ENVIRON " + nameOf(payload[0], "IS", "SEND", "INFO"))
	envFields(payload[1:], func(f envField) {
		b.WriteString(" " + nameOf(f.code, "VAR", "VALUE", "ESC", "USERVAR"))
		if f.text != "" {
			b.WriteString(" " + quote([]byte(f.text)))
		}
	})
	return b.String()
}
