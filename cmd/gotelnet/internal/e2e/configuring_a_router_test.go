package e2e

import (
	"fmt"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// startFRR starts a real BGP daemon, and returns the arguments that reach it and its folder.
func startFRR(t *testing.T) (args []string, dir string) {
	port, dir := rig.StartFRR(t)
	return []string{"127.0.0.1", port}, dir
}

// push is a configuration of 200 lines, with a typo on line 100.
func push() string {
	lines := []string{"enable", "configure terminal", ""}
	for i := len(lines) + 1; i <= 200; i++ {
		lines = append(lines, fmt.Sprintf("ip prefix-list p%d seq 5 permit 10.%d.0.0/16", i, i))
	}
	lines[99] = "ip prefix-lost p100"
	return strings.Join(lines, "\r\n")
}

func TestAPushToRealFRRStopsAtItsTypoUnlessToldToKeepGoing(t *testing.T) {
	t.Parallel()
	router, _ := startFRR(t)
	how := withPasswords
	how.Home = rig.Home(t, "push", push())
	configuration := func() string {
		out, _ := run(t, how, 0, append(runs("enable", "show running-config"), router...)...)
		return out
	}
	_, text := run(t, how, 1, append(router, "--run-file", "push")...)
	rig.Contains(t, text, "127.0.0.1", "push:100: ", "Unknown command")
	rig.Equal(t, "lists", strings.Count(configuration(), "ip prefix-list"), 96)
	_, text = run(t, how, 1, append(router, "--keep-going", "--run-file", "push", "--run", "frob")...)
	rig.Contains(t, text, "push:100: ", `"frob" failed`)
	rig.Equal(t, "lists", strings.Count(configuration(), "ip prefix-list"), 196)
}

func TestABackupFromRealFRRIsItsOwnSavedConfiguration(t *testing.T) {
	t.Parallel()
	router, dir := startFRR(t)
	how := withPasswords
	how.Home = rig.Home(t)
	p := start(t, how, append(router, "--run-file", "-")...)
	p.Type("enable\nshow bgp neighbors\nconfigure terminal\nrouter bgp 65000\nneighbor 192.0.2.1 remote-as 65001\nend\nwrite memory\n")
	p.EndInput()
	p.Exit(0)
	out, _ := run(t, how, 0, append(router, "--output", "backup", "--run", "enable", "--run", "show running-config")...)
	rig.Equal(t, "stdout", out, "")
	body := func(text string) string {
		return strings.TrimSuffix(text[strings.Index(text, "frr version"):], "end\n")
	}
	backup := p.File("backup")
	rig.Equal(t, "backup", body(backup), body(rig.ReadFile(t, dir, "conf")))
	run(t, how, 1, append(router, "--output", "backup", "--run", "show running-config")...) // It needs enable.
	rig.Equal(t, "after a rejection", p.File("backup"), backup)
}

func TestRunOnQEMUsRealMonitor(t *testing.T) {
	t.Parallel()
	port := rig.ReservePort(t)
	start(t, rig.Program{Path: rig.Need(t, "qemu-system-arm")}, "-M", "virt", "-S", "-display", "none", "-nodefaults",
		"-monitor", "telnet:127.0.0.1:"+port.Number+",server,nowait")
	port.AwaitListener()
	out, text := run(t, onPipes, 1, append(runs("info status", "print 6*7", "nonesuch"), "127.0.0.1", port.Number)...)
	rig.Equal(t, "stdout", out, "VM status: paused (prelaunch)\n0x2a\n")
	rig.Contains(t, text, "unknown command: 'nonesuch'")
}
