package app

import (
	"cmp"
	"context"
	"errors"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/features/device"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
)

var errNotTakingInput = errors.New("the connection has stopped taking input")

// linger goes on showing output after the input has ended.
func (a *app) linger(c *session.Connection) (mode, error) {
	a.resume()
	w := a.newReplyWait(c)
	var undelivered error
	stop, err := a.keyboard.Watch(a.ctx, keyboard.AllowEscape, func(ctx context.Context) error {
		undelivered = c.Flush(ctx)
		if undelivered == nil {
			a.stages.paste.awaitLastLine(ctx)
		} else {
			w.quiet, w.state = max(w.quiet, causeWait), nil // The reader needs time to find out why.
		}
		lingering := ctx
		if w.total > 0 {
			var cancel context.CancelFunc
			lingering, cancel = a.stages.pauses.WithTimeout(ctx, w.total)
			defer cancel()
		}
		if err := w.await(lingering); err != nil || w.hasClosedWrite {
			return err
		}
		return a.finish(ctx, c)
	})
	switch {
	case c.Ended() && !w.explains(c.Ending().Cause):
		return a.ended(c, true)
	case stop != keyboard.NoStop:
		return a.stopped(stop)
	case a.ctx.Err() != nil:
		return modeFinished, a.ctx.Err()
	case undelivered != nil:
		return modeFinished, errNotTakingInput
	}
	defer a.logOut()()
	_ = c.Close()
	// A slow reader of stdout still gets what has arrived.
	stop, _ = a.keyboard.Watch(a.ctx, keyboard.AllowEscape,
		func(ctx context.Context) error { return c.AwaitEnd(ctx, settings.Forever) })
	if stop != keyboard.NoStop {
		return modeFinished, errInterrupted
	}
	a.endSession()
	if err == nil {
		a.print.BannerOnStderr("Connection closed.")
	}
	return modeFinished, err
}

// replyWait is the wait for the server's last output, once it has all the input.
type replyWait struct {
	connection interface {
		AwaitEnd(ctx context.Context, quiet time.Duration) error
		Ended() bool
		Done() <-chan struct{}
		CloseWrite() error
	}
	// state says how far the server has got with a pipe's text. If it is nil, quiet alone ends the wait.
	state func() (_ text.PipeState, lastSeen string)
	// news is ready once more output has come.
	news <-chan struct{}

	quiet time.Duration // --linger
	limit time.Duration // how long the server may be silent while something is due; 0 is none
	total time.Duration // how long the whole wait may take; 0 is none

	hasClosedWrite bool
	wasOver        bool // The server had answered, and has added nothing after that close.
}

func (a *app) newReplyWait(c *session.Connection) *replyWait {
	w := &replyWait{connection: c, quiet: settings.Linger.In(a.settings), limit: settings.ExpectTimeout.In(a.settings)}
	if settings.Linger.Given(a.settings) {
		return w
	}
	if !settings.Timeout.Given(a.settings) {
		const waits = 3 // for the answer, for the prompt and for the close
		w.total = max(lingerLimit, waits*min(w.limit, settings.Forever/waits))
	}
	if a.driver() == pipe && a.stages.piped.HasSentText() {
		w.news = a.stages.piped.News()
		w.state = func() (text.PipeState, string) { return a.pipeState(c) }
	}
	return w
}

// pipeState says how far the server has got with a pipe's text.
func (a *app) pipeState(c *session.Connection) (_ text.PipeState, lastSeen string) {
	return a.stages.piped.State(&device.Options{
		Layout:       a.sessions.Layout,
		ServerEchoes: func() bool { return c.Mode().Hidden },
		Prompt:       settings.Prompt.In(a.settings),
	}, asksAboutTerminal(c))
}

func asksAboutTerminal(c *session.Connection) (asks bool) {
	c.Negotiate(func(e *negotiation.Engine) {
		asks = e.Asked(negotiation.TerminalType) || e.Asked(negotiation.WindowSize)
	})
	return asks
}

// await returns nil once the reply is known to be whole, or the connection has ended.
func (w *replyWait) await(ctx context.Context) error {
	err := w.awaitReply(ctx)
	if err != nil && errors.Is(context.Cause(ctx), context.DeadlineExceeded) {
		return report.Errorf(report.TimedOut, "timed out: the server had not finished %v after the end of input", w.total).
			WithHint("--timeout sets another limit, and --linger forever stays until the server closes.")
	}
	return err
}

func (w *replyWait) awaitReply(ctx context.Context) error {
	c := w.connection
	for {
		if err := c.AwaitEnd(ctx, w.quiet); err != nil || w.state == nil || c.Ended() {
			return err
		}
		w.hasNews() // The state takes in all output so far.
		state, lastSeen := w.state()
		switch state {
		case text.PromptBack:
			return nil
		case text.Answered:
			return w.awaitClose(ctx, state)
		}
		var timeIsUp <-chan time.Time
		if w.limit > 0 {
			timeIsUp = time.After(w.limit - w.quiet)
		}
		select {
		case <-w.news:
		case <-c.Done():
		case <-ctx.Done():
		case <-timeIsUp:
			if state == text.Unanswered {
				return w.awaitClose(ctx, state)
			}
			return report.Errorf(report.TimedOut,
				"timed out: no output for %v, and not every line has had its prompt; %s", w.limit, lastSeen).
				WithHint("For a slow command, raise --expect-timeout. For an unusual prompt, see --prompt.\n" +
					"With --linger 1, a second of quiet ends the wait.")
		}
	}
}

// hasNews reports whether output has come since it was last called.
func (w *replyWait) hasNews() bool {
	select {
	case <-w.news:
		return true
	default:
		return false
	}
}

// awaitClose tells the server that no more will come. One that is busy finishes its reply before it closes.
func (w *replyWait) awaitClose(ctx context.Context, state text.PipeState) error {
	c := w.connection
	if errors.Is(c.CloseWrite(), errors.ErrUnsupported) { // The reader meets any other failure.
		return nil
	}
	w.hasClosedWrite = true
	if err := c.AwaitEnd(ctx, cmp.Or(w.limit, settings.Forever)); err != nil || c.Ended() {
		w.wasOver = state == text.Answered && !w.hasNews()
		return err
	}
	return report.Errorf(report.TimedOut,
		"timed out: the server has neither sent nor closed for %v, so its reply may not be whole", w.limit).
		WithHint("For a slow server, raise --expect-timeout. For one that never closes, give --linger 1.")
}

// explains reports whether the connection has ended only because we had closed our side. Some servers
// close by a reset, which cuts nothing off if their reply was over.
func (w *replyWait) explains(cause client.Cause) bool {
	return w.hasClosedWrite && (cause == client.ServerClosed || w.wasOver && cause == client.ServerReset)
}
