//go:build linux

package main

import (
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"

	"github.com/creack/pty"
)

const (
	serialSize   = 200_000
	loopbackSize = 10 << 20
	// lineRate is in bytes a second. Each byte takes a start bit and a stop bit.
	lineRate = 115200 / 10
)

// copies returns the rows for --put and --get. The file that they copy is called "script".
func copies() (all []measurement, err error) {
	bash, err := os.ReadFile("/bin/bash")
	if err != nil {
		return nil, err
	}
	random := make([]byte, loopbackSize)
	_, _ = rand.NewChaCha8([32]byte{}).Read(random) // It cannot fail.
	// Release a110e55 cannot fetch a piece that ends in @.
	noise := strings.ReplaceAll(string(random), "@", "A")
	serial := func(verb, what, content, target string, judge func(scores) (string, bool)) measurement {
		return measurement{
			name: fmt.Sprintf("`--%s` of %s at 115,200 baud (times the line)", verb, what), flags: "--" + verb + " script=copy",
			script: content[:serialSize], against: "nothing", decimals: 3, run: serialCopy, target: target, judge: judge,
		}
	}
	loopback := func(verb string, limit float64) measurement {
		return measurement{
			name: fmt.Sprintf("`--%s` of 10 MiB through telnetd (s)", verb), flags: "--" + verb + " script=copy",
			script: noise, against: "cat", decimals: 1, run: loopbackCopy,
			target: fmt.Sprintf("at most %g x", limit), judge: atMost(limit, of("cat")),
		}
	}
	return []measurement{
		serial("put", "bash", string(bash), "at least 1.5", over(1.5)),
		serial("get", "a kernel log", kernelLog(serialSize), "at least 3", over(3)),
		serial("put", "random bytes", noise, "1.0 x the last release", atLeast(1, of(lastRelease))),
		serial("get", "random bytes", noise, "1.0 x the last release", atLeast(1, of(lastRelease))),
		loopback("put", 8),
		loopback("get", 2),
	}, nil
}

// loopbackCopy hands the client to BusyBox's telnetd, and times all until the client has gone.
func loopbackCopy(t *trial) (float64, error) {
	busybox, err := rig.FindPeer("busybox")
	if err != nil {
		return 0, err
	}
	socket, err := t.server.(*net.TCPConn).File()
	if err != nil {
		return 0, err
	}
	defer closeAll(socket)
	daemon := exec.Command(busybox, "telnetd", "-i", "-f", "/dev/null", "-l", "/bin/dash")
	daemon.Dir, daemon.Stdin, daemon.Stdout = t.cmd.Dir, socket, socket
	daemon.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	start := time.Now()
	if err := daemon.Start(); err != nil {
		return 0, err
	}
	defer func() { _, _ = daemon.Process.Kill(), daemon.Wait() }()
	go func() { _, _ = io.Copy(io.Discard, t.stdout) }()
	if err := t.cmd.Wait(); err != nil {
		return 0, fmt.Errorf("the copy has failed: %w", err)
	}
	return time.Since(start).Seconds(), nil
}

// throttle copies at the rate of a serial line.
func throttle(to io.Writer, from io.Reader) {
	for buffer, due := make([]byte, 256), time.Now(); ; {
		n, err := from.Read(buffer)
		if err != nil {
			return
		}
		if idleSince := time.Now().Add(-time.Millisecond); due.Before(idleSince) { // A sleep may end that late.
			due = idleSince
		}
		due = due.Add(time.Duration(n) * time.Second / lineRate)
		time.Sleep(time.Until(due))
		_, _ = to.Write(buffer[:n]) // The other direction meets any failure.
	}
}

// serialCopy puts a shell behind such a line, and times all until the client has gone.
func serialCopy(t *trial) (float64, error) {
	shell := exec.Command("dash", "-i")
	shell.Dir = t.cmd.Dir
	console, err := pty.Start(shell)
	if err != nil {
		return 0, err
	}
	defer func() { _, _, _ = console.Close(), shell.Process.Kill(), shell.Wait() }()
	start := time.Now()
	go throttle(t.server, console)
	throttle(console, t.server)
	closeAll(t.server)
	if err := t.cmd.Wait(); err != nil {
		return 0, fmt.Errorf("the copy has failed: %w", err)
	}
	return serialSize / time.Since(start).Seconds() / lineRate, nil
}

func over(limit float64) func(scores) (string, bool) {
	return func(s scores) (string, bool) { return fmt.Sprintf("%.2f", s["gotelnet"]), s["gotelnet"] >= limit }
}
