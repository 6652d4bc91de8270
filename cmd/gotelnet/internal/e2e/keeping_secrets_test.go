package e2e

import (
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestNoProgramInheritsASecret(t *testing.T) {
	rig.NeedLinux(t)
	t.Parallel()
	how := withEnv("GOTELNET_PASSWORD=sesame1", "GOTELNET_ENABLE_PASSWORD=sesame2",
		"GOTELNET_SHARE_CODE=sesame3", "OTHER=plain")
	how.Home = rig.Home(t, "s", "! env >by-shell\npipe env >by-pipe\nlogin\n")
	p := start(t, how, "--script", "s", "--password-command", "env >by-password; echo pw",
		"--proxy-command", "env >by-proxy; printf 'r1>'; while read -r _; do printf '\\r\\nr1>'; done", "far")
	p.EndInput()
	p.Status()
	for _, file := range []string{"by-shell", "by-pipe", "by-password", "by-proxy"} {
		rig.Contains(t, p.File(file), "OTHER=plain")
		rig.Lacks(t, p.File(file), "sesame")
	}
}

func TestAHostsOwnPasswordCommandBeatsTheVariable(t *testing.T) {
	rig.NeedLinux(t)
	t.Parallel()
	for block, want := range map[string]string{"127.0.0.1": "own", "DEFAULT": "other"} {
		how := withConfig(t, block+" > set password-command echo own")
		how.Env = []string{"GOTELNET_PASSWORD=other"}
		_, server := connect(t, how, "-q", "--run", "show clock")
		server.Send("Password: ")
		rig.Equal(t, block, server.Match(`(\w+)\r`)[1], want)
	}
}
