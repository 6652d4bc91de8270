package manual

import (
	"fmt"
	"strings"

	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/settings"
)

const manHead = `.\" Made from the tables by: go test ./cmd/gotelnet/internal/dev/manual -update
.TH GOTELNET 1 2026-12-21 gotelnet "User Commands"
.SH NAME
gotelnet \- Telnet client that can tell the server where you are
.SH SYNOPSIS
.B gotelnet
.RI [ flags ]
.RI [ host " [" port ]]
.SH DESCRIPTION
.B gotelnet
connects the terminal, or a pipe, to a Telnet server or any other TCP service.
It takes the flags, commands and ~/.telnetrc of classic telnet.
The escape character, Ctrl\-], opens its prompt.
.PP
A server that asks is told where you are: the local address and terminal
number (TTYLOC, RFC 946), a line of text that you set (SEND\-LOCATION,
RFC 779) and the X display (XDISPLOC, RFC 1096).
.B \-\-private
withholds all three.
Telnet is clear text unless
.B \-\-tls
is given.
.PP
The host may be host:port, [::1]:23, telnet://user@host/, telnets://host/ or
a bookmark.
The port is a number or a service name.
On port 23, or with a dash before the port, gotelnet opens the negotiation;
elsewhere it sends no Telnet command until the server has.
.SH OPTIONS
Each flag that is a setting is also
.B set
.I NAME
at the prompt and in config files, and each switch has a \-\-no\- form.
Flags beat the environment, which beats files.
A duration is 5, 5s or 500ms.
A character is itself, ^X or off.
`

const manConfig = `.SH CONFIGURATION
In a config file, an unindented host name, glob or DEFAULT starts a block, and
indented lines are its commands.
Every block that matches the host as typed is run, in order.
.PP
.EX
DEFAULT
    set location "Room 214, x7669"
core1
    set host 192.0.2.10
    set port 2003
.EE
`

var roff = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`).Replace

func manList(b *strings.Builder, heading string, entries []entry) {
	b.WriteString(heading + "\n")
	for _, e := range entries {
		fmt.Fprintf(b, ".TP\n\\fB%s\\fR\n\\&%s\n", roff(e.term), roff(e.help))
	}
}

// ManPage returns gotelnet(1).
func ManPage() string {
	var b strings.Builder
	b.WriteString(manHead)
	for _, s := range flagSections() {
		manList(&b, ".SS "+s.title, s.entries)
	}
	b.WriteString(".SH COMMANDS\nCommands and their arguments may be abbreviated.\n")
	for _, s := range commandSections() {
		manList(&b, ".SS "+s.title, s.entries)
	}
	var flagless []entry
	for _, s := range settings.All() {
		if s.NoFlag {
			flagless = append(flagless, entry{"set " + settingTerm(s), s.Help})
		}
	}
	manList(&b, ".SS Settings that have no flag", flagless)
	b.WriteString(manConfig)
	manList(&b, ".SH ENVIRONMENT", environment)
	manList(&b, ".SH FILES", files)
	manList(&b, ".SH EXIT STATUS", exitStatuses)
	_, examples, _ := strings.Cut(cli.Usage, "Examples:\n")
	b.WriteString(".SH EXAMPLES\n")
	for line := range strings.Lines(examples) {
		cut := strings.LastIndex(line, "  ")
		fmt.Fprintf(&b, ".TP\n\\fB%s\\fR\n%s\n", roff(strings.TrimSpace(line[:cut])), roff(strings.TrimSpace(line[cut:])))
	}
	b.WriteString(".SH SEE ALSO\n.BR ssh (1),\n.BR stty (1),\n.BR sz (1),\nand the pages in /usr/share/doc/gotelnet.\n")
	return b.String()
}
