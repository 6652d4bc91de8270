package negotiation

import (
	"bytes"
	"strconv"
	"strings"
)

// Command is the byte that follows IAC.
type Command byte

// The commands of RFC 854, with EOR (RFC 885) and EOF, SUSP and ABORT (RFC 1184).
const (
	EOF Command = 236 + iota
	SUSP
	ABORT
	EOR
	SE
	NOP
	DM
	BRK
	IP
	AO
	AYT
	EC
	EL
	GA
	SB
	WILL
	WONT
	DO
	DONT
	IAC
)

const iac = byte(IAC)

var commandNames = [...]string{
	"EOF", "SUSP", "ABORT", "EOR", "SE", "NOP", "DMARK", "BRK", "IP", "AO",
	"AYT", "EC", "EL", "GA", "SB", "WILL", "WONT", "DO", "DONT", "IAC",
}

// String returns the name that classic telnet traces, or the number.
func (c Command) String() string {
	if c < EOF {
		return strconv.Itoa(int(c))
	}
	return commandNames[c-EOF]
}

// Side tells which end of the connection performs an option.
type Side uint8

// An Engine announces Local options with WILL and asks for Remote ones with DO.
const (
	Local Side = iota
	Remote
)

// verb returns what we send to switch an option on this side on or off.
func (s Side) verb(on bool) Command {
	switch {
	case s == Local && on:
		return WILL
	case s == Local:
		return WONT
	case on:
		return DO
	}
	return DONT
}

// Option is a Telnet option code.
type Option byte

// The options that an Engine acts on.
const (
	Binary          Option = 0  // RFC 856
	Echo            Option = 1  // RFC 857
	SuppressGoAhead Option = 3  // RFC 858
	Status          Option = 5  // RFC 859
	TimingMark      Option = 6  // RFC 860
	Logout          Option = 18 // RFC 727
	SendLocation    Option = 23 // RFC 779
	TerminalType    Option = 24 // RFC 1091
	EndOfRecord     Option = 25 // RFC 885
	TTYLoc          Option = 28 // RFC 946
	WindowSize      Option = 31 // RFC 1073
	TerminalSpeed   Option = 32 // RFC 1079
	FlowControl     Option = 33 // RFC 1372
	Linemode        Option = 34 // RFC 1184
	XDisplayLoc     Option = 35 // RFC 1096
	NewEnviron      Option = 39 // RFC 1572
	Charset         Option = 42 // RFC 2066
	ComPort         Option = 44 // RFC 2217
	Compress        Option = 86 // MCCP2
)

// optionNames are spelt as in classic telnet's traces, which scripts match.
var optionNames = [256]string{
	"BINARY", "ECHO", "RCP", "SUPPRESS GO AHEAD", "NAME", "STATUS", "TIMING MARK",
	"RCTE", "NAOL", "NAOP", "NAOCRD", "NAOHTS", "NAOHTD", "NAOFFD", "NAOVTS", "NAOVTD",
	"NAOLFD", "EXTEND ASCII", "LOGOUT", "BYTE MACRO", "DATA ENTRY TERMINAL", "SUPDUP",
	"SUPDUP OUTPUT", "SEND LOCATION", "TERMINAL TYPE", "END OF RECORD", "TACACS UID",
	"OUTPUT MARKING", "TTYLOC", "3270 REGIME", "X.3 PAD", "NAWS", "TSPEED", "LFLOW",
	"LINEMODE", "XDISPLOC", "OLD-ENVIRON", "AUTHENTICATION", "ENCRYPT", "NEW-ENVIRON",
	Charset: "CHARSET", ComPort: "COM-PORT", Compress: "MCCP2",
}

// String returns the option's name, or its number if it has none.
func (o Option) String() string {
	if name := optionNames[o]; name != "" {
		return name
	}
	return strconv.Itoa(int(o))
}

// OptionNames maps one-word names in lower case, and the usual short forms, to their options.
func OptionNames() map[string]Option {
	names := map[string]Option{
		"sga": SuppressGoAhead, "tm": TimingMark, "ttype": TerminalType, "eor": EndOfRecord,
	}
	for code, name := range optionNames {
		if name != "" {
			names[strings.ToLower(strings.ReplaceAll(name, " ", "-"))] = Option(code)
		}
	}
	return names
}

// AppendData appends p to dst with each IAC doubled.
func AppendData(dst, p []byte) []byte {
	for {
		i := bytes.IndexByte(p, iac)
		if i < 0 {
			return append(dst, p...)
		}
		dst = append(append(dst, p[:i+1]...), iac)
		p = p[i+1:]
	}
}

// AppendOption appends IAC, a verb (WILL, WONT, DO or DONT) and an option to dst.
func AppendOption(dst []byte, verb Command, o Option) []byte {
	return append(dst, iac, byte(verb), byte(o))
}

// AppendSub appends a whole subnegotiation to dst.
func AppendSub(dst []byte, o Option, payload []byte) []byte {
	dst = AppendData(append(dst, iac, byte(SB)), []byte{byte(o)})
	return append(AppendData(dst, payload), iac, byte(SE))
}
