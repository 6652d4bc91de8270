// Package transfer hands a connection's data to a local program: any command,
// or lrzsz for ZMODEM.
package transfer

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"time"

	"gotelnet/client"
	"gotelnet/negotiation"
	"gotelnet/term/shell"
)

const (
	binaryWait = 2 * time.Second
	// settleTime is the quiet that shows that the far program has finished.
	settleTime  = 300 * time.Millisecond
	settleLimit = 3 * time.Second
	maxLeftover = 1 << 20
)

// Line is a connection as a transfer sees it.
type Line struct {
	Session *client.Session
	// Output gets what the program leaves unread, such as the next prompt.
	Output io.Writer
	// Progress gets the program's stderr.
	Progress io.Writer
}

// Pipe runs a shell command on the line until it ends or ctx does.
func (l Line) Pipe(ctx context.Context, command string) error {
	return l.run(ctx, shell.Detached(ctx, command), "the command", nil)
}

// run sends abort to the far end if ctx ends first.
func (l Line) run(ctx context.Context, cmd *exec.Cmd, name string, abort []byte) error {
	childIn, toChild, err := os.Pipe()
	if err != nil {
		return err
	}
	defer closeAll(childIn, toChild)
	s := l.Session
	s.Divert(toChild)
	s.Resume()
	defer enterBinary(ctx, s)()

	cmd.Stdin, cmd.Stderr, cmd.WaitDelay = childIn, l.Progress, time.Second
	err = l.wait(ctx, cmd, toChild)

	leftover := make(chan []byte)
	go func() {
		unread, _ := io.ReadAll(io.LimitReader(childIn, maxLeftover))
		leftover <- unread
	}()
	s.Pause()
	closeAll(toChild)
	if unread := <-leftover; ctx.Err() == nil {
		_, _ = l.Output.Write(unread) // the session meets any failure next
		s.Divert(nil)
	} else {
		s.Divert(io.Discard)
		_ = s.Type(abort) // it never waits; a server that is not reading is past help
	}
	s.Resume()
	settle(s)
	s.Divert(nil)
	if err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		return fmt.Errorf("%s failed: %w", name, err)
	}
	return nil
}

// wait runs cmd and sends its output. It copies by itself because Cmd.Wait
// would wait, even when cancelled, for a write to a server that is not reading.
func (l Line) wait(ctx context.Context, cmd *exec.Cmd, toChild *os.File) error {
	fromChild, childOut, err := os.Pipe()
	if err != nil {
		return err
	}
	defer closeAll(fromChild)
	cmd.Stdout = childOut
	err = cmd.Start()
	if closeAll(childOut); err != nil {
		return err
	}
	sent, finished := make(chan struct{}), make(chan struct{})
	defer close(finished)
	go func() {
		defer close(sent)
		_, _ = io.Copy(l.Session.Stream(), fromChild) // the session reports its own end
		closeAll(fromChild)
	}()
	go func() {
		select {
		case <-l.Session.Done():
			closeAll(toChild)
		case <-finished:
		}
	}()
	err = cmd.Wait()
	select {
	case <-sent:
	case <-ctx.Done():
	}
	return err
}

func settle(s *client.Session) {
	ctx, cancel := context.WithTimeout(context.Background(), settleLimit)
	defer cancel()
	_ = s.Linger(ctx, settleTime) // a server that talks on is the user's to read
}

// enterBinary asks for binary mode both ways, and returns how to undo that.
// If the server refuses, the session's CR NUL rule keeps the data whole.
func enterBinary(ctx context.Context, s *client.Session) (leave func()) {
	var changed []negotiation.Side
	want := func(on bool) {
		s.Negotiate(func(e *negotiation.Engine) {
			for _, side := range changed {
				e.Want(side, negotiation.Binary, on)
			}
		})
	}
	s.Negotiate(func(e *negotiation.Engine) {
		for _, side := range []negotiation.Side{negotiation.Remote, negotiation.Local} {
			if state := e.State(side, negotiation.Binary); state == negotiation.Off || state == negotiation.Refused {
				changed = append(changed, side)
			}
		}
	})
	want(true)
	for deadline, waiting := time.Now().Add(binaryWait), true; waiting && ctx.Err() == nil && time.Now().Before(deadline); {
		time.Sleep(5 * time.Millisecond)
		s.Negotiate(func(e *negotiation.Engine) {
			waiting = e.Active() && (e.State(negotiation.Remote, negotiation.Binary) == negotiation.Pending ||
				e.State(negotiation.Local, negotiation.Binary) == negotiation.Pending)
		})
	}
	return func() { want(false) }
}

func closeAll(pipes ...*os.File) {
	for _, f := range pipes {
		_ = f.Close() // closing a pipe loses nothing, even twice
	}
}
