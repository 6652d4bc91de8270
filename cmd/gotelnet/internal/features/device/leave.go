package device

import (
	"context"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

// LeaveLimit bounds the time that Leave takes.
const LeaveLimit = 4 * time.Second

// Busy reports whether Leave has something to cancel. Any goroutine may call it.
func (d *Device) Busy() bool { return d.busy.Load() || d.shell.Busy() }

// setCancel records how to cancel what has been begun. It is nil once that has ended.
func (d *Device) setCancel(cancel func()) {
	d.cancel = cancel
	d.busy.Store(cancel != nil)
}

// Leave cancels the command, question, pager or block that a run has left unfinished, so that
// the next user of the console finds a prompt. It never answers a question.
func (d *Device) Leave() { d.leave(d.shell.Leave) }

// leave cancels our command, and then calls rest.
func (d *Device) leave(rest func()) {
	d.link.abandon()
	if !d.Busy() {
		return
	}
	defer func() {
		line := d.screen.waiting(d.prompt.Latest()).text
		d.InvalidatePrompt()
		d.leftAt = line
	}()
	ctx, stop := context.WithTimeout(context.Background(), LeaveLimit)
	defer stop()
	_ = d.link.resumable(func() error { // The failure that led here is the one to report.
		d.link.port.Drop() // Paced keys that have not gone yet must not follow.
		if d.cancel != nil {
			d.cancel()
		}
		rest()
		return nil
	})(ctx)
	d.link.abandon()
}

// Recover prepares for another command after one that was Rejected.
func (d *Device) Recover() {
	if !d.ready {
		d.leave(func() {})
	}
}

func (c *command) cancel() {
	for _, k := range c.cancelKeys() {
		c.reply.restart()
		if c.device.link.send(k) != nil || c.device.awaitPrompt() {
			break
		}
	}
}

// awaitPrompt reports whether a known prompt is back soon, or nothing more can be done.
func (d *Device) awaitPrompt() bool {
	for deadline := time.Now().Add(uncertainWait.on(d.link.roundTrip)); time.Now().Before(deadline); {
		line, limit := d.screen.unfinished(), time.Until(deadline)
		back := d.prompt.IsLatest(line) || text.IsPromptVariant(d.prompt.Latest(), line, "")
		if back {
			limit = splitReadWait.min
		}
		output, err := d.link.take(limit)
		if err != nil || back && len(output) == 0 {
			return true
		}
		d.screen.feed(output)
	}
	return false
}

var interrupt = keys{text: "\x03", reason: "Ctrl-C, to cancel our own command"}

// cancelKeys returns the keys to try, one after the other, until the prompt is back.
func (c *command) cancelKeys() []keys {
	var toTry []keys
	typedButNotRun := c.typed != nil
	c.typed = nil
	seen := c.classify(replying, false)
	asked := c.reply.lines().LastText() + " " + c.reply.previous + " " + seen.text
	switch {
	case seen.class == pager:
		toTry = append(toTry, quitPager)
	case c.device.block.isOpen():
	case text.AnyKeyConsents.In(asked) && !text.CancelsByCtrlC.In(asked), c.probe != nil, seen.class == knownPrompt,
		seen.class == listingEnd:
		return nil
	}
	if typedButNotRun {
		toTry = append(toTry, keys{text: clearLine, reason: "keys that clear the line"})
	}
	toTry = append(toTry, interrupt)
	switch {
	case c.device.block.delimiter != "":
		toTry = append(toTry, keys{text: c.device.block.delimiter, enter: true, reason: "the delimiter, to end our own text"})
	case text.MakersStopsByCaret.In(c.reply.typedAt):
		toTry = append(toTry, keys{text: "\x1e", reason: "Ctrl-^, which stops a command on such a device"})
	}
	return toTry
}
