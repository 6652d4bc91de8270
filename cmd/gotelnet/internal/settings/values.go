// Package settings is the one table of settings. The flags, the prompt's set,
// unset, toggle and display, config files, completion and the manual all come
// from its rows, which are in table.go.
package settings

import (
	"math"
	"time"

	"gotelnet/client"
	"gotelnet/negotiation"
	"gotelnet/term"
)

// Key is a character that can be typed, or NoKey.
type Key int16

// NoKey is a Key that is switched off.
const NoKey Key = -1

func (k Key) String() string {
	if k == NoKey {
		return "off"
	}
	return term.Caret(byte(k))
}

// Byte returns the character, with 0 for none as in a terminal's own table.
func (k Key) Byte() byte { return byte(max(k, 0)) }

// Forever is the linger time that never ends.
const Forever = time.Duration(math.MaxInt64)

// Values holds every setting, parsed. Text fields have been validated.
type Values struct {
	Location, Display, TTYLocHost, TTYLocLine string
	TTYLoc, SendLocation, XDispLoc, Private   bool

	Host, Port, Bind, User    string
	Unix, Proxy, ProxyCommand string
	IPv4, IPv6, Debug         bool
	Negotiate, AutoLogin      bool
	Reconnect, Compress       bool
	TOS                       uint8
	KeepAlive                 time.Duration

	TLS, TLSInsecure                        bool
	TLSCA, TLSName, TLSCert, TLSKey, TLSPin string
	ConnectTimeout, Timeout, IdleTimeout    time.Duration
	Linger, ExpectTimeout                   time.Duration
	Quiet, Raw, SkipRC                      bool

	Escape, Rlogin, BreakKey, EchoKey, Backspace Key
	// Keys are the terminal's special characters.
	Keys [len(negotiation.Keys{})]Key

	Editing                     client.Editing
	LocalEcho                   client.Switch
	Enter, Encoding, Term       string
	Edit, AddCR, CRLF, CRMod    bool
	Binary, InBinary, OutBinary bool
	LocalChars                  bool
	AutoFlush, AutoSynch        bool
	CharDelay, LineDelay        time.Duration
	Serial                      []negotiation.SerialSetting

	Log, Record, TraceFile                 string
	LogTimestamps, LogPlain                bool
	Options, NetData, TermData, PrettyDump bool
}
