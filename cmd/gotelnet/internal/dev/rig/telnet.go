package rig

import (
	"fmt"
	"strconv"
	"strings"
)

// The codes are written out from the RFCs, so that a test does not take them from the code that it checks.
var (
	commandCodes = map[string]byte{
		"EOF": 236, "SUSP": 237, "ABORT": 238, "EOR": 239, "SE": 240, "NOP": 241, "DM": 242, "BRK": 243, "IP": 244, "AO": 245,
		"AYT": 246, "EC": 247, "EL": 248, "GA": 249, "SB": 250, "WILL": 251, "WONT": 252, "DO": 253, "DONT": 254,
	}
	byteCodes = map[string]byte{
		"IAC": 255,
		// Options.
		"BINARY": 0, "ECHO": 1, "SGA": 3, "STATUS": 5, "TIMING-MARK": 6, "LOGOUT": 18, "SEND-LOCATION": 23, "TERMINAL-TYPE": 24,
		"TTYLOC": 28, "NAWS": 31, "TSPEED": 32, "LFLOW": 33, "LINEMODE": 34, "XDISPLOC": 35, "ENCRYPT": 38, "NEW-ENVIRON": 39,
		"CHARSET": 42, "COM-PORT": 44, "MCCP2": 86,
		// The words of subnegotiations.
		"IS": 0, "SEND": 1, "INFO": 2, "VAR": 0, "VALUE": 1, "USERVAR": 3,
		"MODE": 1, "FORWARDMASK": 2, "SLC": 3,
		"REQUEST": 1, "ACCEPTED": 2, "REJECTED": 3,
		"SET-BAUDRATE": 1, "SET-DATASIZE": 2, "SET-PARITY": 3, "SET-STOPSIZE": 4, "SET-CONTROL": 5,
	}
)

// Telnet returns the bytes for words such as `DO TTYLOC, SB XDISPLOC IS "far:0" SE, "text"`.
//
// A command is written without its IAC. A number is one byte, and a string is quoted as in Go.
// 3*"ab" repeats a string. Between SB and SE the byte 255 is doubled. Commas are only for the reader.
func Telnet(words string) string {
	var wire strings.Builder
	inSub := false
	for rest := strings.Trim(words, " ,"); rest != ""; rest = strings.TrimLeft(rest, " ,") {
		var word string
		word, rest = cutWord(rest)
		code, isCommand := commandCodes[word]
		switch {
		case isCommand && (!inSub || word == "SE"):
			wire.Write([]byte{255, code})
			inSub = word == "SB"
		case isCommand: // STATUS and LINEMODE use these words as data.
			wire.WriteByte(code)
		case inSub:
			wire.WriteString(strings.ReplaceAll(dataFor(word), "\xff", "\xff\xff"))
		default:
			wire.WriteString(dataFor(word))
		}
	}
	return wire.String()
}

// cutWord splits off the first word, which may end in a quoted string.
func cutWord(words string) (word, rest string) {
	end := strings.IndexAny(words+" ", ` ,"`)
	quoted, _ := strconv.QuotedPrefix(words[end:]) // It is empty if no string begins there.
	if end += len(quoted); end == 0 {
		panic("a quote is never closed in " + words)
	}
	return words[:end], words[end:]
}

func dataFor(word string) string {
	if code, found := byteCodes[word]; found {
		return string([]byte{code})
	}
	if number, err := strconv.ParseUint(word, 0, 8); err == nil {
		return string([]byte{byte(number)})
	}
	if text, err := strconv.Unquote(word); err == nil {
		return text
	}
	count, repeated, found := strings.Cut(word, "*")
	if n, err := strconv.Atoi(count); found && err == nil {
		return strings.Repeat(dataFor(repeated), n)
	}
	panic(fmt.Sprintf("%s is not a Telnet name, a byte or a quoted string", word))
}
