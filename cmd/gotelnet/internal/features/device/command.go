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
	{typing, waitsForEnter, settleWait, (*command).enterTyped, replying},
	{typing, overlongEcho, settleWait, (*command).testTerminal, typing},
	{typing, silence, noAnswerWait, (*command).enterTyped, replying}, // The device reads whole lines.
	{typing, pager, atOnce, (*command).turnPage, typing},
	{typing, helpShown, settleWait, (*command).clearAfterHelp, clearing},
	{clearing, anyClass, settleWait, (*command).finishHelp, done},
	{typing, anyClass, uncertainWait, (*command).refuseTyped, done},

	{probing, probeAnswer, atOnce, (*command).finishProbe, done},
	{probing, knownPrompt, noAnswerWait, (*command).finishProbe, done}, // The device ignores an empty line.
	{probing, tookEnter, atOnce, (*command).failProbe, done},
	{probing, silence, noAnswerWait, (*command).abandonProbe, replying},
	{probing, anyClass, atOnce, (*command).abandonProbe, replying},
	{confirming, probeAnswer, atOnce, (*command).finishConfirmed, done},
	{confirming, plainText, atOnce, (*command).resumeListing, replying},
	{anyPhase, knownPrompt, atOnce, (*command).finish, done},
	{anyPhase, listingEnd, atOnce, (*command).startConfirming, confirming},
	{replying, insideBlock, atOnce, (*command).stayInBlock, done},
	{anyPhase, likePrompt, atOnce, (*command).startProbe, probing},
	{anyPhase, loggedOut, uncertainWait, (*command).leaveSession, done},

	{anyPhase, pager, atOnce, (*command).turnPage, replying},
	{anyPhase, allowedLine, atOnce, (*command).answer, replying},
	{anyPhase, allowedKey, atOnce, (*command).answer, keyGiven},
	{keyGiven, waitsForEnter, uncertainWait, (*command).endAnswer, replying},

	{anyPhase, refusal, briefWait, (*command).refuse, done},
	{anyPhase, nameQuestion, briefWait, (*command).giveName, replying},
	{anyPhase, passwordQuestion, briefWait, (*command).givePassword, secretGiven},

	{anyPhase, typedAhead, settleWait, (*command).clearRetyped, done},
	{anyPhase, complaint, atOnce, (*command).reject, done},
}

// command is the dialogue for one command. It reads the reply until the prompt is back.
type command struct {
	device *Device
	given  Command
	reply  reply

	// typed is set while a command whose echo is checked waits for its Enter.
	typed   *typedLine
	probe   *probe
	probed  string // a line that has failed its probe
	redrawn bool   // More than log lines has come since the command was typed.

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
	d.ready, d.echoMayCome = false, false
	echo := text.NewEcho(c.Text, cmp.Or(d.block.prompt, typedAt), d.echoes)
	rejection := text.NewRejection(c.Text, *cmp.Or(c.rules, &d.o.Rejections))
	return &command{device: d, given: c, reply: newReply(&d.screen, typedAt, echo, rejection)}
}

func (d *Device) run(line Command) error {
	if err := d.block.check(line); err != nil {
		return err
	}
	c := d.newCommand(line)
	if line.rules == nil { // It is the user's own.
		c.mayConfirm = true
		c.reply.divertMessages(line.Text, d.showMessage)
		if d.isSetting(line, c.reply.rejection.Rules) {
			c.reply.expectSilence()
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
	c.keypad = c.keypad || bytes.Contains(output, []byte("\x1b="))
	c.highlighted = c.keypad && text.LessHighlight.In(string(output[max(len(output)-text.MaxLine, 0):]))
	if c.typed != nil {
		c.typed.read(output)
	}
	what, redraws := c.reply.read(output)
	c.redrawn = c.redrawn || redraws
	if what == consoleLog && text.LogCommand.In(c.given.Text) {
		return stampedText
	}
	return what
}

func (*command) mayRunLong() bool { return true }

func (c *command) flush(quiet bool) error {
	mayAllChange := c.typed != nil || c.reply.echo.Awaited() || c.reply.rejection.Rules.Strict
	if c.probe != nil || c.confirmation != nil || mayAllChange && len(c.reply.lines()) < maxHeld {
		return nil
	}
	hold := maxUpperLines + text.ShortReply
	if quiet {
		hold = len(c.device.prompt.Upper)
	}
	hold += c.confirmations * (1 + len(c.device.prompt.Upper)) // Each of those Enters brings one more prompt.
	return c.device.link.write(c.given.Out, c.reply.releaseSettled(hold))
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
	if err := c.device.link.write(c.given.Out, c.reply.releaseLines()); err != nil {
		return err
	}
	return c.device.sendEnablePassword()
}

func (c *command) refuse(r reading) error {
	words := c.device.withoutSecrets(strings.TrimSpace(c.reply.lines().FirstText()))
	c.reply.dropLines()
	c.device.ready = c.device.prompt.IsLatest(r.text)
	return errors.New(strings.TrimSuffix("the enable password was refused: "+words, ": "))
}

func (c *command) startProbe(r reading) error {
	var k keys
	c.probe, k = newProbe(r.text, false)
	c.reply.beginProbe(r.waitingLine)
	return c.device.link.send(k)
}

// abandonProbe puts the candidate back, because it was output after all.
func (c *command) abandonProbe(reading) error {
	c.reply.abandonProbe(c.probe.candidate)
	c.probed, c.probe = c.probe.candidate, nil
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
	upper, output := c.probe.upperLines(r.waitingLine, c.reply.lines()), c.probe.outputBefore(r.waitingLine)
	if r.class == knownPrompt {
		r.text, upper, output = c.probe.candidate, c.device.prompt.Upper, ""
	}
	c.probe = nil
	c.reply.finishProbe(output)
	sameCount := len(upper) == len(c.device.prompt.Upper)
	c.device.prompt.Upper = upper
	c.reply.dropUpperLines(&c.device.prompt, sameCount && output == "")
	return c.conclude(r.text)
}

// hasSentExtraEnter reports whether an answer or a probe may have sent an Enter that nothing has used.
func (c *command) hasSentExtraEnter() bool { return c.answers > 0 || c.probed != "" }

// finish ends the command at a prompt that needs no probe.
func (c *command) finish(r reading) error {
	c.reply.endAt(r.waitingLine, &c.device.prompt, c.hasSentExtraEnter())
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
	if c.gaveSecret && text.EnableCommand.In(c.given.Text) && !c.reply.lines().HasText("") { // The device has only logged it.
		c.reply.dropLines()
	}
	if c.reply.judge(prompt) {
		return c.rejected(c.failure())
	}
	return nil
}

// clearRetyped erases a rejected command that the device has typed again after its prompt.
func (c *command) clearRetyped(r reading) error {
	c.reply.rejectAt(r.waitingLine)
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
	words := strings.Trim(c.device.withoutSecrets(c.reply.takeComplaint()), "\n")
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
	return fmt.Errorf("the connection closed before %s had finished; %s", c.given.Shown, c.device.lastSeen(c.reply.lastText()))
}

func (c *command) stalled() error {
	c.endAnyProbe()
	if c.reply.rejection.Certain {
		return c.failure()
	}
	return timedOut("no output for %v after %s; %s", c.device.o.Timeout, c.given.Shown, c.device.lastSeen(c.reply.lastText()))
}
