package device

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// lessHighlight is how less draws its first prompt, which is only the file's name.
var lessHighlight = newShape(`(^|[\r\n])(\x1b\[K)?\x1b\[(7|3)m[^\x1b]+\x1b\[(27|23|0)?m\x0f?(\x1b\[K)?\z`)

// command is the dialogue for one command. It waits for the echo, then reads the reply until the
// prompt is back. A prompt that has changed is confirmed by a probe first.
type command struct {
	Command
	d *Device
	o *Options
	reply

	readOnly    bool
	probe       *probe
	probed      string // a line that failed its probe
	heldLines   lines  // the reply's last lines, while the probe has the screen
	extraEnter  bool   // An Enter of ours may bring one more prompt.
	passedLines int    // If not 0, the count of lines when the prompt was last seen, plus one.
	quiet       bool   // Nothing has come for a while, so the last lines can be shown.
	lastPager   string
	keypad      bool // A program has switched the keypad's mode, as less does.
	highlighted bool
	gave        map[credential]bool
	answers     int
}

func newCommand(d *Device, o *Options, c Command) *command {
	prompt := d.prompt.latest()
	d.screen.redrawn = false
	return &command{Command: c, d: d, o: o, readOnly: readOnlyCommand.in(c.Text), gave: map[credential]bool{}, reply: reply{
		screen: &d.screen, prompt: prompt, echo: newEcho(c.Text, prompt, d.echoes), rejection: newRejection(c.Text, o),
	}}
}

// maxLinesAfterPrompt is how many lines of any kind may follow a prompt and be taken for noise.
const maxLinesAfterPrompt = 20

func (c *command) read(output []byte) bool {
	const burst = 1 << 10 // Log lines that come this fast are the command's output.
	before := c.screen.waiting(c.prompt)
	if c.d.prompt.isLatest(before.text) && c.echo.begun && c.probe == nil {
		c.passedLines = c.count + 1
	}
	c.quiet, c.keypad = false, c.keypad || bytes.Contains(output, []byte("\x1b="))
	c.highlighted = c.keypad && lessHighlight().In(output[max(len(output)-maxPromptLength, 0):])
	if c.probe != nil {
		c.screen.lines = append(c.screen.lines, c.screen.feed(output)...)
		c.probe.answer = c.screen.lines
		if len(c.probe.upperLines(c.screen.waiting(c.probe.candidate))) > maxUpperLines || len(c.screen.lines) > 64<<10 {
			c.abandonProbe()
		}
		return c.screen.waiting(c.prompt).text != before.text
	}
	finished := c.reply.read(output)
	after := c.screen.waiting(c.prompt)
	c.screen.redrawn = c.screen.redrawn || !after.interrupted && (len(finished) > 0 || after.text != c.prompt)
	switch {
	case after.interrupted && after.text == before.text && len(output) < burst && c.mayBeWaitingAt(after.text):
		return false
	case c.hasPassedPrompt() && after.text == "":
		return false
	}
	return len(output) >= burst || finished.hasText(c.prompt) || len(finished) == 0 && !after.interrupted ||
		after.text != before.text && !after.interrupted || logCommand.in(c.Text)
}

// mayBeWaitingAt reports whether a line before some log lines looks like a request for input.
func (c *command) mayBeWaitingAt(line string) bool {
	_, isPager := c.findPager(line)
	return isPager || mayBePrompt(line) || isQuestion(line) || c.d.prompt.isLatest(line)
}

// hasPassedPrompt reports whether the prompt was seen, and only a few lines have come since.
func (c *command) hasPassedPrompt() bool {
	return c.passedLines > 0 && c.count-c.passedLines < maxLinesAfterPrompt
}

func (c *command) output(all bool) []byte {
	s := c.screen
	switch {
	case all && c.probe != nil:
		c.abandonProbe()
		return c.output(all)
	case c.rejection.certain && c.rejection.lines > shortReply || c.rejection.certain && !c.rejection.byShape:
		end := min(c.rejection.offset, len(s.lines))
		c.rejection.offset = 0
		before := c.release(end)
		s.lines = s.lines[len(s.lines.withoutLast(maxUpperLines)):]
		return before
	case c.rejection.suspected():
		if all || c.rejection.certain {
			s.lines = s.lines[len(s.lines.withoutLast(maxUpperLines)):]
		}
		return nil
	case all:
		return c.release(len(s.lines))
	case c.probe != nil, c.echo.awaited() && len(s.lines) < 64<<10, c.hasPassedPrompt():
		return nil
	}
	// The last lines wait, because they may turn out to be part of a prompt, a pager or a complaint.
	hold := maxUpperLines
	if c.quiet {
		hold = len(c.d.prompt.upper)
	}
	ready := s.lines[:s.waiting(c.prompt).start]
	return c.release(min(len(ready.withoutLast(hold)), len(ready.withoutPadding())))
}

func (c *command) plan() plan {
	if c.probe != nil {
		return c.planProbe()
	}
	w := c.screen.waiting(c.prompt)
	if c.answered != "" {
		w.text = strings.TrimPrefix(w.text, c.answered)
	}
	switch {
	case c.refusal != "":
		return c.fail(0, fmt.Errorf("the enable password was refused: %s", c.refusal))
	case c.rejection.certain && !c.rejection.afterMark && !c.o.KeepGoing:
		return c.fail(0, c.rejected())
	case c.d.prompt.isLatest(w.text), c.isEcholess(w):
		return c.finishAt(w, 0)
	}
	if !c.echo.awaited() && len(w.text) <= maxPromptLength*4 {
		if p := c.planReply(w); p.do != nil {
			return p
		}
	}
	if p := c.planNewPrompt(w); p.do != nil {
		return p
	}
	if !c.quiet && len(c.screen.lines) > 0 {
		return plan{after: doubtWait, idle: true, do: func() move {
			c.quiet = true
			return move{}
		}}
	}
	return plan{}
}

// isEcholess reports whether a device with no echo has put a new prompt straight after the old.
func (c *command) isEcholess(w waitingLine) bool { return c.count == 0 && w.text == c.prompt+c.prompt }

func (c *command) isLeaving() bool { return logoutCommand.in(c.Text) }

// isLong reports whether the reply is long enough to hold a line that looks like a prompt.
func (c *command) isLong() bool { return c.lastPager != "" || c.size > 300 }

func (c *command) fail(wait time.Duration, err error) plan {
	return plan{after: wait, final: true, do: func() move { return end(err) }}
}

func (c *command) rejected() error {
	return Rejected{fmt.Errorf("%s failed: %s", c.Shown, c.rejection.words())}
}

func (c *command) lastSeen() string {
	return c.d.lastSeen(cmp.Or(c.screen.lines.lastText(), c.previous), c.screen.unfinished())
}

// left returns the result of a command that logs out. Under --shell, "exit 3" has status 3.
func (c *command) left() error {
	words := strings.Fields(c.Text)
	if status, _ := strconv.Atoi(words[len(words)-1]); c.o.Shell {
		return statusError(c.Shown, status%256)
	}
	return nil
}

func (c *command) closed() error {
	switch {
	case c.rejection.suspected():
		return errors.Unwrap(c.rejected())
	case c.isLeaving():
		return c.left()
	}
	return fmt.Errorf("the connection closed before %s had finished; %s", c.Shown, c.lastSeen())
}

func (c *command) stalled(limit time.Duration) error {
	if c.rejection.certain {
		return errors.Unwrap(c.rejected())
	}
	return timedOut("no output for %v after %s; %s", limit, c.Shown, c.lastSeen())
}
