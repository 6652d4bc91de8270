package device

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"gotelnet/cmd/gotelnet/internal/expect"
)

// Command is a line to run.
type Command struct {
	Text  string
	Shown string // for messages; Text may hold a secret
	Out   io.Writer
	// Last is set if no later command would show up an end that was taken too soon.
	Last bool
}

// run is a Command under way.
type run struct {
	Command
	d *Device
	o *Options

	failOn     expect.Pattern
	echo       echo
	afterPager bool
	raw        []byte // the unfinished line, while either of the two above may own it
	lines      []byte // finished, and not yet written
	spare      []byte // the buffer that is being written
	size       int
	paged      bool
	writing    chan error
	failure    error
	gaveName   bool
	gaveSecret bool
}

// Run returns the work of running a command. It can be run again after ctx has ended it.
func (d *Device) Run(o *Options, c Command) func(context.Context) error {
	reach := d.reachPrompt(o, false)
	var r *run
	finished := false
	return func(ctx context.Context) error {
		if r == nil {
			if err := reach(ctx); err != nil {
				return err
			}
			r = &run{Command: c, d: d, o: o, failOn: o.failOn(), echo: newEcho(c.Text, d.prompt.latest(), d.echoes)}
			if err := d.send(o, c.Text, true); err != nil {
				return err
			}
		}
		if !finished {
			r.failure = d.converse(ctx, o, r, "after "+c.Shown)
			if ctx.Err() != nil {
				r.failure = nil
				return ctx.Err()
			}
			finished = true
		}
		err := r.write(ctx, len(r.lines))
		return cmp.Or(r.failure, err)
	}
}

func (r *run) take(ctx context.Context, p []byte) error {
	for ; len(p) > 0 && (!r.echo.over || r.afterPager); p = p[1:] {
		if len(r.raw) < 64<<10 {
			r.raw = append(r.raw, p[0])
		}
		r.d.screen.Write(p[:1], r.sift)
	}
	r.d.screen.Write(p, r.add)
	// The last lines wait while they may belong to a prompt, a pager or a complaint.
	end := r.d.prompt.start(r.lines)
	if rest, last := cutLastLine(r.lines); pagersAbove().In(last) || caret().In(last) {
		end = len(rest)
	}
	if r.failure != nil {
		return r.failure
	}
	return r.write(ctx, end)
}

// sift leaves out the echo, and the line end that follows a pager which is not erased.
func (r *run) sift(line []byte) {
	raw := r.raw
	if !r.afterPager && !r.echo.begun && bytes.HasSuffix(raw, []byte("\x1b[A")) {
		return // readline goes up a row to finish a line that has just reached the margin
	}
	ours := !r.echo.over && r.echo.owns(raw)
	switch end := string(bytes.TrimLeft(raw, " \x00")); {
	case ours, r.afterPager && (end == "\r\n" || end == "\n"):
	case r.afterPager && len(bytes.TrimSpace(line)) == 0:
		r.add([]byte{'\n'}) // without the spaces that erased the pager
	default:
		r.add(line)
	}
	r.raw, r.afterPager = raw[:0], false
}

func (r *run) add(line []byte) {
	text := bytes.TrimSuffix(line, []byte{'\n'})
	switch {
	case r.failure != nil:
	case r.gaveSecret && refusals().In(text):
		r.failure = fmt.Errorf("the enable password was refused: %s", bytes.TrimSpace(text))
	case r.failOn.In(text):
		if rest, last := cutLastLine(r.lines); caret().In(last) {
			r.lines = rest
		}
		r.failure = fmt.Errorf("%s failed: %s", r.Shown, bytes.TrimSpace(text))
	default:
		r.lines = append(r.lines, line...)
		r.size += len(line)
	}
}

// write passes on the first n bytes of the lines. On a terminal another goroutine
// does it, so that the keyboard can stop a run whose reader is stuck.
func (r *run) write(ctx context.Context, n int) error {
	for n > 0 || r.writing != nil {
		if r.writing == nil {
			if _, last := cutLastLine(r.lines[:n]); len(bytes.TrimSpace(last)) > 0 {
				r.d.previous = string(bytes.TrimSpace(last))
			}
			p, out, done := r.lines[:n], r.Out, make(chan error, 1)
			r.lines, r.spare, r.writing, n = append(r.spare[:0], r.lines[n:]...), r.lines, done, 0
			write := func() {
				_, err := out.Write(p)
				done <- err
			}
			if r.o.Ask == nil {
				write()
			} else {
				go write()
			}
		}
		select {
		case err := <-r.writing:
			if r.writing = nil; err != nil {
				return err
			}
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}

func (r *run) closed() error {
	if leaves().MatchString(r.Text) {
		return nil
	}
	return fmt.Errorf("the connection closed before %s had finished; %s", r.Shown, r.d.lastSeen())
}

func (r *run) react(line string) reaction {
	d, o, known := r.d, r.o, r.d.prompt.latest()
	rest, last := cutLastLine(r.lines)
	switch {
	case line == known:
		return r.end(0, "", line)
	case o.Prompt == nil && slices.Contains(d.prompt.forms, line):
		return r.change(0, line)
	case strings.HasSuffix(line, known) && !strings.HasSuffix(line, ") "+known): // output with no last line end, and not (venv)
		return r.end(suspicion, strings.TrimSuffix(line, known)+"\n", known)
	case len(line) > maxPrompt:
	case o.Prompt != nil && o.namedPrompt(line):
		return r.end(0, "", line)
	case o.isPager(line) && (!r.echo.awaited() || !r.echo.promised):
		return r.turnPage(0, line, r.lines)
	case strings.TrimSpace(line) == "" && pagersAbove().In(last):
		return r.turnPage(inPieces, string(last), rest)
	case enables().MatchString(r.Text) && asksPassword().MatchString(line):
		return reaction{after: d.quiet(atLogin), do: r.giveSecret}
	case enables().MatchString(r.Text) && asksName().MatchString(line) && !r.gaveName:
		return reaction{after: d.quiet(atLogin), do: r.giveName}
	case o.Prompt == nil && kin(known, line, r.Text):
		return r.change(unknown, line)
	case leaves().MatchString(r.Text) && !strings.ContainsAny(line, "?["):
		return reaction{after: silence, do: func(context.Context) error { return nil }, ends: true}
	}
	return reaction{}
}

// lengthy reports whether the output is enough to hold a line like the prompt, and to be worth a wait.
func (r *run) lengthy() bool { return r.paged || r.size > 300 }

// change is end for another prompt, which is unlikely after a command that only looks, or says much.
func (r *run) change(after time.Duration, form string) reaction {
	if r.lengthy() || looks().MatchString(r.Text) {
		after = suspicion
	}
	return r.end(after, "", form)
}

// end takes the unfinished line for some last output and the prompt.
func (r *run) end(after time.Duration, output, form string) reaction {
	const oneRead = 4 << 10
	switch {
	case r.echo.awaited() && r.echo.promised: // it may be an old prompt
		after = suspicion
	case !r.d.whole && (r.lengthy() || !r.echo.over && !r.d.echoesOnce):
		after = max(after, unknown)
	case r.Last && r.lengthy():
		after = max(after, atTheEnd)
	case r.Last, r.size > oneRead: // a read may have ended anywhere
		after = max(after, inPieces)
	}
	return reaction{after: r.d.quiet(after), ends: true, do: func(context.Context) error {
		if output == "" {
			r.lines = r.lines[:r.d.prompt.start(r.lines)]
		} else {
			r.add([]byte(output))
		}
		r.d.prompt.learn(form)
		r.d.atPrompt, r.d.echoes, r.d.echoesOnce = true, r.echo.begun, !r.echo.twice
		return r.failure
	}}
}

func (r *run) turnPage(after time.Duration, pager string, keep []byte) reaction {
	if !r.d.whole {
		after = 2 * atTheEnd // the rest of it must not be taken for output
	}
	return reaction{after: r.d.quiet(after), do: func(context.Context) error {
		r.lines, r.paged = keep, true
		key, enter := pagerKey(pager)
		r.answer()
		return r.d.send(r.o, key, enter)
	}}
}

// answer drops the line that is being answered.
func (r *run) answer() { r.raw, r.afterPager, r.echo.over = r.raw[:0], true, true }

func (r *run) giveName(ctx context.Context) error {
	err := r.d.sendName(ctx, r.o)
	if err == nil {
		r.gaveName, r.raw, r.echo = true, nil, newEcho(r.o.User, "", true)
	}
	return err
}

func (r *run) giveSecret(ctx context.Context) error {
	if r.gaveSecret {
		return errors.New("the enable password was refused")
	}
	err := r.d.sendSecret(ctx, r.o, &r.d.EnablePassword, "Enable password", "$GOTELNET_ENABLE_PASSWORD")
	if err == nil {
		r.gaveSecret, r.Out = true, io.Discard // the rest is stars
		r.answer()
	}
	return err
}
