package e2e

import (
	"slices"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// withholdings pair a line of a host's block with the value that the host must then not learn.
// Each value is also given in a weaker way: by the environment, the DEFAULT block or the places file.
var withholdings = []struct {
	line, secret string
	env, general string   // The second is a line of the DEFAULT block.
	flags        []string // They give the value back.
}{
	{line: "unset location", secret: "Attic", env: "GOTELNET_LOCATION=Attic", flags: []string{"--location", "Attic"}},
	{line: `set location ""`, secret: "Attic", env: "GOTELNET_LOCATION=Attic", flags: []string{"--location", "Attic"}},
	{line: "unset location", secret: "Attic", general: "set location Attic", flags: []string{"--location", "Attic"}},
	{line: "unset location", secret: "Cellar", flags: []string{"--location", "Cellar"}},
	{line: "unset places", secret: "Cellar", flags: []string{"--places", ".config/gotelnet/places"}},
	{line: "unset send-location", secret: "Attic", env: "GOTELNET_LOCATION=Attic", flags: []string{"--send-location"}},
	{line: "set private", secret: "Attic", env: "GOTELNET_LOCATION=Attic", flags: []string{"--send-location"}},
	{line: "unset display", secret: "desk:7", env: "DISPLAY=desk:7", flags: []string{"--display", "desk:7"}},
	{line: "set display other:1", secret: "desk:7", env: "DISPLAY=desk:7", flags: []string{"--display", "desk:7"}},
	{
		line:   "environ define DISPLAY other:1",
		secret: "desk:7",
		env:    "DISPLAY=desk:7",
		flags:  []string{"--display", "desk:7"},
	},
	{line: "environ undefine DISPLAY", secret: "desk:7", env: "DISPLAY=desk:7", flags: []string{"--display", "desk:7"}},
	{line: "environ unexport DISPLAY", secret: "desk:7", env: "DISPLAY=desk:7", flags: []string{"--display", "desk:7"}},
	{line: "unset xdisploc", secret: "desk:7", env: "DISPLAY=desk:7", flags: []string{"--xdisploc"}},
	{line: "environ unexport PRINTER", secret: "lp9", env: "PRINTER=lp9"},
	{line: "unset ttyloc", secret: "DEMO", general: "set ttyloc-host 68.69.77.79", flags: []string{"--ttyloc"}},
	{
		line:    "unset user",
		secret:  "annette",
		env:     "USER=annette",
		general: "set user guest",
		flags:   []string{"-a", "-l", "annette"},
	},
	{line: "unset autologin", secret: "annette", env: "USER=annette", general: "set autologin", flags: []string{"-a"}},
	{
		line:    "environ unexport USER",
		secret:  "annette",
		env:     "USER=annette",
		general: "set autologin",
		flags:   []string{"-a"},
	},
}

// askEverything returns all that a client will tell. The address 68.69.77.79 reads as DEMO.
func askEverything(server *rig.Peer) string {
	server.Ask(telnet("DO TTYLOC, DO SEND-LOCATION, DO XDISPLOC, SB XDISPLOC SEND SE, DO NEW-ENVIRON, SB NEW-ENVIRON SEND SE"))
	server.Ask(telnet(`SB NEW-ENVIRON SEND VAR "USER" VAR "DISPLAY" VAR "PRINTER" USERVAR "GOTELNET_LOCATION" SE`))
	return server.All()
}

// routes are the ways in which the host 127.0.0.1 comes to be told. Each returns what it learns.
var routes = map[string]func(t *testing.T, how rig.Program, flags []string) string{
	"directly": func(t *testing.T, how rig.Program, flags []string) string {
		_, server := connect(t, how, flags...)
		return askEverything(server)
	},
	"after a reconnect": func(t *testing.T, how rig.Program, flags []string) string {
		listener := rig.Listen(t)
		start(t, how, append(flags, "--reconnect", listener.Host, listener.Port)...)
		listener.Peer().Close()
		return askEverything(listener.Peer())
	},
	"as the second host": func(t *testing.T, how rig.Program, flags []string) string {
		first, second := rig.Listen(t), rig.Listen(t)
		p := start(t, how, flags...)
		p.Type("open first " + first.Port + "\n")
		askEverything(first.Peer())
		p.Type("\x1dclose\nopen 127.0.0.1 " + second.Port + "\n")
		return askEverything(second.Peer())
	},
	"by who": func(t *testing.T, how rig.Program, flags []string) string {
		o := startOwner(t, how, flags...)
		return strings.ReplaceAll(o.join(t, located("Bench")).All(), "68.69.77.79", "DEMO")
	},
}

func TestWhatAConfigFileWithholdsStaysWithheldUnlessAFlagGivesIt(t *testing.T) {
	t.Parallel()
	for _, c := range withholdings {
		const firstHost = "first\n set host 127.0.0.1\n set on-connect hello\n set skiprc\n"
		how := func(t *testing.T) rig.Program {
			return rig.Program{Env: strings.Fields(c.env), Home: rig.Home(t,
				".telnetrc", "DEFAULT\n "+c.general+"\n"+firstHost+"127.0.0.1\n "+c.line+"\n",
				"hello", "set location Attic\nset display desk:7", ".config/gotelnet/places", "127.0.0.1 Cellar")}
		}
		for name, route := range routes {
			parallel(t, c.line+" hides "+c.secret+" "+name, func(t *testing.T) {
				rig.Lacks(t, route(t, how(t), nil), c.secret)
				if c.flags != nil {
					rig.Contains(t, route(t, how(t), slices.Clone(c.flags)), c.secret)
				}
			})
		}
	}
}
