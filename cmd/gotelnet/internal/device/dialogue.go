package device

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"time"
)

// How long a device must be quiet before its last line is believed.
const (
	// splitReadWait allows for a line that the network has split.
	splitReadWait = 30 * time.Millisecond
	// questionWait is for a line that has the expected shape of a question, a pager or a prompt.
	questionWait = 100 * time.Millisecond
	// newPromptWait is for a prompt that is unlike any before it, when little else has come.
	newPromptWait = 250 * time.Millisecond
	// doubtWait is for a line that could well be output that has paused.
	doubtWait = time.Second
	// ambiguousPromptWait is for what looks like a prompt where none is likely.
	ambiguousPromptWait = 2 * time.Second
)

// dialogue is one exchange with a device, such as a login or a command. It is a state machine with
// no I/O and no clock. Device.converse gives it the output, and carries out its plans.
type dialogue interface {
	// read takes output. It reports false if that was only log lines, which do not end a quiet.
	read(output []byte) (progress bool)
	// plan says what to do if nothing more comes.
	plan() plan
	// output returns the text that is ready for the user. With all, it holds nothing back.
	output(all bool) []byte
	// closed returns the result if the connection has closed, and stalled if the time is up.
	closed() error
	stalled(limit time.Duration) error
}

// plan is a move that is due after some quiet. The zero value waits for the timeout.
type plan struct {
	after time.Duration
	// atLatest, if set, makes the move due this long after the last one, quiet or not.
	atLatest time.Duration
	// do changes the dialogue's state, and returns the move.
	do func() move
	// final is set if the move sends nothing and ends the dialogue, so a close does not spoil it.
	final bool
	// idle is set if the move answers nothing, and so does not put off the timeout.
	idle bool
}

// move is what a dialogue does next: it types something, or ends.
type move struct {
	keys  string
	enter bool
	tell  credential // If set, it takes the place of keys.
	done  bool
	err   error
}

func typeLine(text string) move { return move{keys: text, enter: true} }
func end(err error) move        { return move{done: true, err: err} }

// clearLine is Ctrl-E and Ctrl-U, which erase whatever has been typed on a line.
const clearLine = "\x05\x15"

// credential is something that only the user can supply.
type credential uint8

const (
	userName credential = iota + 1
	password
	enablePassword
)

// Answer is the user's reply to a question.
type Answer struct{ Text, Reply string }

// maxAnswers bounds the answers in one dialogue, in case the device never accepts the reply.
const maxAnswers = 1000

// answerFor returns the user's reply to a line, and how long to wait for the rest of the line.
func answerFor(line string, answers []Answer) (reply string, wait time.Duration, found bool) {
	i := slices.IndexFunc(answers, func(a Answer) bool { return strings.Contains(line, a.Text) })
	switch {
	case i < 0:
		return "", 0, false
	case endsLikeQuestion.in(line):
		return answers[i].Reply, questionWait, true
	}
	return answers[i].Reply, doubtWait, true
}

// converse runs a dialogue to its end. It can be called again after ctx has ended it.
func (d *Device) converse(ctx context.Context, o *Options, talk dialogue, out *writer) error {
	reader := d.Output.Open()
	defer reader.Close()
	_, loggingIn := talk.(*login)
	now := time.Now()
	lastText, lastMove, deadlineFrom := now, now, now
	for {
		if paced, err := o.Port.AwaitPacing(ctx); err != nil {
			return err
		} else if paced { // Our own delays are not the device's silence.
			now = time.Now()
			lastText, lastMove, deadlineFrom = now, now, now
		}
		if err := out.write(ctx, talk.output(false)); err != nil {
			return err
		}
		p := talk.plan()
		wait := d.allowForTrickle(p.after) - time.Since(lastText)
		if p.atLatest > 0 {
			wait = min(wait, p.atLatest-time.Since(lastMove))
		}
		limit := cmp.Or(o.Timeout, math.MaxInt64/2)
		if left := limit - time.Since(deadlineFrom); p.do == nil || p.idle && left < wait || left < -ambiguousPromptWait {
			wait, p = left, plan{do: func() move { return end(talk.stalled(limit)) }}
		}

		var data []byte
		var err error
		if wait > -questionWait { // A flood of log lines must not put the move off for ever.
			data, err = reader.Take(ctx, wait, o.Port.Done())
		}
		switch {
		case errors.Is(err, io.EOF) && !p.final:
			return talk.closed()
		case err != nil && !errors.Is(err, io.EOF):
			return err
		case len(data) > 0:
			d.notePause(time.Since(lastText))
			d.screen.text.SetLayout(o.layout())
			if talk.read(data) {
				lastText = time.Now()
				if !loggingIn {
					deadlineFrom = lastText
				}
			}
			continue
		}
		m := p.do()
		if m.done {
			return m.err
		}
		if err := d.send(ctx, o, m); err != nil {
			return err
		}
		if lastMove = time.Now(); m != (move{}) {
			lastText = lastMove
		}
		if !p.idle {
			deadlineFrom = lastMove
		}
	}
}

// notePause measures the pauses inside a line, which show a slow serial port.
func (d *Device) notePause(pause time.Duration) {
	if pause < newPromptWait && len(d.screen.text.Line()) > 0 {
		d.longestPause = max(pause, d.longestPause*63/64)
	}
}

// allowForTrickle lengthens a wait if the last line has come in pieces.
func (d *Device) allowForTrickle(wait time.Duration) time.Duration {
	if d.screen.inOneRead {
		return wait
	}
	return max(wait, splitReadWait, 4*d.longestPause)
}
