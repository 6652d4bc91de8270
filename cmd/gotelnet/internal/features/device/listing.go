package device

import (
	"fmt"
	"strings"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

// A listing may hold the very text of the prompt, as in a banner, and the device may pause just there. So a
// probe confirms its end. A prompt comes back after Enter, and a listing that has only paused goes on.

// confirming is the phase after that Enter.
const confirming phase = "confirming"

// enterHabit is what a device does with an empty line.
type enterHabit uint8

const (
	enterUntested enterHabit = iota
	enterAnswered
	enterIgnored
)

// confirmation is the probe of a listing's end.
type confirmation struct {
	prompt string
	mark   replyMark

	sentAt time.Time
	reads  int
	// loneEndAt is when a line end came by itself, straight after our Enter. If a pause follows, it was the
	// echo of a Unix terminal, which does not wait for the listing to end.
	loneEndAt time.Time
	wasEchoed bool
}

func (p *confirmation) read(output []byte, roundTrip time.Duration) {
	switch p.reads++; {
	case p.reads == 1 && string(output) == "\r\n" && time.Since(p.sentAt) < briefWait.min+roundTrip:
		p.loneEndAt = time.Now()
	case p.reads == 2 && !p.loneEndAt.IsZero():
		p.wasEchoed = time.Since(p.loneEndAt) >= splitReadWait.min
	}
}

// needsConfirming reports whether a known prompt may be a line of a listing, and Enter would show that.
// Elsewhere a reply that fits one read is believed, which saves a round trip for each command.
func (c *command) needsConfirming(prompt string) bool {
	r := &c.reply
	if !c.mayConfirm || c.device.enter == enterIgnored || r.count < 2 || !r.echo.Over || r.rejection.Suspected {
		return false
	}
	isLongListing := r.rejection.ReadOnly && c.isLong() && (c.given.Last || c.lastPager != "" || r.size > oneRead)
	return (isLongListing || text.ListsConfiguration.In(c.given.Text)) && !text.MakersRepeats.In(prompt)
}

func (c *command) startConfirming(r reading) error {
	if c.confirmations++; c.confirmations > maxConfirmations {
		return fmt.Errorf("%s failed: its end cannot be told, because the device goes on after each prompt", c.given.Shown)
	}
	_, k := newProbe(r.text, false)
	err := c.device.link.send(k)
	c.confirmation = &confirmation{prompt: r.text, mark: c.reply.mark(r.waitingLine), sentAt: time.Now()}
	return err
}

func (c *command) classifyConfirming() reading {
	p, prompt := c.confirmation, &c.device.prompt
	w, answer := c.reply.since(p.mark)
	isBack := len(answer) > 0 && prompt.IsLatest(w.text) || p.reads > 0 && w.text != p.prompt && repeats(w.text, p.prompt)
	if isBack {
		answer, _ = prompt.CutUpper(answer)
	}
	others := 0
	for line := range strings.Lines(string(answer)) {
		line = text.WithoutLog(strings.TrimSuffix(line, "\n"), p.prompt)
		if !text.IsBlank(strings.ReplaceAll(line, strings.TrimSpace(p.prompt), "")) {
			others++
		}
	}
	switch {
	case isBack && others == 0:
		return w.is(probeAnswer, atOnce)
	case isBack, others > len(prompt.Upper), len(answer) > maxHeld:
		return w.is(plainText, atOnce)
	case others > 0, !text.IsBlank(w.text) && !prompt.IsLatest(w.text):
		return w.is(plainText, uncertainWait)
	case c.device.enter == enterUntested: // It may ignore an empty line.
		return w.is(probeAnswer, noAnswerWait)
	}
	return w.is(silence, atOnce)
}

// finishConfirmed ends the command where the probe began.
func (c *command) finishConfirmed(reading) error {
	p := c.confirmation
	c.confirmation = nil
	if p.reads == 0 {
		c.device.enter = enterIgnored
	}
	return c.finish(c.reply.rewind(p.mark, p.prompt).is(knownPrompt, atOnce))
}

// resumeListing keeps what was taken for the prompt, because it was output.
func (c *command) resumeListing(reading) error {
	p := c.confirmation
	c.confirmation, c.probed = nil, p.prompt
	if p.wasEchoed {
		c.reply.joinLinesAt(p.mark)
	}
	return nil
}
