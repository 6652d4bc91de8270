package app

import (
	"context"
	"gotelnet/cmd/gotelnet/internal/session"
	"time"
)

// reportUnsent is the one place that accounts for input which a closed connection never delivered.
// With rest, that includes what waits on stdin. Line ends alone are no loss.
func (a *app) reportUnsent(c *session.Connection, rest bool) {
	const strayKeys = 8 // A person may go on typing as the server closes.
	n := c.Lost()
	if a.terminal.Interactive() && !a.scripted && n <= strayKeys && c.Queued() == 0 {
		return
	}
	atLeast := ""
	if rest && !a.scripted {
		unread, more := a.keyboard.Unread()
		if !a.terminal.Interactive() {
			c.EndInput(unread.Bytes)
		}
		if n += unread.Lost(); more {
			atLeast = "at least "
		}
	}
	if n > 0 {
		a.print.Fail("%s%d bytes of input were not sent, or had not reached the server", atLeast, n)
	}
}

// awaitGreeting holds piped input back for a moment. A server that greets and closes has then
// done so, and the exit status does not depend on which end was quicker.
func (a *app) awaitGreeting(c *session.Connection) {
	const quiet, limit = 30 * time.Millisecond, 100 * time.Millisecond
	ctx, cancel := context.WithDeadline(a.ctx, a.wanted.connectedAt.Add(limit))
	defer cancel()
	_ = c.AwaitEnd(ctx, quiet) // The input goes at the limit too.
}
