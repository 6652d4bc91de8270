package client

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"gotelnet/client/internal/charset"
	"gotelnet/negotiation"
)

// Editing chooses between sending keys and sending lines.
type Editing uint8

// The values of Editing.
const (
	EditingAuto Editing = iota // as negotiated
	EditingCharacter
	EditingLine
)

// Switch overrides something that is otherwise derived from the negotiation.
type Switch uint8

// The values of Switch.
const (
	Auto Switch = iota
	On
	Off
)

func (s Switch) or(derived bool) bool { return s == On || s == Auto && derived }

// Config is how a Session behaves. The zero value is a plain Telnet client
// that waits for the server to negotiate.
type Config struct {
	// Profile is what the server may be told. The Session sets its PickCharset.
	Profile negotiation.Profile
	// Locator, if set, makes Open fill in the TTYLoc, Location and Display of Profile. NewSession does not use it.
	Locator *Locator
	// Hooks receive traces and warnings.
	Hooks negotiation.Hooks

	// Negotiate opens the negotiation. Raw turns Telnet and line-end changes
	// off. ReadSize bounds each write of output; 0 is 256 KiB. These three
	// are fixed when the Session is made.
	Negotiate, Raw bool
	ReadSize       int

	Editing   Editing
	LocalEcho Switch
	// Signals decides whether keys such as Ctrl-C stand for Telnet commands.
	Signals Switch
	// Enter replaces the bytes that end a line, if not empty.
	Enter string
	// CRLF sends Enter in character mode as CR LF, not CR NUL.
	CRLF bool
	// AutoFlush and AutoSynch say what Interrupt adds to a command.
	AutoFlush, AutoSynch bool

	// Encoding is the server's character set, by a name that LookupEncoding
	// knows. Empty passes bytes untouched unless the server negotiates one.
	Encoding string
	// SevenBit strips the top bit of received data, for hosts that send parity.
	SevenBit bool
	// CharDelay and LineDelay are pauses after each byte and each line sent.
	CharDelay, LineDelay time.Duration
	// KeepAlive is the time between Telnet NOPs; 0 sends none.
	KeepAlive time.Duration
	// LinkTimeout is how long the peer may acknowledge nothing before the link counts as dead.
	// 0 is 150 seconds. A peer that is alive but not reading is kept.
	LinkTimeout time.Duration

	// OnMode is told each new Mode before any data that follows it is written.
	// Like Hooks and OnWire, it must call no Session method but Mode.
	OnMode func(Mode)
	// OnLacking is told, once, that a character went as ? because Encoding lacks it.
	OnLacking func(encoding string)
	// OnPastedLine makes input from Write, and from Type if it is more than one key, go line by line. It
	// is told each line just before its end is sent, and the next line waits until proceed is called.
	// It must not call that itself.
	OnPastedLine func(line string, proceed func())
	// OnWire sees the bytes sent and received, before decoding and after TLS.
	OnWire func(sent bool, p []byte)
}

// validate reports the first field whose value a Session would ignore or misuse.
func (c *Config) validate() error {
	switch {
	case c.Encoding != "" && charset.Find(c.Encoding) == nil:
		return fmt.Errorf("unknown encoding %q; client.Encodings lists the known ones", c.Encoding)
	case c.ReadSize < 0:
		return errors.New("ReadSize is negative")
	case min(c.CharDelay, c.LineDelay, c.KeepAlive, c.LinkTimeout) < 0:
		return errors.New("CharDelay, LineDelay, KeepAlive or LinkTimeout is negative")
	case c.Editing > EditingLine, max(c.LocalEcho, c.Signals) > Off:
		return errors.New("the value of Editing, LocalEcho or Signals is not one of its constants")
	}
	return checkLocation(c.Profile.Location)
}

func checkLocation(text string) error {
	if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
		return errors.New("the text of Profile.Location is not printable ASCII; locate.Text converts it")
	}
	return nil
}
