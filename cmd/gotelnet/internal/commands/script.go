package commands

import (
	"cmp"
	"context"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/features/expect"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
)

// lastSeen is how much output a failed expect quotes.
const lastSeen = 160

func expanded(line words.Line, escapes words.Escapes, quote func(string) string) (string, error) {
	value, err := line.WithoutComment().Value()
	if err != nil {
		return "", err
	}
	return words.Expand(value.Raw, escapes, quote)
}

func parseWrite(c *Command, line words.Line) (Step, error) {
	enter := c.Name == "writeln"
	if line.Len() == 0 && !enter {
		return Step{}, usage(c.Name, c.Args)
	}
	value, badQuote := line.WithoutComment().Value()
	pieces, err := words.ExpandPieces(value.Raw, words.CEscapes, words.AsIs)
	step := waits(func(env *Env) Task { return writeTask(env, pieces, enter) })
	for _, piece := range pieces {
		if !piece.Bytes {
			step.text += piece.Text
		}
	}
	return step, cmp.Or(badQuote, err)
}

// writeTask sends the pieces, and then Enter if enter is set. Run again after an error, it goes on where it stopped.
func writeTask(env *Env, pieces []words.Piece, enter bool) Task {
	onlyLineEnds := !slices.ContainsFunc(pieces, func(p words.Piece) bool { return strings.Trim(p.Text, "\r\n") != "" })
	connection := env.connection
	session, unsent := connection.Session, append(slices.Clone(pieces), words.Piece{})
	// A reset may hide whether the last text arrived, so earlier input is confirmed first.
	ready := session.AwaitRoom
	if env.isLast {
		ready = session.Flush
	}
	if n := len(pieces); !pieces[n-1].Bytes {
		unsent = unsent[:n] // Enter shares a write with the text.
	}
	return func(ctx context.Context) error {
		for ; len(unsent) > 0; unsent, ready = unsent[1:], session.AwaitRoom {
			err := ready(ctx)
			if err == nil {
				err = sendPiece(session, unsent[0], enter && len(unsent) == 1)
			}
			if err != nil && (!onlyLineEnds || !errors.Is(err, client.ErrClosed)) { // A line end is no loss.
				return err
			}
		}
		return connection.AwaitPacing(ctx) // The next expect's timeout starts after this.
	}
}

func sendPiece(session *client.Session, piece words.Piece, enter bool) error {
	if piece.Bytes {
		return session.SendBytes([]byte(piece.Text))
	}
	return session.Send([]byte(piece.Text), enter)
}

func parsePattern(line words.Line) (expect.Pattern, error) {
	if line.Verbatim() != "-r" && (line.Len() < 2 || line.Word(0) != "-r") {
		return makePattern(line, false)
	}
	return makePattern(line.From(1), true)
}

func makePattern(line words.Line, isRegexp bool) (expect.Pattern, error) {
	if !isRegexp {
		text, err := expanded(line, words.CEscapes, words.AsIs)
		if err == nil && text == "" {
			err = errUsage
		}
		return expect.Text(text), err
	}
	expr, err := expanded(line, words.KeepEscapes, regexp.QuoteMeta)
	if err != nil {
		return expect.Pattern{}, err
	} else if expr == "" {
		return expect.Pattern{}, errUsage
	}
	return expect.Regexp(expr)
}

// parseExpect quotes the line as written in its errors, so a variable's value is never shown.
func parseExpect(c *Command, line words.Line) (Step, error) {
	pattern, err := parsePattern(line)
	if errors.Is(err, errUsage) {
		err = usage(c.Name, c.Args)
	}
	return waits(func(env *Env) Task {
		buffer, pauses := env.families.Expect.Buffer, env.families.Expect.Pauses
		limit, ended := settings.ExpectTimeout.In(env.Settings), env.connection.Done()
		return func(ctx context.Context) error {
			if limit > 0 {
				var cancel context.CancelFunc
				ctx, cancel = pauses.WithTimeout(ctx, limit)
				defer cancel()
			}
			err := buffer.Await(ctx, pattern, ended)
			switch {
			case err != nil && errors.Is(context.Cause(ctx), context.DeadlineExceeded):
				return report.Errorf(report.TimedOut, "timed out after %v at expect %s; last text seen: %q",
					limit, line.Verbatim(), buffer.Last(lastSeen))
			case errors.Is(err, io.EOF):
				return report.Errorf(report.Failed, "the connection closed at expect %s; last text seen: %q",
					line.Verbatim(), buffer.Last(lastSeen))
			}
			return err
		}
	}), err
}

func parseSleep(c *Command, line words.Line) (Step, error) {
	if line.Len() == 0 {
		return Step{}, usage(c.Name, c.Args)
	}
	length, err := settings.ParseDuration(line.Verbatim())
	return waits(func(*Env) Task { return pause(length) }), err
}

// pause returns a Task that ends after length, counted from now.
func pause(length time.Duration) Task {
	start := time.Now()
	return func(ctx context.Context) error {
		select {
		case <-time.After(length - time.Since(start)):
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
