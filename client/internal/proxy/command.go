package proxy

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strconv"
	"strings"
	"time"

	"gotelnet/client/internal/sockopt"
	"gotelnet/term/shell"
)

// commandGrace is how long a proxy command gets to finish by itself.
const commandGrace = 300 * time.Millisecond

// ErrCommand is in the error for a command that has ended with a failure.
var ErrCommand = errors.New("proxy command failed")

// CommandConn is a connection over a child's stdin and stdout.
type CommandConn struct {
	stdin, stdout *os.File
	kill          context.CancelFunc
	exited        chan struct{}
	exit          error // set before exited is closed
}

// Command starts a shell command and returns its stdin and stdout as a connection. In command,
// %h stands for the host, %p for the port and %% for a percent sign.
func Command(command, host string, port uint16, stderr io.Writer) (net.Conn, error) {
	if err := CheckHostName(host); err != nil {
		return nil, err
	}
	childIn, stdin, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer closeFiles(childIn)
	stdout, childOut, err := os.Pipe()
	if err != nil {
		closeFiles(stdin)
		return nil, err
	}
	defer closeFiles(childOut)

	ctx, kill := context.WithCancel(context.Background())
	cmd := shell.Detached(ctx,
		strings.NewReplacer("%%", "%", "%h", host, "%p", strconv.Itoa(int(port))).Replace(command))
	cmd.Stdin, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = childIn, childOut, stderr, commandGrace
	if err := shell.Start(cmd); err != nil {
		kill()
		closeFiles(stdin, stdout)
		return nil, PermanentError{fmt.Errorf("proxy command: %w", err)}
	}
	c := &CommandConn{stdin: stdin, stdout: stdout, kill: kill, exited: make(chan struct{})}
	go func() {
		defer close(c.exited)
		_ = cmd.Wait()
		if !cmd.ProcessState.Success() {
			c.exit = fmt.Errorf("%w: %v", ErrCommand, cmd.ProcessState)
		}
	}()
	return c, nil
}

// Read turns the end of a command that failed into an error.
func (c *CommandConn) Read(p []byte) (int, error) {
	n, err := c.stdout.Read(p)
	if errors.Is(err, io.EOF) && c.awaitExit() && c.exit != nil {
		err = c.exit
	}
	return n, err
}

func (c *CommandConn) Write(p []byte) (int, error) { return c.stdin.Write(p) }

// CloseWrite ends the command's input.
func (c *CommandConn) CloseWrite() error { return c.stdin.Close() }

// Unread returns how many bytes the command has yet to read, where the system tells.
func (c *CommandConn) Unread() int64 { return sockopt.UnreadInPipe(c.stdin) }

// Close lets the command pass on the last input before it is stopped.
func (c *CommandConn) Close() error {
	// On Windows, this may wait for a write that is just starting. Stopping the command ends that write.
	go closeFiles(c.stdin)
	exited := c.awaitExit()
	c.kill()
	if !exited {
		c.awaitExit()
	}
	return c.stdout.Close()
}

func (c *CommandConn) awaitExit() bool {
	select {
	case <-c.exited:
		return true
	case <-time.After(commandGrace):
		return false
	}
}

// LocalAddr returns a stand-in, because a pipe has no address.
func (c *CommandConn) LocalAddr() net.Addr { return &net.UnixAddr{Net: "pipe", Name: "proxy command"} }

// RemoteAddr is the same as LocalAddr.
func (c *CommandConn) RemoteAddr() net.Addr { return c.LocalAddr() }

// SetDeadline sets both deadlines.
func (c *CommandConn) SetDeadline(t time.Time) error {
	return errors.Join(c.SetReadDeadline(t), c.SetWriteDeadline(t))
}

// SetReadDeadline is as for a net.Conn.
func (c *CommandConn) SetReadDeadline(t time.Time) error { return c.stdout.SetReadDeadline(t) }

// SetWriteDeadline is as for a net.Conn.
func (c *CommandConn) SetWriteDeadline(t time.Time) error { return c.stdin.SetWriteDeadline(t) }

func closeFiles(pipes ...*os.File) {
	for _, f := range pipes {
		_ = f.Close() // closing a pipe loses nothing
	}
}
