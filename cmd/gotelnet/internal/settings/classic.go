package settings

import (
	"gotelnet/negotiation"
	"gotelnet/term"
)

var classicSwitches = []*Setting{
	{Name: "binary", Short: "8", Help: "ask for binary mode both ways",
		Kind: boolean(func(v *Values) *bool { return &v.Binary }), Classic: true, implies: follows(false, "inbinary", "outbinary")},
	{Name: "inbinary", Help: "ask for binary mode from the server",
		Kind: boolean(func(v *Values) *bool { return &v.InBinary }), Classic: true},
	{Name: "outbinary", Alias: "binary-output", Short: "L", Help: "ask for binary mode to the server",
		Kind: boolean(func(v *Values) *bool { return &v.OutBinary }), Classic: true},
	{Name: "crlf", Help: "send Enter as CR LF in character mode",
		Kind: boolean(func(v *Values) *bool { return &v.CRLF }), Classic: true},
	{Name: "crmod", Help: "show a bare CR as CR LF",
		Kind: boolean(func(v *Values) *bool { return &v.CRMod }), Classic: true, Will: "map carriage return on output"},
	{Name: "localchars", Default: "on", Help: "turn Ctrl-C and its kin into Telnet commands",
		Kind: boolean(func(v *Values) *bool { return &v.LocalChars }), Classic: true, Will: "recognize certain control characters"},
	{Name: "autoflush", Default: "on", Help: "drop pending output after such a command",
		Kind: boolean(func(v *Values) *bool { return &v.AutoFlush }), Classic: true, Will: "flush output when sending interrupt characters"},
	{Name: "autosynch", Help: "send a Synch after such a command",
		Kind: boolean(func(v *Values) *bool { return &v.AutoSynch }), Classic: true, Will: "send interrupt characters in urgent mode"},
	{Name: "debug", Short: "d", Help: "set SO_DEBUG on the socket",
		Kind: boolean(func(v *Values) *bool { return &v.Debug }), Classic: true, Will: "turn on socket level debugging"},
	{Name: "options", Help: "trace the negotiation",
		Kind: boolean(func(v *Values) *bool { return &v.Options }), Classic: true, Will: "show option processing"},
	{Name: "netdata", Help: "dump network traffic in hex",
		Kind: boolean(func(v *Values) *bool { return &v.NetData }), Classic: true, Will: "print hexadecimal representation of network traffic"},
	{Name: "termdata", Help: "dump terminal traffic in hex",
		Kind: boolean(func(v *Values) *bool { return &v.TermData }), Classic: true, Will: "print hexadecimal representation of terminal traffic"},
	{Name: "prettydump", Help: "space dumps out, and mark each IAC",
		Kind: boolean(func(v *Values) *bool { return &v.PrettyDump }), Classic: true, Will: `print user readable output for "netdata"`},
	{Name: "tracefile", Alias: "trace", Short: "n", Help: "append traces and dumps to a file, not stdout",
		Kind: file("FILE", func(v *Values) *string { return &v.TraceFile }), Classic: true},
}

var specialCharacters = []*Setting{
	{Name: "echo", Default: "^E", NoFlag: true, Help: "switches local echo off and on in line mode",
		Kind: key(func(v *Values) *Key { return &v.EchoKey }), Classic: true},
	special("flushoutput", negotiation.KeyAbortOutput, "sends AO"),
	special("interrupt", negotiation.KeyInterrupt, "sends IP"),
	special("quit", negotiation.KeyAbort, "sends BRK, or ABORT under LINEMODE"),
	special("eof", negotiation.KeyEOF, "sends the line so far, or ends input"),
	special("erase", negotiation.KeyErase, "erases a character"),
	special("kill", negotiation.KeyKill, "erases the line"),
	special("lnext", negotiation.KeyLiteralNext, "takes the next key literally"),
	special("susp", negotiation.KeySuspend, "sends SUSP"),
	special("reprint", negotiation.KeyReprint, "shows the line again"),
	special("worderase", negotiation.KeyWordErase, "erases a word"),
	special("start", negotiation.KeyStart, "restarts output"),
	special("stop", negotiation.KeyStop, "stops output"),
	special("forw1", negotiation.KeyForward1, "sends the line so far"),
	special("forw2", negotiation.KeyForward2, "also sends the line so far"),
	special("ayt", negotiation.KeyAreYouThere, "sends AYT"),
}

// special rows have no flag: their defaults come from stty, which can change them.
func special(name string, f negotiation.KeyFunction, help string) *Setting {
	return &Setting{Name: name, Help: help, NoFlag: true, Classic: true, Kind: key(func(v *Values) *Key { return &v.Keys[f] })}
}

// AdoptKeys makes the terminal's special characters the defaults.
func (s *Store) AdoptKeys(k term.Keys) {
	for name, b := range map[string]byte{
		"flushoutput": k.Discard, "interrupt": k.Interrupt, "quit": k.Quit, "eof": k.EOF,
		"erase": k.Erase, "kill": k.Kill, "lnext": k.LiteralNext, "susp": k.Suspend,
		"reprint": k.Reprint, "worderase": k.WordErase, "start": k.Start, "stop": k.Stop,
		"forw1": k.EOL, "forw2": k.EOL2, "ayt": k.Status,
	} {
		if b != 0 {
			s.put(Named(name), term.Caret(b), FromDefault)
		}
	}
}
