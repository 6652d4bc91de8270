//go:build linux

package main

import (
	"fmt"
	"io"
	"os/exec"
	"time"

	"github.com/creack/pty"
)

const (
	copySize = 256 << 10
	// lineRate is in bytes a second. Each byte takes a start bit and a stop bit.
	lineRate = 115200 / 10
)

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
	return 100 * copySize / time.Since(start).Seconds() / lineRate, nil
}

func over(limit float64) func(scores) (string, bool) {
	return func(s scores) (string, bool) { return fmt.Sprintf("%.0f", s["gotelnet"]), s["gotelnet"] >= limit }
}
