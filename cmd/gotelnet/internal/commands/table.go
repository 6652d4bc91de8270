package commands

import (
	"sync"

	"gotelnet/cmd/gotelnet/internal/share"
	"gotelnet/cmd/gotelnet/internal/words"
)

// The table is made on first use. An initialiser would slow every start, and
// would be a cycle, because the help command reads the table.
var (
	table     []*Command
	tableOnce sync.Once
)

// Table returns every command. Callers must not change them.
func Table() []*Command {
	tableOnce.Do(func() { table = newTable() })
	return table
}

// A new command is a row here and its parse function, in the file for its kind of work.
func newTable() []*Command {
	return []*Command{
		{
			Name: "open", Args: openArgs, Help: "connect to a host; any setting's flag may be given",
			since: words.Classic, parse: parseOpen,
		},
		{Name: "close", Help: "close the connection", since: words.Classic, connected: true, parse: always(Close)},
		{Name: "logout", Help: "ask the server to log you out", since: words.Classic, connected: true, parse: parseLogout},
		{Name: "quit", Help: "close the connection and leave", since: words.Classic, parse: parseExit},
		{Name: "exit", Args: "[STATUS [MESSAGE]]", Help: "quit, with that exit status", parse: parseExit},
		{
			Name: "status", Help: "show the connection, its mode and what it was told",
			since: words.Classic, parse: bare(showStatus),
		},
		{
			Name: "display", Args: "[NAME...]", Help: "show settings",
			since: words.Classic, Arguments: settingArguments(false), parse: parseDisplay,
		},
		{
			Name: "set", Args: "NAME [VALUE]", Help: "change a setting",
			since: words.Classic, Arguments: settingArguments(false), parseFrom: parseSet,
		},
		{
			Name: "unset", Args: "NAME...", Help: "switch settings off, or give them their defaults",
			since: words.Classic, Arguments: settingArguments(false), parse: parseUnset,
		},
		{
			Name: "toggle", Args: "NAME...", Help: "flip switches",
			since: words.Classic, Arguments: settingArguments(true), parse: parseToggle,
		},
		{
			Name: "send", Args: "WHAT...", Help: "send Telnet commands",
			since: words.Classic, connected: true, Arguments: sendArguments, parse: parseSend,
		},
		{
			Name: "mode", Args: "MODE", Help: "ask for character or line mode",
			since: words.Classic, connected: true, Arguments: modeArguments, parse: parseArgument,
		},
		{
			Name: "environ", Args: "ACTION", Help: "choose the variables that the server may read",
			since: words.Classic, Arguments: environArguments, parse: parseArgument,
		},
		{
			Name: "slc", Args: "ACTION", Help: "settle the special characters under LINEMODE",
			since: words.Classic, connected: true, Arguments: slcArguments, parse: parseArgument,
		},
		{
			Name: "serial", Args: "[ACTION]", Help: "control the far serial port (RFC 2217); alone, show it",
			connected: true, Arguments: serialArguments, parse: parseSerial,
		},
		{
			Name: "drop", Help: "discard input that is waiting for char-delay or line-delay",
			connected: true, parse: bare(drop),
		},
		{
			Name: "pipe", Args: "COMMAND", Help: "hand the connection's data to a local command",
			connected: true, verbatim: true, sendsData: true, parse: parsePipe,
		},
		{
			Name: "xauth", Help: "type the command that gives the remote shell the X relay's cookie",
			since: words.Second, connected: true, sendsData: true, parse: bare(typeXauth),
		},
		{Name: "upload", Args: "FILE...", Help: "send files by ZMODEM", connected: true, sendsData: true, parse: parseUpload},
		{Name: "download", Args: "[DIR]", Help: "receive files by ZMODEM", connected: true, sendsData: true, parse: parseDownload},
		{
			Name: "write", Args: "TEXT", Help: "send text, with C escapes and ${NAME}",
			connected: true, verbatim: true, sendsData: true, parse: parseWrite,
		},
		{Name: "writeln", Args: "[TEXT]", Help: "send text and Enter", connected: true, verbatim: true, sendsData: true, parse: parseWrite},
		{
			Name: "expect", Args: "[-r] TEXT", Help: "in a script, wait for text or a regular expression",
			connected: true, scripted: true, verbatim: true, waitsForServer: true, parse: parseExpect,
		},
		{
			Name: "login", Help: "in a script, log in and learn the prompt",
			since: words.Second, connected: true, scripted: true, sendsData: true, parse: parseLogin,
		},
		{
			Name: "run", Args: "[-o FILE] COMMAND", Help: "in a script, run a command and keep just its output",
			since: words.Second, connected: true, scripted: true, verbatim: true, sendsData: true, parse: parseRun,
		},
		{
			Name: "on", Args: "[-r|-k|-i] [-1] WHEN COMMAND", Help: "act on a text, a pattern (-r), a key (-k) or idle time (-i)",
			since: words.Second, verbatim: true, sendsData: true, parseFrom: parseOn,
		},
		{Name: "sleep", Args: "DURATION", Help: "in a script, pause", scripted: true, waitsForServer: true, parse: parseSleep},
		{
			Name: "interact", Help: "in a script, hand over to the keyboard",
			connected: true, scripted: true, parse: always(Interact),
		},
		{
			Name: "resize", Help: "type the stty command for the window's size",
			since: words.Third, connected: true, sendsData: true, parse: bare(func(env *Env) error { return env.Sessions.TypeSize(env.connection) }),
		},
		{Name: "who", Help: "list who is on a shared connection, as its owner or as a guest", since: words.Second, parse: bare(who)},
		{Name: "grant", Args: "N", Help: "let a guest type", since: words.Second, parse: toGuest("may type", (*share.Hub).Grant)},
		{Name: "revoke", Args: "N", Help: "let a guest only watch", since: words.Second, parse: toGuest("watches", (*share.Hub).Revoke)},
		{Name: "kick", Args: "N", Help: "drop a guest", since: words.Second, parse: toGuest("is out", (*share.Hub).Kick)},
		{Name: "z", Help: "suspend gotelnet", since: words.Classic, parse: bare(suspend)},
		{
			Name: "!", Args: "[COMMAND]", Help: "run a local command, or a shell",
			since: words.Classic, verbatim: true, parse: parseShell,
		},
		{Name: "auth", Help: "say why there is no Telnet authentication", since: words.Classic, parse: explain(noAuth)},
		{Name: "encrypt", Help: "say why there is no Telnet encryption", since: words.Classic, parse: explain(noEncrypt)},
		{Name: "?", Args: "[COMMAND]", Help: "list the commands, or describe one", since: words.Classic, parse: parseHelp},
		{Name: "help", Args: "[COMMAND]", Help: "the same as ?", since: words.Classic, parse: parseHelp},
	}
}
