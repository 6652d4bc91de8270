package app

import (
	"errors"
	"fmt"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/session"
)

// occasion says what the program was about to do when a connection ended.
type occasion uint8

const (
	leaving      occasion = iota // The run ends with the connection.
	reconnecting                 // Input that waits on stdin is for the next connection.
	closing                      // The user has asked to close it.
)

// ending holds the facts about a connection that is over.
type ending struct {
	client.Ending
	occasion occasion
	typed    bool           // The input came from a person at the keyboard.
	piped    bool           // The input came from a pipe or a file.
	stdin    keyboard.Tally // what was left in that pipe
}

// verdict is what an ending means for the user.
type verdict struct {
	foreignClose bool // Classic telnet's "Connection closed by foreign host." is due.
	// failures make the exit status 1, but do not end the run.
	failures []error
	// err ends the run.
	err error
}

// judge is the one place that decides whether a connection ended well.
func (e ending) judge() (v verdict) {
	if e.occasion == closing && !e.typed && errors.Is(e.Err, client.ErrProxyCommand) {
		v.failures = append(v.failures, e.Err)
	}
	if lost := e.lostInput(); lost != nil {
		v.failures = append(v.failures, lost)
	}
	if e.occasion != leaving {
		return v
	}
	// A server that greets and closes leaves our first bytes unread, and so resets the connection.
	e.HadInput = e.HadInput || e.piped && (e.stdin.Bytes > 0 || e.SentBytes)
	v.foreignClose = e.Cause == client.ServerClosed || e.Cause == client.ServerReset
	if e.Cause != client.ServerClosed && !e.ClosedByReset() {
		v.err = report.Errorf(report.Failed, "connection lost: %s", report.Cause(e.Err))
	}
	return v
}

// lostInput returns the failure for input that never arrived, or nil. Line ends alone are no loss.
func (e ending) lostInput() error {
	lost := e.Lost() + e.stdin.Lost()
	onlyStrayKeys := e.typed && lost <= maxStrayKeys && e.Queued == 0
	if lost == 0 || onlyStrayKeys {
		return nil
	}
	atLeast := ""
	if e.stdin.More {
		atLeast = "at least "
	}
	return fmt.Errorf("%s%d bytes of input were not sent, or had not reached the server", atLeast, lost)
}

// conclude judges a connection that is over, tells the user, and returns any error that ends the run.
func (a *app) conclude(c *session.Connection, occasion occasion) error {
	e := ending{
		Ending:   c.Ending(),
		occasion: occasion,
		typed:    a.driver() == person,
		piped:    a.driver() == pipe,
	}
	if e.piped && occasion == leaving {
		e.stdin = a.keyboard.Unread()
	}
	v := e.judge()
	if v.foreignClose {
		a.print.BannerOnStderr("Connection closed by foreign host.")
	}
	for _, failure := range v.failures {
		a.failures.Add(failure)
	}
	return v.err
}

// endCause says why the other end, or the network, has ended a connection.
func endCause(err error) string {
	if err == nil {
		return "Connection closed by foreign host"
	}
	return report.Cause(err)
}
