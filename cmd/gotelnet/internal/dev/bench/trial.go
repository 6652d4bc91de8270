//go:build linux

package main

import (
	"errors"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
)

const (
	trialLimit = 5 * time.Minute
	// settleTime lets the client finish negotiating before the clock starts.
	settleTime = 50 * time.Millisecond
)

// trial is one client, connected and ready.
type trial struct {
	cmd           *exec.Cmd
	server        net.Conn
	stdin, stdout *os.File
	connecting    time.Duration
	shared        string // a free port
}

func (m measurement) once(c contender, home string) (float64, error) {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		return 0, err
	}
	defer closeAll(listener)
	spare, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return 0, err
	}
	closeAll(spare)
	port := func(l net.Listener) string { return strconv.Itoa(l.Addr().(*net.TCPAddr).Port) }
	args := strings.NewReplacer("PORT", port(listener), "SHARED", port(spare)).Replace(c.args)
	defer func() { _ = os.Remove(filepath.Join(home, "out")) }()
	if m.onPty {
		args = strings.Replace(args, "STDIO", "STDIO,rawer", 1)
	}
	t := &trial{cmd: exec.Command(c.path, strings.Fields(args)...), shared: port(spare)}
	t.cmd.Dir = home
	t.cmd.Env = []string{"HOME=" + home, "TERM=xterm"}
	childEnds, err := t.plumb(m.onPty)
	if err != nil {
		return 0, err
	}
	defer closeAll(t.stdin, t.stdout)

	start := time.Now()
	err = t.cmd.Start()
	if closeAll(childEnds...); err != nil {
		return 0, err
	}
	defer func() { _, _ = t.cmd.Process.Kill(), t.cmd.Wait() }()
	defer time.AfterFunc(trialLimit, func() { _ = t.cmd.Process.Kill() }).Stop()
	_ = listener.SetDeadline(start.Add(trialLimit))
	if t.server, err = listener.Accept(); err != nil {
		return 0, err
	}
	t.connecting = time.Since(start)
	defer closeAll(t.server)
	if m.greeting != "" {
		if err := t.negotiate(c, m.greeting); err != nil {
			return 0, err
		}
	}
	return m.run(t)
}

func (t *trial) plumb(onPty bool) (childEnds []io.Closer, err error) {
	if onPty {
		master, slave, err := pty.Open()
		if err != nil {
			return nil, err
		}
		t.stdin, t.stdout = master, master
		t.cmd.Stdin, t.cmd.Stdout, t.cmd.Stderr = slave, slave, slave
		t.cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
		return []io.Closer{slave}, pty.Setsize(master, &pty.Winsize{Rows: 24, Cols: 80})
	}
	// Blocking pipes, as a shell makes them.
	var in, out [2]int
	if err := errors.Join(unix.Pipe2(in[:], unix.O_CLOEXEC), unix.Pipe2(out[:], unix.O_CLOEXEC)); err != nil {
		return nil, err
	}
	file := func(fd int) *os.File { return os.NewFile(uintptr(fd), "pipe") }
	childIn, childOut := file(in[0]), file(out[1])
	t.stdin, t.stdout, t.cmd.Stdin, t.cmd.Stdout = file(in[1]), file(out[0]), childIn, childOut
	return []io.Closer{childIn, childOut}, nil
}

// negotiate greets the client, then drains its replies and its banner.
func (t *trial) negotiate(c contender, greeting string) error {
	if !c.speaksTelnet() {
		greeting = ""
	}
	if _, err := io.WriteString(t.server, greeting); err != nil {
		return err
	}
	_ = t.server.SetReadDeadline(time.Now().Add(settleTime))
	_, _ = io.Copy(io.Discard, t.server) // until the deadline
	_ = t.server.SetReadDeadline(time.Time{})
	if _, err := io.WriteString(t.server, endMark); err != nil {
		return err
	}
	return readToMark(t.stdout)
}

func closeAll(all ...io.Closer) {
	for _, c := range all {
		_ = c.Close()
	}
}
