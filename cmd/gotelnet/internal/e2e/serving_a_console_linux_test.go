package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// packaged returns a file of the .deb, with its paths moved into home.
func packaged(t *testing.T, name, home string) string {
	return strings.NewReplacer("/usr/bin/gotelnet", gotelnet, "/etc/gotelnet", home, "/var/log/gotelnet",
		home).Replace(rig.ReadFile(t, "../../../../.ci/deb", name))
}

func TestSystemdAcceptsTheUnit(t *testing.T) {
	t.Parallel()
	home := rig.Home(t)
	unit := filepath.Join(home, "gotelnet-console@core1.service")
	rig.Check(t, os.WriteFile(unit, []byte(packaged(t, "gotelnet-console@.service", home)), 0o644))
	out, text := run(t, rig.Program{Path: rig.Need(t, "systemd-analyze")}, 0, "verify", "--man=no", unit)
	rig.Lacks(t, out+text, "gotelnet-console")
}

func TestTheUnitsCommandLineServesAConsoleThroughRotation(t *testing.T) {
	t.Parallel()
	home, device := rig.Home(t), rig.Listen(t)
	bookmark := fmt.Sprintf("core-1\n set host 127.0.0.1:%s\n set share 0\n set share-code %s\n",
		device.Port, shareCode)
	rig.Check(t, os.WriteFile(filepath.Join(home, "consoles"), []byte(packaged(t, "consoles", home)+bookmark), 0o600))
	rotation := regexp.MustCompile(`\tsu .*\n`).ReplaceAllString(packaged(t, "logrotate", home), "") // The user exists only once it is installed.
	rig.Check(t, os.WriteFile(filepath.Join(home, "rotation"), []byte(rotation), 0o600))
	unit := packaged(t, "gotelnet-console@.service", home)
	line := strings.Fields(strings.NewReplacer("%i", "core-1", "\\\n",
		"").Replace(regexp.MustCompile(`ExecStart=((?:.*\\\n)*.*)`).FindStringSubmatch(unit)[1]))

	o := owner{Process: start(t, rig.Program{Path: line[0], Home: home}, line[1:]...)}
	o.EndInput()
	o.awaitSharing()
	o.server = device.Peer()
	o.server.Ask("before\r\n")
	guest := o.join(t, "")
	guest.Send(ctrlT + "x")
	o.server.Next("x")
	run(t, rig.Program{Path: rig.Need(t, "logrotate"), Home: home}, 0, "-f", "-s", "state", "rotation")
	o.server.Ask("after\r\n")
	rig.Contains(t, o.File("core-1.log.1"), "] before\r\n", "has taken the keys")
	rig.Contains(t, o.File("core-1.log"), "] after\r\n")
	rig.Check(t, os.Remove(filepath.Join(home, "core-1.log")))
	o.server.Ask("anew\r\n")
	rig.Contains(t, o.File("core-1.log"), "] anew\r\n")
	rig.Check(t, o.Process.Process.Signal(syscall.SIGTERM))
	rig.Contains(t, unit, fmt.Sprint("SuccessExitStatus=", o.Status()))
}
