// Package manual renders the settings and command tables as docs/reference.md
// and as the man page. Its test keeps both files in step, and with -update rewrites them.
package manual

import (
	"cmp"
	"strings"

	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// entry is a term and what it means.
type entry struct{ term, help string }

type section struct {
	title   string
	entries []entry
}

func flagSections() (all []section) {
	for _, f := range cli.ListedFlags() {
		if len(all) == 0 || all[len(all)-1].title != f.Group {
			all = append(all, section{title: f.Group})
		}
		last := &all[len(all)-1]
		last.entries = append(last.entries, entry{f.Synopsis(), f.Help})
	}
	return all
}

// commandSections lists the commands, then the arguments of those that have their own.
func commandSections() []section {
	all := []section{{title: "All commands"}}
	for _, c := range commands.Table() {
		all[0].entries = append(all[0].entries, entry{strings.TrimSpace(c.Name + " " + c.Args), c.Help})
		if c.Arguments == nil || strings.Contains(c.Args, "NAME") {
			continue
		}
		own := section{title: "Arguments of " + c.Name}
		for _, a := range c.Arguments {
			own.entries = append(own.entries, entry{strings.TrimSpace(a.Name + " " + a.Args), a.Help})
		}
		all = append(all, own)
	}
	return all
}

func settingTerm(s *settings.Setting) string { return s.Name + " " + cmp.Or(s.Arg, "on|off") }

func settingDefault(s *settings.Setting) string {
	if s.NoFlag && s.Type == settings.Character && s.Default == "" {
		return "from stty"
	}
	return s.Initial()
}

var exitStatuses = []entry{
	{"0", "everything was done, and then you quit, the server closed, the input ended or stdout was closed"},
	{"1", "the connection failed or broke, or something asked for was not done, such as sending all input"},
	{"64", "a bad flag, value or script, or a config line about the host, TLS, a proxy or privacy that was not understood"},
	{"N", "under --shell, the status of the command that failed"},
	{"124", "--timeout, --idle-timeout or an expect ran out, or a device did not answer or come back"},
	{"130", "Ctrl-C; other signals give 128 plus their number"},
}

var environment = []entry{
	{"GOTELNET_LOCATION", "the location text"},
	{"GOTELNET_PASSWORD, GOTELNET_ENABLE_PASSWORD", "the passwords for --run, login and run"},
	{"GOTELNET_SHARE_CODE", "the code with which --run joins a shared console as a job"},
	{"XAUTHORITY", "where --x-relay finds the display's cookie"},
	{"DISPLAY", "the X display; rewritten before it is sent"},
	{"TERM", "the terminal type; with dumb, line editing has only the stty keys"},
	{"USER, LOGNAME", "the login name, sent only with -a"},
	{"PRINTER", "sent to a server that asks, unless --private"},
	{"SHELL", "run by the ! command"},
	{"XDG_CONFIG_HOME, XDG_STATE_HOME", "in place of ~/.config and ~/.local/state"},
}

var files = []entry{
	{"~/.telnetrc", "commands for each host, read first"},
	{"~/.config/gotelnet/config", "the same syntax, read second"},
	{"~/.config/gotelnet/places", "the location for each address and terminal"},
	{"~/.local/state/gotelnet/history", "the prompt's history, mode 0600"},
}
