package app

import (
	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/session"
)

// resetAfterLastText reports whether a script has said all it had to say, and the
// server then closed with a line end unread, which TCP reports as a reset.
func (a *app) resetAfterLastText(c *session.Connection) bool {
	return a.scripted && a.lastStepSentText && len(a.jobs) == 0 && c.Ended() && client.IsReset(c.Wait())
}

// reportUnsent is the one place that accounts for input which a closed
// connection never delivered. With rest, that includes what waits on stdin.
func (a *app) reportUnsent(c *session.Connection, excused, rest bool) {
	const strayKeys = 8 // such as a second Enter after "exit"
	n, unconfirmed := c.Unsent()
	if !excused {
		n += unconfirmed
	}
	if a.terminal.Interactive() && !a.scripted && n <= strayKeys && c.Queued() == 0 {
		return
	}
	atLeast := ""
	if rest && !a.scripted {
		unread, more := a.keyboard.Unread()
		n += unread
		if more {
			atLeast = "at least "
		}
	}
	if n > 0 {
		a.print.Fail("%s%d bytes of input were not sent, or had not reached the server", atLeast, n)
	}
}
