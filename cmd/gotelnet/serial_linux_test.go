package main

import (
	"strings"
	"testing"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestRealSer2net(t *testing.T) {
	t.Parallel()
	master, slave, err := pty.Open()
	rig.Check(t, err)
	t.Cleanup(func() { _, _ = master.Close(), slave.Close() })
	port := rig.ReservePort(t)
	start(t, rig.Program{Path: rig.Need(t, "ser2net")}, "-d", "-u",
		"-Y", "connection: &c1#  accepter: telnet(rfc2217),tcp,127.0.0.1,"+port.Number,
		"-Y", "  connector: serialdev,"+slave.Name()+",9600n81,local")
	port.AwaitListener()
	awaitSpeed := func(want uint32) {
		rig.Eventually(t, func() string { return "the port's speed" }, func() bool {
			modes, err := unix.IoctlGetTermios(int(master.Fd()), unix.TCGETS)
			return err == nil && modes.Cflag&unix.CBAUD == want
		})
	}
	p := start(t, onPty, "--serial", "115200,8n1", "127.0.0.1", port.Number)
	awaitSpeed(unix.B115200)
	p.Command("serial speed 19200")
	awaitSpeed(unix.B19200)
	rig.Eventually(t, p.Out.All, func() bool {
		p.Command("status")
		return strings.Contains(p.Out.Await("Escape character"), "confirmed speed 19200, data bits 8")
	})
	p.Type("hello")
	rig.Collect(t, "serial port", master).Await("hello")
}
