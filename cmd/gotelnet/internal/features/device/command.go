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

// The phases of a command, besides keyGiven, probing and confirming.
const (
	replying    phase = "replying"
	secretGiven phase = "password given"
	clearing    phase = "clearing" // The line that has shown help is being erased.
)

var commandRules = []rule[*command]{
	{typing, waitsForEnter, settle, (*command).enterTyped, replying},
	{typing, overlongEcho, settle, (*command).testTerminal, typing},
	{typing, silence, noAnswer, (*command).enterTyped, replying}, // The device reads whole lines.
	{typing, pager, atOnce, (*command).turnPage, typing},
	{typing, helpShown, settle, (*command).clearAfterHelp, clearing},
	{clearing, anyClass, settle, (*command).finishHelp, done},
	{typing, anyClass, doubt, (*command).refuseTyped, done},

	{probing, probeAnswer, atOnce, (*command).finishProbe, done},
	{probing, knownPrompt, noAnswer, (*command).finishProbe, done}, // The device ignores an empty line.
	{probing, tookEnter, atOnce, (*command).failProbe, done},
	{probing, silence, noAnswer, (*command).abandonProbe, replying},
	{probing, anyClass, atOnce, (*command).abandonProbe, replying},
	{confirming, probeAnswer, atOnce, (*command).finishConfirmed, done},
	{confirming, plainText, atOnce, (*command).resumeListing, replying},
	{anyPhase, knownPrompt, atOnce, (*command).finish, done},
	{anyPhase, listingEnd, atOnce, (*command).startConfirming, confirming},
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
	device *Device
	given  Command
	reply  reply

	typed     *typedLine // It is set while a command whose echo is checked waits for its Enter.
	probe     *probe
	probed    string     // a line that has failed its probe
	heldLines text.Lines // the reply's last lines, while the probe has the screen
	redrawn   bool       // More than log lines has come since the command was typed.

	mayConfirm    bool // Enter may be pressed to confirm the end of a listing.
	confirmation  *confirmation
	confirmations int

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
	d.ready, d.echoMayCome = false, false
	return &command{device: d, given: c, reply: reply{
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
	if line.rules == nil { // It is the user's own.
		c.mayConfirm = true
		c.reply.messages = messageFilter{command: line.Text, divert: d.showMessage}
		if d.isSetting(line, c.reply.rejection.Rules) {
			c.reply.setting = new(text.SettingReply)
		}
	}
	d.setCancel(c.cancel)
	first := replying
	c.typed = newTypedLine(c.given.Text, d.echoes)
	if c.typed != nil {
		first = typing
	}
	err := d.link.send(keys{text: c.given.Text, enter: c.typed == nil, reason: "the user's command"})
	if err == nil {
		err = converse(d, c, commandRules, first)
	}
	if (d.ready || err == nil) && !d.block.isOpen() {
		d.setCancel(nil)
	}
	if d.link.ctx.Err() != nil { // The last write may still be under way.
		return err
	}
	// What has come is printed after a failure too.
	if err := cmp.Or(err, d.link.write(c.given.Out, c.reply.releaseAll())); err != nil {
		return err
	}
	return c.judgeSetting()
}

func (c *command) read(output []byte) news {
	if c.divertsBreak(output) {
		return consoleLog
	}
	if c.confirmation != nil {
		c.confirmation.read(output, c.device.link.roundTrip)
	}
	before := c.reply.screen.waiting(c.reply.typedAt)
	c.keypad = c.keypad || bytes.Contains(output, []byte("\x1b="))
	c.highlighted = c.keypad && text.LessHighlight.In(string(output[max(len(output)-text.MaxLine, 0):]))
	if c.typed != nil {
		c.typed.read(output)
	}
	var finished text.Lines
	if c.probe != nil {
		finished = c.reply.screen.feed(output)
		c.reply.screen.lines = append(c.reply.screen.lines, finished...)
	} else {
		finished = c.reply.feed(output)
	}
	after := c.reply.screen.waiting(c.reply.typedAt)
	c.redrawn = c.redrawn || !after.interrupted && (len(finished) > 0 || after.text != c.reply.typedAt)
	what := c.reply.screen.newsSince(before, finished, c.reply.typedAt)
	if what == consoleLog && text.LogCommand.In(c.given.Text) {
		return stampedText
	}
	return what
}

func (*command) mayRunLong() bool { return true }

func (c *command) flush(quiet bool) error {
	s := c.reply.screen
	// The last lines wait, because they may turn out to be part of a prompt, a pager or a complaint.
	hold := maxUpperLines + text.ShortReply
	if quiet {
		hold = len(c.device.prompt.Upper)
	}
	hold += c.confirmations * (1 + len(c.device.prompt.Upper)) // Each of those Enters brings one more prompt.
	ready := s.lines[:s.waiting(c.reply.typedAt).start]
	end := min(len(ready.WithoutLast(hold)), len(ready.WithoutPadding()))
	switch {
	case c.probe != nil, c.confirmation != nil,
		(c.typed != nil || c.reply.echo.Awaited() || c.reply.rejection.Rules.Strict) && len(s.lines) < maxHeld:
		return nil
	case c.reply.rejection.Suspected:
		end = min(end, c.reply.complaintAt)
	}
	if !c.reply.rejection.Certain {
		end = max(end, len(s.lines)-maxHeld)
	}
	return c.device.link.write(c.given.Out, c.reply.release(end))
}

func (c *command) turnPage(r reading) error {
	c.lastPager = r.text[r.outputBefore:]
	c.reply.erasePager(r)
	return c.device.link.send(r.answer)
}

func (c *command) answer(r reading) error {
	c.answers++
	c.device.noteAnswer(r.answer)
	c.reply.noteAnswer(r.waitingLine, r.answer.text)
	return c.device.link.send(r.answer)
}

func (c *command) endAnswer(reading) error {
	return c.device.link.send(keys{enter: true, reason: "Enter, to end the user's --answer"})
}

func (c *command) giveName(r reading) error {
	c.gaveName = true
	c.reply.noteAnswer(r.waitingLine, c.device.o.User)
	return c.device.sendName()
}

func (c *command) givePassword(r reading) error {
	c.gaveSecret = true
	c.reply.noteAnswer(r.waitingLine, "")
	// With the screen empty, its first line will say whether the password was accepted.
	if err := c.device.link.write(c.given.Out, c.reply.release(len(c.reply.screen.lines))); err != nil {
		return err
	}
	return c.device.sendEnablePassword()
}

func (c *command) refuse(r reading) error {
	words := c.device.withoutSecrets(strings.TrimSpace(c.reply.screen.lines.FirstText()))
	c.reply.screen.lines = nil
	c.device.ready = c.device.prompt.IsLatest(r.text)
	return errors.New(strings.TrimSuffix("the enable password was refused: "+words, ": "))
}

func (c *command) startProbe(r reading) error {
	var k keys
	c.probe, k = newProbe(r.text, false)
	c.heldLines = slices.Clone(c.reply.screen.lines[:r.start])
	c.reply.screen.discardFrom(waitingLine{})
	return c.device.link.send(k)
}

// abandonProbe puts the candidate back, because it was output after all.
func (c *command) abandonProbe(reading) error {
	text := c.probe.candidate + string(c.reply.screen.lines) + c.reply.screen.unfinished()
	c.probed = c.probe.candidate
	c.probe = nil
	c.reply.screen.lines = c.heldLines
	c.reply.screen.clearUnfinished()
	c.reply.add(c.reply.screen.feed([]byte(text)))
	return nil
}

// failProbe ends a run whose probe may have answered a question, or put a line end into the output.
func (c *command) failProbe(reading) error {
	candidate := c.device.withoutSecrets(c.probe.candidate)
	c.endAnyProbe()
	return report.Errorf(report.Failed, "%s failed: %.80q was no prompt, and may have taken Enter for an answer",
		c.given.Shown, candidate).WithHint("For a question, see --answer. With --prompt, no other line gets an Enter.")
}

func (c *command) finishProbe(r reading) error {
	upper, output := c.probe.upperLines(r.waitingLine, c.reply.screen.lines), c.probe.outputBefore(r.waitingLine)
	if r.class == knownPrompt {
		r.text, upper, output = c.probe.candidate, c.device.prompt.Upper, ""
	}
	c.reply.screen.lines = c.heldLines
	c.probe = nil
	if output != "" {
		c.reply.add(text.Lines(output + "\n"))
	}
	sameCount := len(upper) == len(c.device.prompt.Upper)
	c.device.prompt.Upper = upper
	kept, found := c.device.prompt.CutUpper(c.reply.screen.lines)
	// An upper line that changes, as an exit status may, is known by its place.
	if !found && sameCount && output == "" {
		kept = c.reply.screen.lines.WithoutLast(len(upper))
	}
	c.reply.screen.lines = kept
	return c.conclude(r.text)
}

// hasSentExtraEnter reports whether an answer or a probe may have sent an Enter that nothing has used.
func (c *command) hasSentExtraEnter() bool { return c.answers > 0 || c.probed != "" }

// finish ends the command at a prompt that needs no probe.
func (c *command) finish(r reading) error {
	if c.reply.screen.unfinished() == r.text+r.text { // A device with no echo has not ended the last prompt's line.
		c.reply.screen.clearUnfinished()
		c.reply.screen.text.Feed([]byte(r.text))
	}
	kept, _ := c.device.prompt.CutUpper(c.reply.screen.lines[:r.start])
	// An Enter of ours that no question has used brings one more prompt.
	for c.hasSentExtraEnter() {
		rest, last := kept.CutLast()
		if strings.TrimSpace(last) != strings.TrimSpace(r.text) {
			break
		}
		kept, _ = c.device.prompt.CutUpper(rest)
	}
	c.reply.screen.lines = kept
	return c.conclude(r.text)
}

// conclude notes that the device is ready again, and judges the reply.
func (c *command) conclude(prompt string) error {
	c.device.prompt.Learn(prompt)
	c.device.mode.Follow(c.given.Text, c.reply.typedAt, prompt)
	c.device.ready = true
	c.device.echoes = c.reply.echo.Begun
	c.device.echoesOnce = !c.reply.echo.Twice
	// A shell inside an open quote takes any line in silence.
	if c.device.promptInDoubt && prompt == c.reply.typedAt && c.reply.count == 0 {
		return insideCommand(prompt)
	}
	c.device.promptInDoubt = false
	if err := c.leaveBlock(); err != nil {
		return err
	}
	if c.gaveSecret && text.EnableCommand.In(c.given.Text) && !c.reply.screen.lines.HasText("") { // The device has only logged it.
		c.reply.screen.lines = nil
	}
	if !c.reply.rejection.Suspected {
		c.reply.complaintAt = len(c.reply.screen.lines.WithoutLastText(text.ShortReply))
		c.reply.complaintAt += c.reply.rejection.ReadEnd(c.reply.screen.lines[c.reply.complaintAt:])
	}
	if text.SameButForNumbers(prompt, c.reply.typedAt) && (c.reply.unallowed || c.reply.rejection.Rules.StrictlyReject(c.reply.screen.lines)) {
		c.reply.rejection.Suspected, c.reply.complaintAt = true, 0
	}
	if c.reply.rejection.Suspected {
		return c.rejected(c.failure())
	}
	return nil
}

// clearRetyped erases a rejected command that the device has typed again after its prompt.
func (c *command) clearRetyped(r reading) error {
	c.reply.screen.discardFrom(r.waitingLine)
	c.reply.screen.text.Feed([]byte(c.reply.typedAt))
	c.reply.rejection.Suspected = true
	c.reply.complaintAt = 0
	if err := c.device.link.send(keys{text: clearLine, reason: "keys that clear the rejected line"}); err != nil {
		return err
	}
	return c.conclude(c.reply.typedAt)
}

func (c *command) reject(reading) error { return c.failure() }

func (c *command) leaveSession(reading) error {
	c.device.owesLogout.Store(false)
	return nil
}

// failure takes the complaint off the screen, and returns it as an error. If it has several lines, they
// follow the message as the device wrote them.
func (c *command) failure() error {
	const mostLines = 40
	at := min(c.reply.complaintAt, len(c.reply.screen.lines))
	words := strings.Trim(c.device.withoutSecrets(string(c.reply.screen.lines[at:])), "\n")
	c.reply.screen.lines = c.reply.screen.lines[:at]
	all := strings.Split(words, "\n")
	first := slices.IndexFunc(all, func(line string) bool { return !text.IsBlankOrLog(line) && !text.CaretLine.In(line) })
	err := report.Errorf(report.Failed, "%s failed: the device has rejected it", c.given.Shown)
	if first >= 0 {
		err.Text = fmt.Sprintf("%s failed: %.*s", c.given.Shown, text.MaxLine, strings.TrimSpace(all[first]))
	}
	if len(all) > 1 || first < 0 && words != "" {
		err.Hint = "  " + strings.Join(all[:min(len(all), mostLines)], "\n  ")
	}
	if len(all) > mostLines {
		err.Hint += fmt.Sprintf("\n(and %d more lines)", len(all)-mostLines)
	}
	return err
}

func (c *command) lastText() string { return cmp.Or(c.reply.screen.lines.LastText(), c.reply.previous) }

// endAnyProbe puts back the text that was being probed, so that a failure loses none of it.
func (c *command) endAnyProbe() {
	if c.probe != nil {
		_ = c.abandonProbe(reading{}) // It types nothing, so it cannot fail.
	}
}

func (c *command) closed() error {
	c.endAnyProbe()
	switch {
	case c.reply.rejection.Suspected:
		return c.failure()
	case text.LogoutCommand.In(c.given.Text):
		return c.leaveSession(reading{})
	}
	return fmt.Errorf("the connection closed before %s had finished; %s", c.given.Shown, c.device.lastSeen(c.lastText()))
}

func (c *command) stalled() error {
	c.endAnyProbe()
	if c.reply.rejection.Certain {
		return c.failure()
	}
	return timedOut("no output for %v after %s; %s", c.device.o.Timeout, c.given.Shown, c.device.lastSeen(c.lastText()))
}
