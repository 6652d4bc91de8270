// Package transfer hands a connection's data to a local program: any command,
// or lrzsz for ZMODEM.
package transfer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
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
	maxLeftover = 2 << 20 // It is more than Line.Waiting can be.
)

// Line is a connection as a transfer sees it.
type Line struct {
	Session *client.Session
	// Output gets what the program leaves unread, such as the next prompt.
	Output io.Writer
	// Waiting is output that has been read already, and that the program gets first.
	Waiting []byte
	// SenderWaits is set if the output ends in the first frame of a ZMODEM sender.
	SenderWaits bool
	// HoldScreen keeps further output from the screen until the user has been told how the transfer ended.
	HoldScreen func()
	// Progress gets the program's stderr.
	Progress io.Writer
	// Meter has Pipe show there how much has been moved.
	Meter bool
}

// Pipe runs a shell command on the line until it ends or ctx does.
func (l Line) Pipe(ctx context.Context, command string) error {
	resume, err := l.run(ctx, func(bool) *exec.Cmd { return shell.Detached(ctx, command) }, "the command", nil)
	resume()
	return err
}

// run runs a program on the line. program is told whether the server has agreed to take binary data. zmodem is
// nil unless the program is lrzsz. What the server sends next is held back until resume is called.
func (l Line) run(ctx context.Context, program func(binary bool) *exec.Cmd, name string, zmodem *ending) (resume func(), err error) {
	childIn, toChild, err := os.Pipe()
	if err != nil {
		return func() {}, err
	}
	defer closeAll(childIn, toChild)
	s := l.Session
	l.Output = &decoder{l.Output, client.NewConverter(s.Encoding())}
	m := new(meter)
	var incoming, outgoing io.Writer = counter{toChild, &m.received}, counter{untilCancelled{ctx, s}, &m.sent}
	if zmodem != nil {
		zmodem.toProgram, zmodem.toServer, zmodem.output, zmodem.pause = incoming, outgoing, l.Output, s.Pause
		incoming, outgoing = fromServer{zmodem}, fromProgram{zmodem}
	}
	s.Divert(incoming)
	resumed := make(chan struct{})
	go func() {
		defer close(resumed)
		_, _ = incoming.Write(l.Waiting) // It fails only if the connection has ended.
		s.Resume()
	}()
	binary, leaveBinary := enterBinary(ctx, s)
	cmd := program(binary)

	leftover := make(chan []byte, 1)
	takeLeftover := sync.OnceFunc(func() {
		go func() {
			unread, _ := io.ReadAll(io.LimitReader(childIn, maxLeftover))
			leftover <- unread
		}()
	})
	cmd.Stdin, cmd.Stderr, cmd.WaitDelay = childIn, l.Progress, time.Second
	stopMeter := m.show(l.Progress, l.Meter && zmodem == nil)
	err = l.wait(ctx, cmd, toChild, outgoing, takeLeftover)
	stopMeter()
	takeLeftover()
	<-resumed
	s.Pause()
	closeAll(toChild)
	unread, cancelled := <-leftover, ctx.Err() != nil

	resume = func() {
		defer leaveBinary()
		if zmodem != nil {
			l.endZmodem(unread, err != nil || cancelled, zmodem)
		} else {
			l.endPipe(unread, cancelled)
		}
	}
	if err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		return resume, fmt.Errorf("%s failed: %w", name, err)
	}
	return resume, nil
}

// decoder converts the server's text as the session would have, had it not been diverted.
type decoder struct {
	to        io.Writer
	converter client.Converter
}

func (d *decoder) Write(p []byte) (int, error) {
	_, err := d.to.Write(d.converter.Decode(p))
	return len(p), err
}

// untilCancelled sends to the server, but nothing once ctx has ended, not even data that has waited for room.
type untilCancelled struct {
	ctx     context.Context
	session *client.Session
}

func (w untilCancelled) Write(p []byte) (int, error) {
	if err := cmp.Or(w.session.AwaitRoom(w.ctx), w.ctx.Err()); err != nil {
		return 0, err
	}
	return w.session.Stream().Write(p)
}

// endPipe gives the connection to the screen again, beginning with what the program has left unread.
func (l Line) endPipe(unread []byte, cancelled bool) {
	s := l.Session
	if cancelled {
		s.Divert(io.Discard)
	} else {
		_, _ = l.Output.Write(unread) // The session meets any failure next.
		s.Divert(nil)
	}
	s.Resume()
	settle(s)
	s.Divert(nil)
}

// endZmodem gives the connection to the screen again, once the far program's last frame has passed.
func (l Line) endZmodem(unread []byte, failed bool, zmodem *ending) {
	s := l.Session
	switch phase, isAborted := zmodem.state(); {
	case phase == awaitingSender, phase >= skippingTail: // What it has left unread is only frames, so nothing is shown.
	case failed || isAborted:
		l.HoldScreen()
		l.abort(zmodem)
	default:
		_, _ = l.Output.Write(unread) // The session meets any failure next.
		s.Divert(nil)
	}
	s.Resume()
	settle(s)
	zmodem.finish(func() { s.Divert(nil) })
}

// wait runs cmd and sends its output. It copies by itself because Cmd.Wait
// would wait, even when cancelled, for a write to a server that is not reading.
func (l Line) wait(ctx context.Context, cmd *exec.Cmd, toChild *os.File, toServer io.Writer, exited func()) error {
	fromChild, childOut, err := os.Pipe()
	if err != nil {
		return err
	}
	defer closeAll(fromChild)
	cmd.Stdout = childOut
	err = shell.Start(cmd)
	if closeAll(childOut); err != nil {
		return err
	}
	sent, finished := make(chan struct{}), make(chan struct{})
	defer close(finished)
	go func() {
		defer close(sent)
		_, _ = io.Copy(toServer, fromChild) // the session reports its own end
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
	exited()
	select {
	case <-sent:
	case <-ctx.Done():
		closeAll(fromChild) // A child of the program may have its other end.
		select {
		case <-sent:
		case <-time.After(cmd.WaitDelay):
		}
	}
	return err
}

// settle waits until the server has our input and has fallen quiet, and reports whether that came in time.
func settle(s *client.Session) bool {
	ctx, cancel := context.WithTimeout(context.Background(), settleLimit)
	defer cancel()
	return s.Flush(ctx) == nil && s.Linger(ctx, settleTime) == nil
}

// enterBinary asks for binary mode both ways, and returns a function that undoes that. If the
// server does not agree, the session sends CR as CR NUL, which keeps the data intact.
func enterBinary(ctx context.Context, s *client.Session) (agreed bool, leave func()) {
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
	ctx, cancel := context.WithTimeout(ctx, binaryWait)
	defer cancel()
	_ = s.Await(ctx, func(e *negotiation.Engine) bool { // no answer is no agreement
		agreed = !e.Active() || e.State(negotiation.Local, negotiation.Binary) == negotiation.Agreed
		pending := func(side negotiation.Side) bool {
			return e.State(side, negotiation.Binary) == negotiation.Pending && !e.Overdue(side, negotiation.Binary)
		}
		return !e.Active() || !pending(negotiation.Local) && !pending(negotiation.Remote)
	})
	return agreed, func() { want(false) }
}

func closeAll(pipes ...*os.File) {
	for _, f := range pipes {
		_ = f.Close() // closing a pipe loses nothing, even twice
	}
}
