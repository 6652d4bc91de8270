package e2e

import (
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

const configPath = ".config/gotelnet/config"

func withFiles(t *testing.T, files ...string) rig.Program {
	return rig.Program{Home: rig.Home(t, files...)}
}

func TestFlagsBeatTheEnvironmentWhichBeatsFiles(t *testing.T) {
	t.Parallel()
	home := rig.Home(t, ".telnetrc", "DEFAULT set location rc\n", configPath, "DEFAULT\n set location config\n",
		"other", "default set location other", "xdg/gotelnet/config", "DEFAULT set location xdg")
	for _, c := range []struct{ env, flags, want string }{
		{"A=", "", `"config"`},
		{"XDG_CONFIG_HOME=" + home + "/xdg", "", `"xdg"`},
		{"XDG_CONFIG_HOME=" + home + "/none", "", `"rc"`},
		{"A=", "--config other", `"other"`},
		{"A=", "-c --config other", "no location is set"},
		{"GOTELNET_LOCATION=env", "", `"env"`},
		{"GOTELNET_LOCATION=env", "--location flag", `"flag"`},
	} {
		out, _ := run(t, rig.Program{Home: home, Env: []string{c.env}},
			0, strings.Fields("--show-location "+c.flags)...)
		rig.Contains(t, out, c.want)
	}
}

func TestBookmarksGlobsAndLateCommands(t *testing.T) {
	t.Parallel()
	listener := rig.Listen(t)
	p := start(t, withFiles(t, configPath, `DEFAULT
    set location "Room 214, x7669"
CORE*
    unset ttyloc
    send ayt
    sett x

# A comment does not end a block.
    environ define SITE lab
core1
    set host 127.0.0.1
    set port `+listener.Port+`
core2
    set location elsewhere
`), "Core1")
	server := listener.Peer()
	server.Next(telnet("AYT"))
	rig.Equal(t, "answer", server.Ask(telnet("DO SEND-LOCATION, DO TTYLOC, DO NEW-ENVIRON, SB NEW-ENVIRON SEND SE")),
		telnet("WILL SEND-LOCATION")+sub("SEND-LOCATION", "Room 214, x7669")+
			telnet("WONT TTYLOC, WILL NEW-ENVIRON")+sub("NEW-ENVIRON", "\x00\x03SITE\x01lab"))
	p.Err.Await("config:6: ?Invalid command\nDid you mean set?")
}

func TestOneHostsSettingsDoNotReachTheNext(t *testing.T) {
	t.Parallel()
	listener := rig.Listen(t)
	p := start(t, withFiles(t, ".telnetrc", "localhost\n set location secret\n environ define TOKEN secret\n"))
	ask := telnet("DO SEND-LOCATION, DO NEW-ENVIRON, SB NEW-ENVIRON SEND SE")
	p.Type("open -4 localhost " + listener.Port + "\n")
	rig.Equal(t, "secrets told", strings.Count(listener.Peer().Ask(ask), "secret"), 2)
	p.Type("\x1dclose\nopen 127.0.0.1 " + listener.Port + "\n")
	rig.Lacks(t, listener.Peer().Ask(ask), "secret")
}

func TestAnOversizedConfigFileIsRefused(t *testing.T) {
	t.Parallel()
	how := withFiles(t, ".telnetrc", "DEFAULT set location big\n"+strings.Repeat("#\n", 1<<19))
	out, complaint := run(t, how, 64, "--show-location")
	rig.Contains(t, complaint, ".telnetrc", "larger than 1 MiB")
	rig.Lacks(t, out, "big")
	run(t, how, 64, "--show-location", "--config", "/dev/zero")
}
