package commands

import "sync"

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
		{Name: "open", Args: "[flags] host [[-]port]", Help: "connect to a host; any setting's flag may be given", classic: true, parse: parseOpen},
		{Name: "close", Help: "close the connection", classic: true, connected: true, parse: bare(closeConnection)},
		{Name: "logout", Help: "ask the server to log you out", classic: true, connected: true, parse: bare(logout)},
		{Name: "quit", Help: "close the connection and leave", classic: true, parse: bare(quit)},
		{Name: "exit", Help: "the same as quit", parse: bare(quit)},
		{Name: "status", Help: "show the connection, its mode and what it was told", classic: true, parse: bare(showStatus)},
		{Name: "display", Args: "[NAME...]", Help: "show settings", classic: true, Arguments: settingArguments(false), parse: parseDisplay},
		{Name: "set", Args: "NAME [VALUE]", Help: "change a setting", classic: true, Arguments: settingArguments(false), parse: parseSet},
		{Name: "unset", Args: "NAME...", Help: "switch settings off, or give them their defaults", classic: true, Arguments: settingArguments(false), parse: parseUnset},
		{Name: "toggle", Args: "NAME...", Help: "flip switches", classic: true, Arguments: settingArguments(true), parse: parseToggle},
		{Name: "send", Args: "WHAT...", Help: "send Telnet commands", classic: true, connected: true, Arguments: sendArguments, parse: parseSend},
		{Name: "mode", Args: "MODE", Help: "ask for character or line mode", classic: true, connected: true, Arguments: modeArguments, parse: parseArgument},
		{Name: "environ", Args: "ACTION", Help: "choose the variables that the server may read", classic: true, Arguments: environArguments, parse: parseArgument},
		{Name: "slc", Args: "ACTION", Help: "settle the special characters under LINEMODE", classic: true, connected: true, Arguments: slcArguments, parse: parseArgument},
		{Name: "serial", Args: "[ACTION]", Help: "control the far serial port (RFC 2217); alone, show it", connected: true, Arguments: serialArguments, parse: parseSerial},
		{Name: "drop", Help: "discard input that is waiting for char-delay or line-delay", connected: true, parse: bare(drop)},
		{Name: "pipe", Args: "COMMAND", Help: "hand the connection's data to a local command", connected: true, verbatim: true, parse: parsePipe},
		{Name: "upload", Args: "FILE...", Help: "send files by ZMODEM", connected: true, parse: parseUpload},
		{Name: "download", Args: "[DIR]", Help: "receive files by ZMODEM", connected: true, parse: parseDownload},
		{Name: "write", Args: "TEXT", Help: "send text, with C escapes and ${NAME}", connected: true, verbatim: true, parse: parseWrite},
		{Name: "writeln", Args: "[TEXT]", Help: "send text and Enter", connected: true, verbatim: true, parse: parseWrite},
		{Name: "expect", Args: "[-r] TEXT", Help: "in a script, wait for text or a regular expression", connected: true, scripted: true, verbatim: true, parse: parseExpect},
		{Name: "sleep", Args: "DURATION", Help: "in a script, pause", scripted: true, parse: parseSleep},
		{Name: "interact", Help: "in a script, hand over to the keyboard", connected: true, scripted: true, parse: bare(interact)},
		{Name: "z", Help: "suspend gotelnet", classic: true, parse: bare(suspend)},
		{Name: "!", Args: "[COMMAND]", Help: "run a local command, or a shell", classic: true, verbatim: true, parse: parseShell},
		{Name: "auth", Help: "say why there is no Telnet authentication", classic: true, parse: explain(noAuth)},
		{Name: "encrypt", Help: "say why there is no Telnet encryption", classic: true, parse: explain(noEncrypt)},
		{Name: "?", Args: "[COMMAND]", Help: "list the commands, or describe one", classic: true, parse: parseHelp},
		{Name: "help", Args: "[COMMAND]", Help: "the same as ?", classic: true, parse: parseHelp},
	}
}
