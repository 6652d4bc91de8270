// Package settings is the one table of settings. The flags, the prompt's set,
// unset, toggle and display, config files, completion and the manual all come
// from its declarations, which are in table.go and classic.go.
package settings

import (
	"net/netip"
	"time"

	"gotelnet/client"
	"gotelnet/locate"
	"gotelnet/negotiation"
)

// A setting may refer only to those above it, or the order of the help changes.

// These are the values with which a setting withholds something.
var (
	whenUnset   = []string{""}
	whenUnknown = []string{"unknown"}
	whenOff     = []string{"off"}
	whenOn      = []string{"on"}
)

// Where the user is.
var (
	Location = declare(locationGroup, text("TEXT", locate.Text), Setting{
		Name: "location", withheldAs: whenUnset, FreeText: true, Help: "text for SEND-LOCATION (default: $GOTELNET_LOCATION)",
		Variable: "GOTELNET_LOCATION", notice: foldingNotice,
		SentBy: negotiation.SendLocation,
	})
	TTYLocHost = declare(locationGroup, text("ADDR", checkedBy(locate.ParseHost)).completing("unknown"), Setting{
		Name: "ttyloc-host", withheldAs: whenUnknown, Protects: true, Help: "IPv4 address for TTYLOC, or unknown",
		SentBy: negotiation.TTYLoc,
	})
	TTYLocLine = declare(locationGroup, text("N", checkedBy(locate.ParseLine)).completing("unknown", "detached"),
		Setting{
			Name: "ttyloc-line", withheldAs: whenUnknown, Protects: true, Help: "terminal number for TTYLOC, unknown or detached",
			SentBy: negotiation.TTYLoc,
		})
	Display = declare(locationGroup, text("DISPLAY", checkedBy(locate.ParseDisplay)), Setting{
		Name: "display", withheldAs: whenUnset, Protects: true, Help: "X display for XDISPLOC (default: $DISPLAY)",
		Variable: "DISPLAY",
		SentBy:   negotiation.XDisplayLoc,
	})
	Places = declare(locationGroup, file("FILE"), Setting{
		Name: "places", withheldAs: whenUnset,
		Help:   "a file that gives the location for each address (default: places, beside the config file)",
		SentBy: negotiation.SendLocation,
	})
	FollowOrigin = declare(locationGroup, boolean, Setting{
		Name: "origin", withheldAs: whenOff, Protects: true,
		Help:   "inside ssh, tmux or screen, give the address and terminal that you came from",
		SentBy: negotiation.TTYLoc,
	})
	XRelay = declare(locationGroup, choice("off|on|host", RelayOff, RelayByCookie, RelayByHost), Setting{
		Name: "x-relay", withheldAs: whenOff, Default: "off", Bare: "on", Protects: true,
		Help:   "let the server's X programs open windows here; =host asks them for no cookie",
		SentBy: negotiation.XDisplayLoc,
	})
	XRelayFrom = declare(locationGroup, text("ADDR", checkedBy(netip.ParseAddr)), Setting{
		Name: "x-relay-from", Help: "also take X programs from this address of the server",
	})
	TTYLoc = declare(locationGroup, boolean, Setting{
		Name: "ttyloc", withheldAs: whenOff, Protects: true, Default: "on", Help: "send the address and terminal number",
		Values: []*Setting{TTYLocLine.Setting, TTYLocHost.Setting},
		SentBy: negotiation.TTYLoc,
	})
	SendLocation = declare(locationGroup, boolean, Setting{
		Name: "send-location", withheldAs: whenOff, Protects: true, Default: "on", Help: "send the location text",
		Values: []*Setting{Location.Setting},
		SentBy: negotiation.SendLocation,
	})
	XDispLoc = declare(locationGroup, boolean, Setting{
		Name: "xdisploc", withheldAs: whenOff, Protects: true, Default: "on", Help: "send the X display",
		Values: []*Setting{Display.Setting}, alsoLiftedBy: []*Setting{XRelay.Setting},
		SentBy: negotiation.XDisplayLoc,
	})
	Private = declare(locationGroup, boolean, Setting{
		Name: "private", withheldAs: whenOn, Protects: true, Help: "send no location at all, nor DISPLAY or PRINTER",
		opposites: []*Setting{TTYLoc.Setting, SendLocation.Setting, XDispLoc.Setting},
	})
)

// How to reach the server.
var (
	Host = declare(connectionGroup, text("HOST", cleanHost), Setting{
		Name: "host", Protects: true, NoFlag: true, NextConnection: true, Help: "the real host behind a bookmark",
	})
	Port = declare(connectionGroup, text("PORT", cleanPort), Setting{
		Name: "port", Protects: true, NoFlag: true, NextConnection: true, Help: "the port to use when none is given",
	})
	IPv4 = declare(connectionGroup, boolean, Setting{
		Name: "ipv4", Protects: true, Short: "4", NextConnection: true, Help: "use IPv4 only",
	})
	IPv6 = declare(connectionGroup, boolean, Setting{
		Name: "ipv6", Protects: true, Short: "6", NextConnection: true, Help: "use IPv6 only",
		excludes: IPv4.Setting,
	})
	User = declare(connectionGroup, text("USER", nil), Setting{
		Name: "user", Short: "l", Help: "give the server this login name",
	})
	AutoLogin = declare(connectionGroup, boolean, Setting{
		Name: "autologin", withheldAs: whenOff, Protects: true, Alias: "login", Short: "a", NoShort: "K", Classic: true,
		Help:   "give the server your login name",
		Will:   "send login name and/or authentication information",
		onWith: User.Setting,
	})
	Bind = declare(connectionGroup, text("ADDR", nil), Setting{
		Name: "bind", Protects: true, Short: "b", NextConnection: true, Help: "connect from this local address",
	})
	TOS = declare(connectionGroup, typeOfService, Setting{
		Name: "tos", Short: "S", Default: "0", NextConnection: true, Help: "IP type of service",
	})
	Negotiate = declare(connectionGroup, boolean, Setting{
		Name: "negotiate", NextConnection: true, Help: "open the negotiation on any port, as on port 23",
	})
	Reconnect = declare(connectionGroup, boolean, Setting{
		Name: "reconnect", Help: "wait for the port, and connect again after a drop",
	})
	KeepAlive = declare(connectionGroup, interval, Setting{
		Name: "keepalive", Default: "off", Help: "send a Telnet NOP this often",
	})
	LinkTimeout = declare(connectionGroup, kindOf(Text, "DURATION", parseLinkTimeout, time.Duration.String), Setting{
		Name: "link-timeout", Default: "2m30s",
		Help: "give up on a link that does not answer for this long",
	})
	Compress = declare(connectionGroup, boolean, Setting{
		Name: "compress", Default: "on", Help: "let the server compress (MCCP2)",
	})
	Proxy = declare(connectionGroup, proxyKind(), Setting{
		Name: "proxy", Protects: true, NextConnection: true, Help: "go through a socks5:// or http:// proxy",
	})
	ProxyCommand = declare(connectionGroup, text("COMMAND", nil), Setting{
		Name: "proxy-command", FreeText: true, Shell: true, Protects: true, NextConnection: true,
		Help: "go through a command; %h is the host, %p the port",
	})
	Unix = declare(connectionGroup, file("PATH"), Setting{
		Name: "unix", Protects: true, NextConnection: true, Help: "connect to a Unix socket",
	})
)

// TLS.
var (
	TLS = declare(tlsGroup, boolean, Setting{
		Name: "tls", Protects: true, NextConnection: true, Help: "use TLS (port 992); each tls- setting implies it",
	})
	TLSCA = declare(tlsGroup, file("FILE"), Setting{
		Name: "tls-ca", Protects: true, NextConnection: true, Help: "trust only the authorities in this PEM file",
		switchesOn: TLS.Setting,
	})
	TLSName = declare(tlsGroup, text("NAME", nil), Setting{
		Name: "tls-name", Protects: true, NextConnection: true, Help: "the name that the certificate must bear",
		switchesOn: TLS.Setting,
	})
	TLSCert = declare(tlsGroup, file("FILE"), Setting{
		Name: "tls-cert", Protects: true, NextConnection: true, Help: "your own certificate, in PEM",
		switchesOn: TLS.Setting,
	})
	TLSKey = declare(tlsGroup, file("FILE"), Setting{
		Name: "tls-key", Protects: true, NextConnection: true, Help: "the certificate's key, if it is in another file",
		switchesOn: TLS.Setting,
	})
	TLSPin = declare(tlsGroup, text("sha256:HEX", checkedBy(client.ParsePin)), Setting{
		Name: "tls-pin", Protects: true, NextConnection: true, Help: "accept only the certificate with this digest",
		switchesOn: TLS.Setting,
	})
	TLSInsecure = declare(tlsGroup, boolean, Setting{
		Name: "tls-insecure", Protects: true, NextConnection: true, Help: "accept any certificate",
		switchesOn: TLS.Setting,
	})
	TLSLegacy = declare(tlsGroup, boolean, Setting{
		Name: "tls-legacy", Protects: true, NextConnection: true,
		Help:       "also allow TLS 1.0 and RSA key exchange",
		switchesOn: TLS.Setting,
	})
)

// Scripts and pipes.
var (
	ConnectTimeout = declare(scriptGroup, interval, Setting{
		Name: "connect-timeout", Default: "30s", NextConnection: true, Help: "give up connecting after this long",
	})
	Timeout = declare(scriptGroup, interval, Setting{
		Name: "timeout", Default: "off", Help: "end the whole run after this long; exit 124",
	})
	IdleTimeout = declare(scriptGroup, interval, Setting{
		Name: "idle-timeout", Default: "off", Help: "end after this long without data; exit 124",
	})
	Linger = declare(scriptGroup, duration("forever", Forever), Setting{
		Name: "linger", Default: "1s", Help: "after stdin ends, await only this much quiet, or forever",
	})
	ExpectTimeout = declare(scriptGroup, interval, Setting{
		Name: "expect-timeout", Default: "10s", Help: "how long expect, --run and a pipe wait for the device",
	})
	OnConnect = declare(scriptGroup, file("FILE"), Setting{
		Name: "on-connect", NextConnection: true,
		Help: "run this script each time the connection opens",
	})
	PasswordCommand = declare(scriptGroup, text("COMMAND", nil), Setting{
		Name: "password-command", FreeText: true, Shell: true, NextConnection: true, Secret: true,
		Help: "a command that prints the login's password (default: $GOTELNET_PASSWORD, or ask)",
	})
	Prompt = declare(scriptGroup, pattern, Setting{
		Name: "prompt", FreeText: true, Help: "the device's prompt, for --run (default: learn it)",
	})
	Pager = declare(scriptGroup, pattern, Setting{
		Name: "pager", FreeText: true, Join: eitherPattern,
		Help: "a further pager for --run to answer",
	})
	FailOn = declare(scriptGroup, pattern, Setting{
		Name: "fail-on", FreeText: true, Join: eitherPattern,
		Help: "output that makes --run fail (default: common error replies)",
	})
	FailAlso = declare(scriptGroup, pattern, Setting{
		Name: "fail-also", FreeText: true, Join: eitherPattern,
		Help: "output that makes --run fail, besides the common error replies",
	})
	Strict = declare(scriptGroup, boolean, Setting{
		Name: "strict",
		Help: "for --run: fail at any reply, unless the prompt changes or --allow matches",
	})
	Allow = declare(scriptGroup, pattern, Setting{
		Name: "allow", FreeText: true, Join: eitherPattern,
		Help: "a line of output that never makes --run fail; may be repeated",
	})
	Answer = declare(scriptGroup, kindOf(Text, "TEXT=REPLY", parseAnswers, showAnswers), Setting{
		Name: "answer", FreeText: true, Secret: true, Join: onSeparateLines,
		Help: "for --run: when the device waits at TEXT, type REPLY; may be repeated",
	})
	Wake = declare(scriptGroup, text("TEXT", checkedBy(expandEscapes)), Setting{
		Name: "wake", FreeText: true,
		Help: "for --run: the keys that wake a silent console, with C escapes; '' sends none",
	})
	KeepGoing = declare(scriptGroup, boolean, Setting{
		Name: "keep-going", Help: "run the other commands after one is rejected, then exit 1",
	})
	Shell = declare(scriptGroup, boolean, Setting{
		Name: "shell", Help: "run commands at a POSIX shell, with exact output and exit status",
	})
	Quiet = declare(scriptGroup, boolean, Setting{
		Name: "quiet", Short: "q", Help: "print no banners, so stdout has only the server's data",
	})
	Raw = declare(scriptGroup, boolean, Setting{
		Name: "raw", NextConnection: true, Help: "speak no Telnet, and leave line ends as they are",
	})
	SkipRC = declare(scriptGroup, boolean, Setting{
		Name: "skiprc", Alias: "no-rc", Short: "c", NextConnection: true, Classic: true,
		Help: "read no config file",
		Will: "skip reading of ~/.telnetrc file",
	})
)

// The keyboard and the screen.
var (
	Escape = declare(keyboardGroup, key, Setting{
		Name: "escape", Short: "e", NoShort: "E", Default: "^]", Classic: true,
		Help: "the key that opens the prompt",
	})
	Rlogin = declare(keyboardGroup, key, Setting{
		Name: "rlogin", Short: "r", Bare: "~", Classic: true,
		Help: "escape as rlogin does: ~. ~^Z ~^] on a new line",
	})
	BreakKey = declare(keyboardGroup, key, Setting{
		Name: "break-key", Help: "the key that sends BREAK",
	})
	Editing = declare(keyboardGroup,
		choice("auto|character|line", client.EditingAuto, client.EditingCharacter, client.EditingLine), Setting{
			Name: "mode", Default: "auto", Help: "send each key, or whole lines, whatever the server asks for",
		})
	LocalEcho = declare(keyboardGroup, choice("auto|on|off", client.Auto, client.On, client.Off), Setting{
		Name: "local-echo", Default: "auto", Help: "show typed keys, whatever the server says",
	})
	Edit = declare(keyboardGroup, boolean, Setting{
		Name: "edit", Default: "on", Help: "use arrows, Emacs keys and history in line mode",
	})
	Enter = declare(keyboardGroup, choice("auto|crlf|crnul|cr|lf", "", "\r\n", "\r\x00", "\r", "\n"), Setting{
		Name: "enter", Default: "auto", Help: "what Enter and a piped line end send",
	})
	Backspace = declare(keyboardGroup, choice("auto|del|bs", NoKey, 0x7F, '\b'), Setting{
		Name: "backspace", Default: "auto", Help: "what Backspace sends",
	})
	AddCR = declare(keyboardGroup, boolean, Setting{
		Name: "add-cr", Help: "show a bare LF as CR LF",
	})
	CharDelay = declare(keyboardGroup, interval, Setting{
		Name: "char-delay", Default: "off", Help: "pause after each character sent",
	})
	LineDelay = declare(keyboardGroup, interval, Setting{
		Name: "line-delay", Default: "off", Help: "pause after each line sent",
	})
	PasteWait = declare(keyboardGroup, boolean, Setting{
		Name: "paste-wait", Help: "send each line of a paste once the device is back at a prompt",
	})
	Serial = declare(keyboardGroup, serialPort, Setting{
		Name: "serial", Help: "set the far serial port, as in 115200,8n1,rtscts",
	}).pushedBy(Connection.SetSerial)
	Encoding = declare(keyboardGroup, encodingKind(), Setting{
		Name: "encoding", Help: "the server's character set, such as cp437",
	})
	Term = declare(keyboardGroup, text("NAME[,NAME]", cleanTerm), Setting{
		Name: "term", Help: "terminal types to report in turn (default: $TERM)",
		notice: longTermNotice,
	})
	Size = declare(keyboardGroup, kindOf(Text, "COLSxROWS", parseSize, showSize).completing("80x24", "80x25"), Setting{
		Name: "size", Help: "the window size to report (default: the real one)",
	})
	Timestamps = declare(keyboardGroup, choice("off|on|delta", NoStamps, ClockStamps, DeltaStamps), Setting{
		Name: "timestamps", Default: "off", Bare: "on",
		Help: "show the time before each line; =delta shows the time since the line before",
	})
	ANSIBBS = declare(keyboardGroup, boolean, Setting{
		Name:     "ansi-bbs",
		Help:     "show BBS art as it was drawn; implies cp437, terminal type ansi and 80 columns",
		defaults: []impliedDefault{{Encoding.Setting, "cp437"}, {Term.Setting, "ansi"}},
	})
	SevenBit = declare(keyboardGroup, boolean, Setting{
		Name: "seven-bit", Short: "7", Help: "strip the top bit of what is received",
	})
)

// Guests.
var (
	Share = declare(shareGroup, kindOf(Text, "[ADDR:]PORT", parseShare, showShare), Setting{
		Name: "share", Protects: true, Help: "let guests join; on loopback unless ADDR is given",
	})
	ShareCode = declare(shareGroup, text("CODE", cleanCode), Setting{
		Name: "share-code", Protects: true, Secret: true,
		Help:   "the code that guests must give (default: a random one)",
		notice: shortCodeNotice,
	})
	ShareWrite = declare(shareGroup, boolean, Setting{
		Name: "share-write", Protects: true, Help: "let every guest type",
	})
	ShareTurns = declare(shareGroup, boolean, Setting{
		Name: "share-turns", Protects: true,
		Help:     "let one guest type at a time; Ctrl-T takes the keys",
		excludes: ShareWrite.Setting,
	})
)

// Files that outlast the session.
var (
	Log = declare(recordGroup, file("FILE"), Setting{
		Name: "log", Help: "append the server's data to a file; %h is the host",
	})
	LogTimestamps = declare(recordGroup, boolean, Setting{
		Name: "log-timestamps", Help: "begin each line of the log with the time",
	})
	LogPlain = declare(recordGroup, boolean, Setting{
		Name: "log-plain", Help: "log each line as it was left on the screen",
	})
	LogEvents = declare(recordGroup, boolean, Setting{
		Name: "log-events", Help: "also log connections, drops, guests and BREAK",
	})
	Record = declare(recordGroup, file("FILE"), Setting{
		Name: "record", Help: "write a new asciicast v2 recording",
	})
)
