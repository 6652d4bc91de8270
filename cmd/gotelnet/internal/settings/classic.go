package settings

import (
	"cmp"
	"strconv"

	"gotelnet/negotiation"
	"gotelnet/term"
)

// Classic telnet's switches.
var (
	Binary = declare(classicGroup, boolean, Setting{
		Name: "binary", Short: "8", Classic: true, Help: "ask for binary mode both ways",
		confirm: confirmBinary("with remote host."), binary: []negotiation.Side{negotiation.Remote, negotiation.Local},
	})
	InBinary = declare(classicGroup, boolean, Setting{
		Name: "inbinary", Classic: true, Help: "ask for binary mode from the server",
		confirm: confirmBinary("on input."), binary: []negotiation.Side{negotiation.Remote}, follows: Binary.Setting,
	})
	OutBinary = declare(classicGroup, boolean, Setting{
		Name: "outbinary", Alias: "binary-output", Short: "L", Classic: true,
		Help:    "ask for binary mode to the server",
		confirm: confirmBinary("on output."), binary: []negotiation.Side{negotiation.Local}, follows: Binary.Setting,
	})
	CRLF = declare(classicGroup, boolean, Setting{
		Name: "crlf", Classic: true, Help: "send Enter as CR LF in character mode",
		confirm: confirmCRLF,
	})
	CRMod = declare(classicGroup, boolean, Setting{
		Name: "crmod", Classic: true, Help: "show a bare CR as CR LF",
		Will: "map carriage return on output",
	})
	LocalChars = declare(classicGroup, boolean, Setting{
		Name: "localchars", Default: "on", Classic: true,
		Help: "turn keys such as Ctrl-C into Telnet commands",
		Will: "recognize certain control characters",
		live: func(c Connection) bool { return c.Mode().Signals },
	})
	AutoFlush = declare(classicGroup, boolean, Setting{
		Name: "autoflush", Default: "on", Classic: true,
		Help: "drop pending output after such a command",
		Will: "flush output when sending interrupt characters",
	})
	AutoSynch = declare(classicGroup, boolean, Setting{
		Name: "autosynch", Classic: true, Help: "send a Synch after such a command",
		Will: "send interrupt characters in urgent mode",
	})
	Debug = declare(classicGroup, boolean, Setting{
		Name: "debug", Short: "d", Classic: true, Help: "set SO_DEBUG on the socket",
		Will: "turn on socket level debugging",
	}).pushedBy(Connection.SetDebug)
	Options = declare(classicGroup, boolean, Setting{
		Name: "options", Classic: true, Help: "trace the negotiation",
		Will: "show option processing",
	})
	NetData = declare(classicGroup, boolean, Setting{
		Name: "netdata", Classic: true, Help: "dump network traffic in hex",
		Will: "print hexadecimal representation of network traffic",
	})
	TermData = declare(classicGroup, boolean, Setting{
		Name: "termdata", Classic: true, Help: "dump terminal traffic in hex",
		Will: "print hexadecimal representation of terminal traffic",
	})
	PrettyDump = declare(classicGroup, boolean, Setting{
		Name: "prettydump", Classic: true, Help: "space dumps out, and mark each IAC",
		Will: `print user readable output for "netdata"`,
	})
	TraceFile = declare(classicGroup, file("FILE"), Setting{
		Name: "tracefile", Alias: "trace", Short: "n", Classic: true,
		Help:    "append traces, dumps and the decisions of --run to a file",
		confirm: confirmTraceFile, display: quoteTraceFile,
	})
)

// EchoKey is the one special character that stty does not know.
var EchoKey = declare(characterGroup, key, Setting{
	Name: "echo", Default: "^E", NoFlag: true, Classic: true,
	Help: "switches local echo off and on in line mode",
})

var specials = [len(negotiation.Keys{})]Of[Key]{
	negotiation.KeyAbortOutput: special("flushoutput", "sends AO"),
	negotiation.KeyInterrupt:   special("interrupt", "sends IP"),
	negotiation.KeyAbort:       special("quit", "sends BRK, or ABORT under LINEMODE"),
	negotiation.KeyEOF:         special("eof", "sends the line so far, or ends input"),
	negotiation.KeyErase:       special("erase", "erases a character"),
	negotiation.KeyKill:        special("kill", "erases the line"),
	negotiation.KeyLiteralNext: special("lnext", "takes the next key literally"),
	negotiation.KeySuspend:     special("susp", "sends SUSP"),
	negotiation.KeyReprint:     special("reprint", "shows the line again"),
	negotiation.KeyWordErase:   special("worderase", "erases a word"),
	negotiation.KeyStart:       special("start", "restarts output"),
	negotiation.KeyStop:        special("stop", "stops output"),
	negotiation.KeyForward1:    special("forw1", "sends the line so far"),
	negotiation.KeyForward2:    special("forw2", "also sends the line so far"),
	negotiation.KeyAreYouThere: special("ayt", "sends AYT"),
}

// special declares a special character. It has no flag, because stty sets its default.
func special(name, help string) Of[Key] {
	return declare(characterGroup, key, Setting{Name: name, Help: help, NoFlag: true, Classic: true})
}

// Special returns the character that has a function.
func (s *Store) Special(f negotiation.KeyFunction) Key {
	if specials[f].Setting == nil {
		return NoKey
	}
	return specials[f].In(s)
}

// AdoptKeys makes the terminal's special characters the defaults.
func (s *Store) AdoptKeys(k term.Keys) {
	keys := negotiation.Keys{
		negotiation.KeyAbortOutput: k.Discard, negotiation.KeyInterrupt: k.Interrupt, negotiation.KeyAbort: k.Quit,
		negotiation.KeyEOF: k.EOF, negotiation.KeyErase: k.Erase, negotiation.KeyKill: k.Kill,
		negotiation.KeyLiteralNext: k.LiteralNext, negotiation.KeySuspend: k.Suspend, negotiation.KeyReprint: k.Reprint,
		negotiation.KeyWordErase: k.WordErase, negotiation.KeyStart: k.Start, negotiation.KeyStop: k.Stop,
		negotiation.KeyForward1: k.EOL, negotiation.KeyForward2: k.EOL2, negotiation.KeyAreYouThere: k.Status,
	}
	for f, b := range keys {
		if b != 0 {
			s.record(specials[f].Setting, assignment{source: s.nextSource(FromDefault), text: term.Caret(b)})
		}
	}
}

func either(shown, on, off string) string {
	if shown == "on" {
		return on
	}
	return off
}

func confirmBinary(direction string) func(string) string {
	return func(shown string) string {
		return "Negotiating " + either(shown, "binary", "network ascii") + " mode " + direction
	}
}

func confirmCRLF(shown string) string {
	return "Will send carriage returns as telnet " + either(shown, "<CR><LF>.", "<CR><NUL>.")
}

func quoteTraceFile(shown string) string { return strconv.Quote(cmp.Or(shown, "(standard output)")) }

func confirmTraceFile(shown string) string { return "tracefile set to " + quoteTraceFile(shown) + "." }
