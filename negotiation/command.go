package negotiation

import "strconv"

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
