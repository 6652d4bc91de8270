package negotiation

import (
	"strconv"
	"strings"
)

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

// OptionNames maps one-word names in lower case, and the usual short forms,
// to their options.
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
