package device

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/report"
)

// The phases of a command, besides keyGiven and probing.
const (
	replying    phase = "replying"
	secretGiven phase = "password given"
)

var commandRules = []rule[*command]{
	{typing, waitsForEnter, settle, (*command).enterTyped, replying},
	{typing, silence, noAnswer, (*command).enterTyped, replying}, // The device reads whole lines.
	{typing, anyClass, doubt, (*command).refuseTyped, done},

	{probing, probeAnswer, atOnce, (*command).finishProbe, done},
	{probing, knownPrompt, noAnswer, (*command).finishProbe, done}, // The device ignores an empty line.
	{probing, tookEnter, atOnce, (*command).failProbe, done},
	{probing, silence, noAnswer, (*command).abandonProbe, replying},
	{probing, anyClass, atOnce, (*command).abandonProbe, replying},
	{anyPhase, knownPrompt, atOnce, (*command).finish, done},
	{replying, insideBlock, atOnce, (*command).stayInBlock, done},
	{anyPhase, likePrompt, atOnce, (*command).startProbe, probing},
	{anyPhase, loggedOut, doubt, (*command).leaveSession, done},

	{anyPhase, pager, atOnce, (*command).turnPage, replying},
	{anyPhase, allowedLine, atOnce, (*command).answer, replying},
	{anyPhase, allowedKey, atOnce, (*command).answer, keyGiven},
	{keyGiven, waitsForEnter, doubt, (*command).endAnswer, replying},

	{anyPhase, refusal, brief, (*command).refuse, done},
	{anyPhase, nameQuestion, brief, (*command).giveName, replying},
	{anyPhase, passwordQuestion, brief, (*command).givePassword, secretGiven},

	{anyPhase, typedAhead, settle, (*command).clearRetyped, done},
	{anyPhase, complaint, atOnce, (*command).reject, done},
}

// command is the dialogue for one command. It reads the reply until the prompt is back.
type command struct {
	*Device
	Command
	reply // Its screen is the Device's.

	typed     *typedLine // It is set while a command whose echo is checked waits for its Enter.
	probe     *probe
	probed    string     // a line that has failed its probe
	heldLines text.Lines // the reply's last lines, while the probe has the screen
	redrawn   bool       // More than log lines has come since the command was typed.

	lastPager   string
	keypad      bool // A program has switched the keypad's mode, as less does.
	highlighted bool
	answers     int
	gaveName    bool
	gaveSecret  bool
}

func (d *Device) newCommand(c Command) *command {
	typedAt := d.prompt.Latest()
	d.screen.lines = d.screen.lines[:0]
	d.ready = false
	return &command{Device: d, Command: c, reply: reply{
		screen:    &d.screen,
		typedAt:   typedAt,
		echo:      text.NewEcho(c.Text, cmp.Or(d.block.prompt, typedAt), d.echoes),
		rejection: text.NewRejection(c.Text, *cmp.Or(c.rules, &d.o.Rejections)),
	}}
}

func (d *Device) run(line Command) error {
	if err := d.block.check(line); err != nil {
		return err
	}
	c := d.newCommand(line)
	d.setCancel(c.cancel)
	first := replying
	c.typed = newTypedLine(c.Text, d.echoes)
	if c.typed != nil {
		first = typing
	}
	err := d.link.send(keys{text: c.Text, enter: c.typed == nil, reason: "the user's command"})
	if err == nil {
		err = converse(d, c, commandRules, first)
	}
	if (d.ready || err == nil) && !d.block.isOpen() {
		d.setCancel(nil)
	}
	if d.link.ctx.Err() != nil { // The last write may still be under way.
		return err
	}
	return cmp.Or(err, d.link.write(c.Out, c.release(len(c.screen.lines))))
}

func (c *command) read(output []byte) news {
	before := c.screen.waiting(c.typedAt)
	c.keypad = c.keypad || bytes.Contains(output, []byte("\x1b="))
	c.highlighted = c.keypad && text.LessHighlight.In(string(output[max(len(output)-text.MaxLine, 0):]))
	if c.typed != nil {
		c.typed.read(output)
	}
	var finished text.Lines
	if c.probe != nil {
		finished = c.screen.feed(output)
		c.screen.lines = append(c.screen.lines, finished...)
	} else {
		finished = c.feed(output)
	}
	after := c.screen.waiting(c.typedAt)
	c.redrawn = c.redrawn || !after.interrupted && (len(finished) > 0 || after.text != c.typedAt)
	what := c.screen.newsSince(before, finished, c.typedAt)
	if what == consoleLog && text.LogCommand.In(c.Text) {
		return stampedText
	}
	return what
}

func (*command) mayRunLong() bool { return true }

func (c *command) flush(quiet bool) error {
	s := c.screen
	// The last lines wait, because they may turn out to be part of a prompt, a pager or a complaint.
	hold := maxUpperLines + text.ShortReply
	if quiet {
		hold = len(c.prompt.Upper)
	}
	ready := s.lines[:s.waiting(c.typedAt).start]
	end := min(len(ready.WithoutLast(hold)), len(ready.WithoutPadding()))
	switch {
	case c.probe != nil, (c.typed != nil || c.echo.Awaited() || c.rejection.Rules.Strict) && len(s.lines) < maxHeld:
		return nil
	case c.rejection.Suspected:
		end = min(end, c.complaintAt)
	}
	if !c.rejection.Certain {
		end = max(end, len(s.lines)-maxHeld)
	}
	return c.link.write(c.Out, c.release(end))
}

func (c *command) turnPage(r reading) error {
	c.lastPager = r.text[r.outputBefore:]
	c.erasePager(r)
	return c.link.send(r.answer)
}

func (c *command) answer(r reading) error {
	c.answers++
	c.noteAnswer(r.waitingLine, r.answer.text)
	return c.link.send(r.answer)
}

func (c *command) endAnswer(reading) error {
	return c.link.send(keys{enter: true, reason: "Enter, to end the user's --answer"})
}

func (c *command) giveName(r reading) error {
	c.gaveName = true
	c.noteAnswer(r.waitingLine, c.o.User)
	return c.sendName()
}

func (c *command) givePassword(r reading) error {
	c.gaveSecret = true
	c.noteAnswer(r.waitingLine, "")
	// With the screen empty, its first line will say whether the password was accepted.
	if err := c.link.write(c.Out, c.release(len(c.screen.lines))); err != nil {
		return err
	}
	return c.sendEnablePassword()
}

func (c *command) refuse(r reading) error {
	words := c.withoutSecrets(strings.TrimSpace(c.screen.lines.FirstText()))
	c.screen.lines = nil
	c.ready = c.prompt.IsLatest(r.text)
	return errors.New(strings.TrimSuffix("the enable password was refused: "+words, ": "))
}

func (c *command) startProbe(r reading) error {
	var k keys
	c.probe, k = newProbe(r.text, false)
	c.heldLines = slices.Clone(c.screen.lines[:r.start])
	c.screen.discardFrom(waitingLine{})
	return c.link.send(k)
}

// abandonProbe puts the candidate back, because it was output after all.
func (c *command) abandonProbe(reading) error {
	text := c.probe.candidate + string(c.screen.lines) + c.screen.unfinished()
	c.probed = c.probe.candidate
	c.probe = nil
	c.screen.lines = c.heldLines
	c.screen.clearUnfinished()
	c.add(c.screen.feed([]byte(text)))
	return nil
}

// failProbe ends a run whose probe may have answered a question, or put a line end into the output.
func (c *command) failProbe(reading) error {
	candidate := c.withoutSecrets(c.probe.candidate)
	c.endAnyProbe()
	return report.Errorf(report.Failed, "%s failed: %.80q was no prompt, and may have taken Enter for an answer",
		c.Shown, candidate).WithHint("For a question, see --answer. With --prompt, no other line gets an Enter.")
}

func (c *command) finishProbe(r reading) error {
	upper, output := c.probe.upperLines(r.waitingLine, c.screen.lines), c.probe.outputBefore(r.waitingLine)
	if r.class == knownPrompt {
		r.text, upper, output = c.probe.candidate, c.prompt.Upper, ""
	}
	c.screen.lines = c.heldLines
	c.probe = nil
	if output != "" {
		c.add(text.Lines(output + "\n"))
	}
	sameCount := len(upper) == len(c.prompt.Upper)
	c.prompt.Upper = upper
	kept, found := c.prompt.CutUpper(c.screen.lines)
	// An upper line that changes, as an exit status may, is known by its place.
	if !found && sameCount && output == "" {
		kept = c.screen.lines.WithoutLast(len(upper))
	}
	c.screen.lines = kept
	return c.conclude(r.text)
}

// hasSentExtraEnter reports whether an answer or a probe may have sent an Enter that nothing has used.
func (c *command) hasSentExtraEnter() bool { return c.answers > 0 || c.probed != "" }

// finish ends the command at a prompt that needs no probe.
func (c *command) finish(r reading) error {
	if c.screen.unfinished() == r.text+r.text { // A device with no echo has not ended the last prompt's line.
		c.screen.clearUnfinished()
		c.screen.text.Feed([]byte(r.text))
	}
	kept, _ := c.prompt.CutUpper(c.screen.lines[:r.start])
	// An Enter of ours that no question has used brings one more prompt.
	for c.hasSentExtraEnter() {
		rest, last := kept.CutLast()
		if strings.TrimSpace(last) != strings.TrimSpace(r.text) {
			break
		}
		kept, _ = c.prompt.CutUpper(rest)
	}
	c.screen.lines = kept
	return c.conclude(r.text)
}

// conclude notes that the device is ready again, and judges the reply.
func (c *command) conclude(prompt string) error {
	c.prompt.Learn(prompt)
	c.ready = true
	c.echoes = c.echo.Begun
	c.echoesOnce = !c.echo.Twice
	if err := c.leaveBlock(); err != nil {
		return err
	}
	if c.gaveSecret && text.EnableCommand.In(c.Text) && !c.screen.lines.HasText("") { // The device has only logged it.
		c.screen.lines = nil
	}
	if !c.rejection.Suspected {
		c.complaintAt = len(c.screen.lines.WithoutLastText(text.ShortReply))
		c.complaintAt += c.rejection.ReadEnd(c.screen.lines[c.complaintAt:])
	}
	if text.SameButForNumbers(prompt, c.typedAt) && (c.unallowed || c.rejection.Rules.StrictlyReject(c.screen.lines)) {
		c.rejection.Suspected, c.complaintAt = true, 0
	}
	if c.rejection.Suspected {
		return c.rejected(c.failure())
	}
	return nil
}

// clearRetyped erases a rejected command that the device has typed again after its prompt.
func (c *command) clearRetyped(r reading) error {
	c.screen.discardFrom(r.waitingLine)
	c.screen.text.Feed([]byte(c.typedAt))
	c.rejection.Suspected = true
	c.complaintAt = 0
	if err := c.link.send(keys{text: clearLine, reason: "keys that clear the rejected line"}); err != nil {
		return err
	}
	return c.conclude(c.typedAt)
}

func (c *command) reject(reading) error { return c.failure() }

func (*command) leaveSession(reading) error { return nil }

// failure takes the complaint off the screen, and returns it as an error. If it has several lines, they
// follow the message as the device wrote them.
func (c *command) failure() error {
	const mostLines = 40
	at := min(c.complaintAt, len(c.screen.lines))
	words := strings.Trim(c.withoutSecrets(string(c.screen.lines[at:])), "\n")
	c.screen.lines = c.screen.lines[:at]
	all := strings.Split(words, "\n")
	first := slices.IndexFunc(all, func(line string) bool { return !text.IsBlankOrLog(line) && !text.CaretLine.In(line) })
	err := report.Errorf(report.Failed, "%s failed: the device has rejected it", c.Shown)
	if first >= 0 {
		err.Text = fmt.Sprintf("%s failed: %.*s", c.Shown, text.MaxLine, strings.TrimSpace(all[first]))
	}
	if len(all) > 1 || first < 0 && words != "" {
		err.Hint = "  " + strings.Join(all[:min(len(all), mostLines)], "\n  ")
	}
	if len(all) > mostLines {
		err.Hint += fmt.Sprintf("\n(and %d more lines)", len(all)-mostLines)
	}
	return err
}

func (c *command) lastText() string { return cmp.Or(c.screen.lines.LastText(), c.previous) }

// endAnyProbe puts back the text that was being probed, so that a failure loses none of it.
func (c *command) endAnyProbe() {
	if c.probe != nil {
		_ = c.abandonProbe(reading{}) // It types nothing, so it cannot fail.
	}
}

func (c *command) closed() error {
	c.endAnyProbe()
	switch {
	case c.rejection.Suspected:
		return c.failure()
	case text.LogoutCommand.In(c.Text):
		return nil
	}
	return fmt.Errorf("the connection closed before %s had finished; %s", c.Shown, c.lastSeen(c.lastText()))
}

func (c *command) stalled() error {
	c.endAnyProbe()
	if c.rejection.Certain {
		return c.failure()
	}
	return timedOut("no output for %v after %s; %s", c.o.Timeout, c.Shown, c.lastSeen(c.lastText()))
}
