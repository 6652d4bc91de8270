package client

import "gotelnet/negotiation"

// Mode is how keys and output are to be treated just now. It is derived from
// the options and the Config, so the order in which options arrive cannot matter.
type Mode struct {
	Telnet   bool // the server has sent a Telnet command
	Line     bool // edit locally and send whole lines
	Echo     bool // echo locally
	Hidden   bool // the server has taken over the echo, as it does for a password
	Signals  bool // interrupt keys stand for Telnet commands
	BinaryIn bool // received line ends are to be left alone

	Linemode  bool // RFC 1184 is in force, with LineFlags and Forward
	LineFlags negotiation.LineFlags
	Forward   negotiation.ForwardMask
	Flow      negotiation.Flow
	Keys      negotiation.Keys
	Width     int // the window's width as the server was told it; 0 if it has not been told

	binaryOut bool
	enter     string // what the Enter key sends
}

// deriveMode counts options that the user has asked for as in force until the
// server refuses, as classic telnet does. Otherwise input piped in with
// binary mode requested would race the server's answer.
func deriveMode(e *negotiation.Engine, cfg *Config, characterAsked bool) Mode {
	remote := func(o negotiation.Option, asked bool) bool {
		state := e.State(negotiation.Remote, o)
		return state == negotiation.Agreed || asked && state == negotiation.Pending
	}
	local := func(o negotiation.Option) bool { return e.State(negotiation.Local, o) == negotiation.Agreed }
	// A server in binary mode hands line ends to its programs as they come.
	untranslated := cfg.Raw || local(negotiation.Binary)

	m := Mode{
		Telnet:    e.ServerSpoke(),
		Line:      !remote(negotiation.SuppressGoAhead, characterAsked),
		Hidden:    remote(negotiation.Echo, characterAsked),
		BinaryIn:  cfg.Raw || remote(negotiation.Binary, true),
		Linemode:  local(negotiation.Linemode),
		LineFlags: e.LineFlags(),
		Forward:   e.ForwardMask(),
		Flow:      e.Flow(),
		Keys:      e.Keys(),
		binaryOut: untranslated || e.State(negotiation.Local, negotiation.Binary) == negotiation.Pending,
	}
	if local(negotiation.WindowSize) {
		m.Width = e.Profile().Width
	}
	if m.Linemode {
		m.Line = m.LineFlags&negotiation.LineEdit != 0
	}
	if cfg.Editing != EditingAuto {
		m.Line = cfg.Editing == EditingLine
	}
	// What sits behind a raw serial port echoes without saying so.
	rawPort := cfg.Editing == EditingCharacter && !m.Telnet
	m.Echo = cfg.LocalEcho.or(!m.Hidden && !rawPort)
	m.Signals = cfg.Signals.or(m.Line && !m.Linemode || m.LineFlags&negotiation.LineTrapSig != 0)
	if !local(negotiation.FlowControl) {
		m.Flow.Local = m.Line
	}

	switch {
	case cfg.Enter != "":
		m.enter = cfg.Enter
	case m.Line && untranslated:
		m.enter = "\n"
	case untranslated:
		m.enter = "\r"
	case m.Line || cfg.CRLF:
		m.enter = "\r\n"
	default:
		m.enter = "\r\x00"
	}
	return m
}
