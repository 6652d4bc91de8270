package commands

import (
	"sync"

	"gotelnet/cmd/gotelnet/internal/features/share"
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
			classic: true, parse: parseOpen,
		},
		{Name: "close", Help: "close the connection", classic: true, connected: true, parse: always(Close)},
		{
			Name: "logout", kind: sessionKind, Help: "ask the server to log you out",
			classic: true, connected: true, parse: parseLogout,
		},
		{Name: "quit", Help: "close the connection and leave", classic: true, parse: parseExit},
		{
			Name: "exit", kind: sessionKind, Args: "[STATUS [MESSAGE]]", Help: "quit, with that exit status",
			parse: parseExit,
		},
		{
			Name: "status", Help: "show the connection, its mode and what it was told",
			classic: true, parse: bare(showStatus),
		},
		{
			Name: "display", Args: "[all|NAME...]", Help: "show settings",
			classic: true, Arguments: settingArguments(false), parse: parseDisplay,
		},
		{
			Name: "set", Args: "NAME [VALUE]", Help: "change a setting",
			classic: true, Arguments: settingArguments(false), parseFrom: parseSet,
		},
		{
			Name: "unset", Args: "NAME...", Help: "switch settings off, or give them their defaults",
			classic: true, Arguments: settingArguments(false), parse: parseUnset,
		},
		{
			Name: "revert", Args: "NAME...", Help: "undo set and unset, as in going back to the places file's location",
			Arguments: settingArguments(false), parse: parseRevert,
		},
		{
			Name: "toggle", Args: "NAME...", Help: "flip switches",
			classic: true, Arguments: settingArguments(true), parse: parseToggle,
		},
		{
			Name: "send", Args: "WHAT...", Help: "send Telnet commands",
			classic: true, connected: true, Arguments: sendArguments, parse: parseSend,
		},
		{
			Name: "mode", kind: sessionKind, Args: "MODE", Help: "ask for character or line mode",
			classic: true, connected: true, Arguments: modeArguments, parse: parseArgument,
		},
		{
			Name: "environ", kind: sessionKind, Args: "ACTION", Help: "choose the variables that the server may read",
			classic: true, Arguments: environArguments, parse: parseArgument,
		},
		{
			Name: "slc", kind: sessionKind, Args: "ACTION", Help: "settle the special characters under LINEMODE",
			classic: true, connected: true, Arguments: slcArguments, parse: parseArgument,
		},
		{
			Name: "serial", kind: consoleKind, Args: "[ACTION]",
			Help:      "control the far serial port (RFC 2217); alone, show it",
			connected: true, Arguments: serialArguments, parse: parseSerial,
		},
		{
			Name: "drop", kind: consoleKind,
			Help:      "discard input that is waiting for paste-wait, char-delay or line-delay",
			connected: true, parse: bare(drop),
		},
		{
			Name: "pipe", kind: fileKind, Args: "COMMAND", Help: "hand the connection's data to a local command",
			connected: true, verbatim: true, sendsData: true, parse: parsePipe,
		},
		{
			Name: "xauth", kind: consoleKind, Help: "type the command that gives the remote shell the X relay's cookie",
			connected: true, sendsData: true, parse: bare(typeXauth),
		},
		{
			Name: "upload", kind: fileKind, Args: "FILE...", Help: "send files by ZMODEM",
			connected: true, sendsData: true, parse: parseUpload,
		},
		{
			Name: "download", kind: fileKind, Args: "[DIR]", Help: "receive files by ZMODEM",
			connected: true, sendsData: true, parse: parseDownload,
		},
		{
			Name: "write", kind: scriptKind, Args: "TEXT", Help: "send text, with C escapes and ${NAME}",
			connected: true, verbatim: true, sendsData: true, parse: parseWrite,
		},
		{
			Name: "writeln", kind: scriptKind, Args: "[TEXT]", Help: "send text and Enter",
			connected: true, verbatim: true, sendsData: true, parse: parseWrite,
		},
		{
			Name: "expect", kind: scriptKind, Args: "[-r] TEXT",
			Help:      "in a script, wait for text or a regular expression",
			connected: true, scripted: true, verbatim: true, waitsForServer: true, parse: parseExpect,
		},
		{
			Name: "login", kind: scriptKind, Help: "in a script, log in and learn the prompt",
			connected: true, scripted: true, sendsData: true, parse: parseLogin,
		},
		{
			Name: "run", kind: scriptKind, Args: "[-o FILE] COMMAND",
			Help:      "in a script, run a command and keep just its output",
			connected: true, scripted: true, verbatim: true, sendsData: true, parse: parseRun,
		},
		{
			Name: "reboot", kind: scriptKind, Args: "COMMAND",
			Help:      "in a script, run a command that restarts the system",
			connected: true, scripted: true, verbatim: true, sendsData: true, parse: parseReboot,
		},
		{
			Name: "put", kind: scriptKind, Args: "LOCAL REMOTE",
			Help:      "in a script, copy a file to a shell at the far end",
			connected: true, scripted: true, sendsData: true, copiesFile: true, parse: parseCopy,
		},
		{
			Name: "get", kind: scriptKind, Args: "REMOTE LOCAL", Help: "in a script, copy a file from such a shell",
			connected: true, scripted: true, sendsData: true, copiesFile: true, parse: parseCopy,
		},
		{
			Name: "on", kind: scriptKind, Args: "[-r|-k|-i] [-1] WHEN COMMAND",
			Help:     "act on a text, a pattern (-r), a key (-k) or idle time (-i); alone, list the rules",
			verbatim: true, sendsData: true, parseFrom: parseOn,
		},
		{Name: "off", kind: scriptKind, Args: "N...|all", Help: "remove rules, by their numbers in that list", parse: parseOff},
		{
			Name: "sleep", kind: scriptKind, Args: "DURATION", Help: "in a script, pause",
			scripted: true, waitsForServer: true, parse: parseSleep,
		},
		{
			Name: "interact", kind: scriptKind, Help: "in a script, hand over to the keyboard",
			connected: true, scripted: true, parse: always(Interact),
		},
		{
			Name: "resize", kind: consoleKind, Help: "type the stty command for the window's size",
			connected: true, sendsData: true,
			parse: bare(func(env *Env) error { return env.Sessions.TypeSize(env.connection) }),
		},
		{
			Name: "who", kind: guestKind, Help: "list who is on a shared connection, as its owner or as a guest",
			parse: bare(who),
		},
		{
			Name: "grant", kind: guestKind, Args: "N", Help: "let a guest type",
			parse: toGuest("may type", (*share.Hub).Grant),
		},
		{
			Name: "revoke", kind: guestKind, Args: "N", Help: "let a guest only watch",
			parse: toGuest("watches", (*share.Hub).Revoke),
		},
		{
			Name: "kick", kind: guestKind, Args: "N", Help: "drop a guest",
			parse: toGuest("is out", (*share.Hub).Kick),
		},
		{Name: "z", Help: "suspend gotelnet", classic: true, parse: bare(suspend)},
		{
			Name: "!", Args: "[COMMAND]", Help: "run a local command, or a shell",
			classic: true, verbatim: true, parse: parseShell,
		},
		{
			Name: "auth", kind: sessionKind, Help: "say why there is no Telnet authentication",
			classic: true, parse: explain(noAuth),
		},
		{
			Name: "encrypt", kind: sessionKind, Help: "say why there is no Telnet encryption",
			classic: true, parse: explain(noEncrypt),
		},
		{
			Name: "?", Args: "[WORD]", Help: "list the commands, or describe a command, setting or topic",
			classic: true, parse: parseHelp,
		},
		{Name: "help", Args: "[WORD]", Help: "the same as ?", classic: true, parse: parseHelp},
	}
}
