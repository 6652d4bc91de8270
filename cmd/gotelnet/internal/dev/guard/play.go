//go:build linux

package main

import (
	"bytes"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
)

// scene is one run of the program in a new home, beside a loopback server.
// PORT stands for that server's port in the arguments and the files.
type scene struct {
	args, stdin string
	files       map[string]string
	// greeting is what the server sends. With one, stdin stays open, and the
	// server hangs up once it has heard lastOutput.
	greeting, lastOutput string
}

// result is all that came of a scene.
type result struct {
	status            int
	output, wire, log string
}

func (s scene) command(b build, port string) *exec.Cmd {
	cmd := exec.Command(b.binary, strings.Fields(strings.ReplaceAll(s.args, "PORT", port))...)
	cmd.Dir = newDir()
	cmd.Env = []string{"HOME=" + cmd.Dir, "PATH=" + os.Getenv("PATH"), "TERM=xterm", "SECRET=a b"}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	for name, content := range s.files {
		write(filepath.Join(cmd.Dir, name), strings.ReplaceAll(content, "PORT", port))
	}
	return cmd
}

func (s scene) play(b build) result {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	heard := make(chan string)
	go func() { heard <- s.serve(listener) }()
	cmd := s.command(b, strconv.Itoa(listener.Addr().(*net.TCPAddr).Port))
	if s.greeting == "" {
		cmd.Stdin = strings.NewReader(s.stdin)
	} else {
		must(cmd.StdinPipe())
	}
	out, _ := cmd.CombinedOutput() // the status is part of the result
	_ = listener.Close()
	logged, _ := os.ReadFile(filepath.Join(cmd.Dir, "log"))
	return result{cmd.ProcessState.ExitCode(), string(out), <-heard, string(logged)}
}

func (s scene) serve(listener net.Listener) string {
	conn, err := listener.Accept()
	if err != nil {
		return ""
	}
	defer func() { _ = conn.Close() }()
	_ = conn.SetDeadline(time.Now().Add(5 * time.Second))
	_, err = io.WriteString(conn, s.greeting)
	var wire []byte
	for buf := make([]byte, 4096); err == nil && (s.lastOutput == "" || !bytes.Contains(wire, []byte(s.lastOutput))); {
		var n int
		n, err = conn.Read(buf)
		wire = append(wire, buf[:n]...)
	}
	return string(wire)
}

// inParallel gathers the complaints that judge makes about items.
func inParallel[T any](items []T, judge func(T) string) []string {
	complaints := make([]string, len(items))
	var workers sync.WaitGroup
	var next atomic.Int64
	for range 8 {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < len(items); i = int(next.Add(1)) - 1 {
				complaints[i] = judge(items[i])
			}
		})
	}
	workers.Wait()
	return slices.DeleteFunc(complaints, func(text string) bool { return text == "" })
}
