package negotiation

import (
	"fmt"
	"strconv"
	"strings"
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

// describeSub renders a subnegotiation as classic telnet does, beginning with the option's name.
func describeSub(o Option, p []byte) string {
	if len(p) == 0 {
		return o.String()
	}
	switch o {
	case Status:
		return describeStatus(p)
	case SendLocation:
		return "SEND-LOCATION " + quote(p)
	case TerminalType:
		return describeIsSend("TERMINAL-TYPE", p)
	case TerminalSpeed:
		return strings.ReplaceAll(describeIsSend("TERMINAL-SPEED", p), `"`, "")
	case WindowSize:
		return describeWindowSize(p)
	case FlowControl:
		return "TOGGLE-FLOW-CONTROL " + nameOf(p[0], "OFF", "ON", "RESTART-ANY", "RESTART-XON")
	case Linemode:
		return describeLinemode(p)
	case XDisplayLoc:
		return describeIsSend("X-DISPLAY-LOCATION", p)
	case NewEnviron:
		return describeEnviron(p)
	case Charset:
		verb := nameOf(p[0], "", "REQUEST", "ACCEPTED", "REJECTED", "TTABLE-IS", "TTABLE-REJECTED")
		return "CHARSET " + verb + " " + quote(p[1:])
	case TTYLoc:
		if n, ok := parseTTYLoc(p); ok {
			return "TTYLOC " + n.String()
		}
	case ComPort:
		if s, ok := parseSerial(p[0]%serialReplyOffset, p[1:]); ok {
			return "COM-PORT " + s.String()
		}
	}
	return describeBytes(o.String(), p)
}

func describeBytes(name string, payload []byte) string {
	if len(payload) == 0 {
		return name
	}
	return fmt.Sprintf("%s % x", name, payload)
}

// quote makes any bytes safe to print on a terminal.
func quote(p []byte) string { return strconv.QuoteToASCII(string(p)) }

// describeIsSend renders the IS and SEND payloads of RFC 1091 and the options modelled on it.
func describeIsSend(name string, payload []byte) string {
	switch {
	case payload[0] == codeIs:
		return name + " IS " + quote(payload[1:])
	case isSend(payload):
		return name + " SEND"
	}
	return describeBytes(name, payload)
}

// nameOf returns names[code], or the number where there is no name.
func nameOf(code byte, names ...string) string {
	if int(code) < len(names) && names[code] != "" {
		return names[code]
	}
	return strconv.Itoa(int(code))
}
