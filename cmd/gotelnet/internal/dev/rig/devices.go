package rig

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Shells says how to start each real shell as an interactive one, whose prompt is $PS1 or "sh> ".
var Shells = map[string]struct{ Program, Args string }{
	"bash": {"bash", "--norc -i"},
	"zsh":  {"zsh", "-f -i"},
	"fish": {"fish", `-i -C 'function fish_prompt; printf "sh> "; end; function fish_greeting; end'`},
	"ash":  {"busybox", "ash -i"},
	"dash": {"dash", "-i"},
	"mksh": {"mksh", "-i"},
	"yash": {"yash", "--norcfile -i"},
}

// UseShell makes the daemon start a shell with no login. setup is run by sh first.
func (d *Telnetd) UseShell(name, setup string) {
	const script = `#!/bin/sh
export PATH=/usr/bin:/bin PS1='sh> ' LANG=C.UTF-8 EDITOR=emacs HOME="${0%%/*}"
cd
mkdir -p .local/share/fish/generated_completions
%s
exec %s %s
`
	login := fmt.Sprintf(script, setup, Need(d.t, Shells[name].Program), Shells[name].Args)
	Check(d.t, os.WriteFile(filepath.Join(d.Dir, "login"), []byte(login), 0o700))
}

// StartFRR starts a real BGP daemon, whose passwords are sesame and magic. It returns its port and its folder.
func StartFRR(t testing.TB) (port, dir string) {
	bgpd, reserved := Need(t, "bgpd"), ReservePort(t)
	libraries, _ := filepath.Glob(filepath.Join(filepath.Dir(bgpd), "..", "*-linux-gnu*", "frr"))
	dir = Home(t, "conf", "hostname r1\npassword sesame\nenable password magic\n")
	Program{
		Path: bgpd, Home: dir, Env: []string{"LD_LIBRARY_PATH=" + strings.Join(libraries, ":")},
		Args: []string{
			"-S", "-Z", "-p", "0", "-A", "127.0.0.1", "-P", reserved.Number,
			"-f", dir + "/conf", "-i", dir + "/pid", "--vty_socket", dir,
		},
	}.Start(t)
	reserved.AwaitListener()
	return reserved.Number, dir
}

// StartUBoot returns the port of a real serial console. The board starts when the first client connects.
func StartUBoot(t testing.TB) (port string) { return startUBoot(t, "telnet") }

// StartBareUBoot is StartUBoot for a port with no Telnet.
func StartBareUBoot(t testing.TB) (port string) { return startUBoot(t, "tcp") }

func startUBoot(t testing.TB, protocol string) (port string) {
	const firmware = "/usr/lib/u-boot/qemu_arm/u-boot.bin"
	if _, err := os.Stat(firmware); err != nil {
		Unavailable(t, "u-boot-qemu is not installed; .ci/peers fetches it")
	}
	reserved := ReservePort(t)
	Program{Path: Need(t, "qemu-system-arm"), Args: []string{
		"-M", "virt", "-nic", "none", "-display", "none",
		"-bios", firmware, "-serial", protocol + ":127.0.0.1:" + reserved.Number + ",server",
	}}.Start(t)
	reserved.AwaitListener()
	return reserved.Number
}
