package negotiation

import (
	"fmt"
	"strconv"
)

func (e *Engine) traceCommand(direction string, c Command) {
	if e.Hooks.Trace != nil {
		e.Hooks.Trace(direction + " IAC " + c.String())
	}
}

func (e *Engine) traceOption(direction string, verb Command, o Option) {
	if e.Hooks.Trace != nil {
		e.Hooks.Trace(direction + " " + verb.String() + " " + o.String())
	}
}

func (e *Engine) traceSub(direction string, o Option, payload []byte) {
	if e.Hooks.Trace != nil {
		e.Hooks.Trace(direction + " IAC SB " + describeSub(o, payload))
	}
}

func describeSub(o Option, payload []byte) string {
	if describe := supported[o].describe; describe != nil && len(payload) > 0 {
		return describe(payload)
	}
	return describeBytes(o.String(), payload)
}

func describeBytes(name string, payload []byte) string {
	if len(payload) == 0 {
		return name
	}
	return fmt.Sprintf("%s % x", name, payload)
}

// quote makes any bytes safe to print on a terminal.
func quote(p []byte) string { return strconv.QuoteToASCII(string(p)) }

// describeIsSend describes the payloads that answerSend deals in.
func describeIsSend(name string) func([]byte) string {
	return func(payload []byte) string {
		switch {
		case payload[0] == codeIs:
			return name + " IS " + quote(payload[1:])
		case payload[0] == codeSend && len(payload) == 1:
			return name + " SEND"
		}
		return describeBytes(name, payload)
	}
}

// nameOf returns names[code], or the number where there is no name.
func nameOf(code byte, names ...string) string {
	if int(code) < len(names) && names[code] != "" {
		return names[code]
	}
	return strconv.Itoa(int(code))
}
