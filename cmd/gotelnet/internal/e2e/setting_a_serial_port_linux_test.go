package e2e

import (
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
)

func TestRealSer2net(t *testing.T) {
	t.Parallel()
	for _, flag := range []string{"--serial=115200,8n1", "--no-compress"} {
		parallel(t, flag, func(t *testing.T) { controlSer2net(t, flag) })
	}
}

func controlSer2net(t *testing.T, flag string) {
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
	commands := "sleep 200ms\nserial speed 4800\nserial framing 8n1\nserial flow none\nserial break\nserial break on\nserial break off\nserial dtr on\nserial rts on\nserial\n"
	out, _ := run(t, withFiles(t, "s", commands), 0, flag, "--script", "s", "127.0.0.1", port.Number)
	rig.Contains(t, out, "confirmed speed 4800, data bits 8")
	p := start(t, onPty, flag, "--reconnect", "127.0.0.1", port.Number)
	awaitBanner(p)
	p.Command("serial 115200,8n1")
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
