package e2e

import (
	"path/filepath"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// byName is 127.0.0.1 in a form that counts as a name, and needs no resolver.
const byName = "127.1"

// learns returns which of the three values the server is told.
func learns(server *rig.Peer) (values string) {
	answer := server.Ask(telnet("DO TTYLOC, DO SEND-LOCATION, DO XDISPLOC, SB XDISPLOC SEND SE"))
	for _, option := range []string{"TTYLOC", "SEND-LOCATION", "XDISPLOC"} {
		if strings.Contains(answer, telnet("SB "+option)) {
			values += option[:1]
		}
	}
	return values
}

// withConfig takes a config file in which / begins a line and > an indented one.
func withConfig(t *testing.T, config string) rig.Program {
	config = strings.NewReplacer(" / ", "\n", " > ", "\n  ").Replace(config)
	return rig.Program{Env: []string{"DISPLAY=far:0"}, Home: rig.Home(t, ".config/gotelnet/config", config)}
}

func TestBlocksSayWhoIsTold(t *testing.T) {
	t.Parallel()
	const quiet = "DEFAULT > set location Lab > set private / "
	for _, c := range []struct{ config, host, want string }{
		{quiet + "127.0.0.0/8 > unset private", "127.0.0.1", "TSX"},
		{quiet + "127.0.0.0/8 > unset private", byName, "TSX"},
		{quiet + "127.0.0.0 netmask 255.0.0.0 unset private", byName, "TSX"},
		{quiet + "192.0.2.0/24, 127.0.0.0 /8 > unset private", byName, "TSX"},
		{quiet + "192.0.2.0/24 > unset private", byName, ""},
		{quiet + "127.0.0.1 > unset private", byName, ""},
		{quiet + "127.0.0.0/8 !127.0.0.1 > unset private", byName, ""},
		{quiet + "* !127.0.0.0/8 > unset private", byName, ""},
		{quiet + "*,!192.0.2.0/24 > unset private", byName, "TSX"},
		{quiet + "::/0 > unset private", "::1", "TSX"},
		{quiet + "::/0 > unset private", "127.0.0.1", ""},
		{"DEFAULT > unset ttyloc > set private / 127.0.0.0/8 > unset private", byName, "X"},
		{"127.0.0.0/8 > set private", byName, ""},
		{"127.* > set private / 127.0.0.0/8 > unset private", "127.0.0.1", "TX"},
		{"127.0.0.0/8 > unset private / 127.* > set private", "127.0.0.1", "TX"},
		{"rack1/2 > set host 127.0.0.1 > set private", "rack1/2", ""},
		{"rack1/2 > set host 127.0.0.1 / rack* > set private", "rack1/2", ""},
		{"rack1/2 > set private", "127.0.0.1", "TX"},
		{"Host serial > set host 127.0.0.1 > set private", "serial", ""},
		{"Host log > set host 127.0.0.1 > set private", "log", ""},
		{"Host status 127.0.0.1 > set private", "127.0.0.1", ""},
		{"Host=127.0.0.1 > set private", "127.0.0.1", ""},
		{"Host = 127.0.0.1 > set private", "127.0.0.1", ""},
		{"127.0.0.1 > set private", byName, ""},
		{"127.0.0.0/24 > set private / 127.0.0.0/8 > unset private", byName, ""},
		{"127.0.0.0/8 > set private / 127.0.0.0/24 > unset private", byName, "TX"},
		{"127.0.0.1 > unset location / Host * > set location Lab", "127.0.0.1", "TX"},
		{"127.0.0.1 > unset location / DEFAULT > revert location > set location Lab", "127.0.0.1", "TX"},
		{"127.0.0.1 > set private / DEFAULT > set private > set ttyloc", "127.0.0.1", ""},
		{"127.0.0.1 > environ unexport DISPLAY / DEFAULT > environ export DISPLAY", "127.0.0.1", "T"},
		{"Host * !127.0.0.1 > set location Lab", "127.0.0.1", "TX"},
		{"Host * !127.1 > set location Lab / mark > set host 127.1", "mark", "TX"},
		{"127.1 > set private / mark > set host 127.1 > unset private", "mark", ""},
	} {
		parallel(t, c.config+" to "+c.host, func(t *testing.T) {
			loopback := "127.0.0.1:0"
			if c.host == "::1" {
				rig.NeedLinux(t)
				loopback = "[::1]:0"
			}
			listener := rig.ListenOn(t, "tcp", loopback)
			start(t, withConfig(t, c.config), "--reconnect", c.host, listener.Port)
			for range 2 {
				server := listener.Peer()
				rig.Equal(t, "told", learns(server), c.want)
				server.Close()
			}
		})
	}
}

func TestThroughAProxyANetworkWithholdsAndNeverReveals(t *testing.T) {
	t.Parallel()
	for config, want := range map[string]string{
		"DEFAULT > set private / 127.0.0.0/8 > unset private":    "",
		"192.0.2.0/24 > unset ttyloc / f* > set ttyloc":          "X",
		"192.0.2.0/24 > unset ttyloc / far > set ttyloc":         "TX",
		"DEFAULT > set private / * !192.0.2.0/24 > set xdisploc": "",
	} {
		proxy := rig.Listen(t)
		start(t, withConfig(t, "DEFAULT > set display far:0 / "+config),
			"--proxy", "http://127.0.0.1:"+proxy.Port, "far", "2000")
		server := proxy.Peer()
		server.Await("\r\n\r\n")
		server.Send("HTTP/1.0 200 OK\r\n\r\n")
		rig.Equal(t, config, learns(server), want)
	}
}

func TestANetworksProtectionIsNeverSkippedInSilence(t *testing.T) {
	t.Parallel()
	how, listener := withConfig(t, "127.0.0.0/8 > set tls"), rig.Listen(t)
	_, text := run(t, how, 64, "--negotiate", byName, listener.Port)
	rig.Contains(t, text, "too late for tls", "config:2")
	rig.Equal(t, "sent", listener.Peer().Rest(), "")

	_, text = run(t, how, 1, "--proxy", "http://127.0.0.1:"+rig.ReservePort(t).Number, "far")
	rig.Contains(t, text, "config:2: this line is not applied")
	for _, header := range []string{"127.0.0.0/33", "Host !far"} {
		_, text = run(t, withConfig(t, header+" > set private"), 64, byName, listener.Port)
		rig.Contains(t, text, "config:2: this line has no effect")
	}
}

func TestShowLocationNamesTheLineThatReveals(t *testing.T) {
	rig.NeedAllSockets(t)
	t.Parallel()
	out, _ := run(t, withConfig(t, "DEFAULT > set private / 127.0.0.0/8 > unset private > unset ttyloc"),
		0, "--show-location", byName)
	rig.Contains(t, out, "allowed by a config file", "config:4", "config:5")
}

func TestAStarIsForAUnixSocketToo(t *testing.T) {
	rig.NeedAllSockets(t)
	t.Parallel()
	path := filepath.Join(rig.Home(t), "vm.sock")
	listener := rig.ListenOn(t, "unix", path)
	start(t, withConfig(t, "* > set private"), "--unix", path)
	rig.Equal(t, "told", learns(listener.Peer()), "")
}

func TestIncludeReadsOtherFiles(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ config, more, want string }{
		{"Include more", "DEFAULT\n set private", ""},
		{"Include more", "set private", ""},
		{"include=~/.config/gotelnet/mo*", "Host 127.0.0.1\r\n set private\r\n", ""},
		{"other\n set crlf\nInclude more", "Host *\n set private", ""},
		{"127.0.0.1\n Include more\n unset ttyloc", "unset xdisploc\nother\n set location Far", ""},
		{"other\n Include more", "set private\nDEFAULT\n set private", "TX"},
		{"Include more\nDEFAULT\n set private", "127.0.0.1\n unset private", "TX"},
	} {
		home := rig.Home(t, ".config/gotelnet/config", c.config, ".config/gotelnet/more", c.more)
		_, server := connect(t, rig.Program{Home: home, Env: []string{"DISPLAY=far:0"}})
		rig.Equal(t, c.config+" with "+c.more, learns(server), c.want)
	}
}

func TestAFileThatIncludesItselfStopsTheConnection(t *testing.T) {
	t.Parallel()
	_, text := run(t, withConfig(t, "Include config config"), 64, "127.0.0.1", rig.ReservePort(t).Number)
	rig.Contains(t, text, "config:1", "include each other")
}

func TestIncludeSkipsHiddenFilesAndRefusesAFolder(t *testing.T) {
	t.Parallel()
	with := func(config string) rig.Program {
		return rig.Program{Home: rig.Home(t, ".config/gotelnet/config", config, ".config/gotelnet/d/sub/a", "",
			".config/gotelnet/d/a", "set private", ".config/gotelnet/d/.a.swp", "127.0.0.1\n unset private")}
	}
	_, server := connect(t, with("Include d/*"))
	rig.Equal(t, "told", learns(server), "")
	_, text := run(t, with("Include d"), 64, "127.0.0.1", rig.ReservePort(t).Number)
	rig.Contains(t, text, "config:1", "is a folder")
}

func TestAProtectionUnderMatchStopsTheConnection(t *testing.T) {
	t.Parallel()
	_, text := run(t, withConfig(t, "Match all > set private"), 64, "127.0.0.1", rig.ReservePort(t).Number)
	rig.Contains(t, text, "config:2", "Match")
}

func TestTheWordsOfSSHGetAHint(t *testing.T) {
	t.Parallel()
	for line, hint := range map[string]string{
		"HostName 192.0.2.7":    "set host",
		"User ann":              "set user",
		"Port=2003":             "set port",
		"ProxyCommand nc %h %p": "set proxy-command",
	} {
		for _, indent := range []string{" > ", " / "} {
			p := start(t, withConfig(t, "Host 127.0.0.1"+indent+line), "127.0.0.1", rig.ReservePort(t).Number)
			p.EndInput()
			p.Status()
			rig.Contains(t, p.Out.Rest()+p.Err.Rest(), "'"+hint+"'")
		}
	}
}

func TestACommandAfterDefaultIsNotTakenForAnExclusion(t *testing.T) {
	rig.NeedLinux(t)
	t.Parallel()
	p, _ := connect(t, rig.Program{Home: rig.Home(t, ".telnetrc", "DEFAULT !~/hook", "hook", "#!/bin/sh\necho hooked")})
	p.Out.Await("hooked")
}

func TestAFlagThatTheConfigWithholdsIsNamed(t *testing.T) {
	t.Parallel()
	p, server := connect(t, withConfig(t, "DEFAULT > unset send-location"), "--location", "Here")
	rig.Equal(t, "told", learns(server), "TX")
	p.Err.Match(`(?s)--location is not sent: .*config:2.*--send-location`)
}
