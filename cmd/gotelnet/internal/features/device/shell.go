package device

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/device/shell"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/features/device/worker"
)

func (d *Device) runAtShell(c Command) error {
	if len(c.Source) > 1 && worker.SplitCommands(c.Source)[0].Lines > 1 {
		return fmt.Errorf("%s was not run: it has several lines, so give --shell before connecting", c.Shown)
	}
	command := shell.Command{Text: c.Text, Shown: c.Shown, Out: c.Out, Reboots: c.Reboots, Exact: c.Exact}
	err := d.shell.Run(command)
	if d.reboot != nil {
		err = d.afterRebootCommand(c, err)
	}
	if rejected := new(text.Rejected); c.Unparsed && errors.As(err, rejected) {
		return rejected.Err
	}
	return err
}

// Copy returns the work of copying a file. shown names it in errors.
func (d *Device) Copy(o *Options, shown string, copyFile func(worker.Remote) error) func(context.Context) error {
	return d.task(o, func() error {
		if err := d.finishReboot(); err != nil {
			return err
		}
		if err := d.reachPrompt(false); err != nil {
			return err
		}
		err := d.shell.Copy(shown, copyFile)
		if err == nil {
			shellConsole{d}.Tell([]byte("# " + shown + "\n"))
		}
		return err
	})
}

// HoldsShell reports whether keys would go to the worker of --shell, and not to a prompt.
func (d *Device) HoldsShell() bool { return d.shell.HasWorker() }

// ReleaseShell returns the work of getting from there to the prompt, for someone else to type at.
func (d *Device) ReleaseShell() func(context.Context) error {
	return d.task(d.o, func() error {
		if err := d.finishReboot(); err != nil {
			return err
		}
		return d.shell.ReturnToPrompt("the return to the prompt")
	})
}

// shellConsole is the Device as a shell.Console.
type shellConsole struct{ d *Device }

func (c shellConsole) Type(typed string, enter bool, reason string) error {
	defer func() { c.d.clock.text = time.Now() }()
	c.d.screen = screen{inOneRead: true}
	return c.d.link.send(keys{text: typed, enter: enter, reason: reason})
}

func (c shellConsole) TypeAnswer(question string) error {
	defer func() { c.d.clock.text = time.Now() }()
	c.d.screen = screen{inOneRead: true}
	r, _ := waitingLine{text: question}.allowedBy(c.d.o.Answers)
	r.answer.text, r.answer.enter = r.answer.text+"\n", false
	c.d.noteAnswer(r.answer)
	return c.d.link.send(r.answer)
}

func (c shellConsole) Await(quiet shell.Quiet) ([]byte, error) {
	due := time.Duration(math.MaxInt64)
	if quiet != shell.Forever {
		due = [...]wait{shell.AtOnce: atOnce, shell.Briefly: briefWait, shell.Long: uncertainWait, shell.VeryLong: bootSilenceWait}[quiet].on(c.d.link.roundTrip)
	}
	for {
		switch output, err := c.d.await(question, due); {
		case errors.Is(err, errTimeUp):
			return nil, shell.ErrTimeUp
		case !errors.Is(err, errLookAgain):
			return output, err
		}
	}
}

func (c shellConsole) Alive() {
	if time.Since(c.d.link.sentAt) > time.Millisecond { // Otherwise no answer has come yet.
		c.d.link.noteAnswer()
	}
	c.d.restartClock()
}

func (c shellConsole) Hide(on bool) {
	c.d.Narrator.Hide(on)
	if c.d.isJob {
		c.d.o.ToOwner.Hide(on)
	}
}

func (c shellConsole) Tell(plain []byte) {
	c.d.Narrator.Tell(plain)
	if c.d.isJob {
		c.d.o.ToOwner.Tell(plain)
	}
}

func (c shellConsole) ShowBoot(line string) { c.showBootText(line + "\n") }

func (c shellConsole) showBootText(shown string) {
	shown = c.d.withoutSecrets(shown)
	_, _ = io.WriteString(c.d.o.Stderr, shown) // The run does not depend on it.
	c.Tell([]byte(shown))
}

func (c shellConsole) ExpectReboot(r shell.Reboot) {
	c.d.reboot = &reboot{Reboot: r, began: time.Now()}
}

func (c shellConsole) Restarted(line string, sawBoot bool) {
	d := c.d
	d.reboot.seenToGo = d.reboot.seenToGo || sawBoot
	d.ready, d.screen, d.block = false, screen{}, block{}
	d.screen.feed([]byte(line))
}

func (c shellConsole) TerminalReply(output string) string {
	var query cursorQuery
	query.read([]byte(output))
	return c.d.replyTo(query)
}

func (c shellConsole) CancelReboot()                      { c.d.reboot = nil }
func (c shellConsole) Prompt() string                     { return c.d.prompt.Latest() }
func (c shellConsole) TypeEnablePassword() error          { return c.d.sendEnablePassword() }
func (c shellConsole) Write(to io.Writer, p []byte) error { return c.d.link.write(to, p) }
func (c shellConsole) AwaitPrompt() bool                  { return c.d.awaitPrompt() }

func (c shellConsole) ReachPrompt() error {
	c.d.ready = false
	return c.d.reachPrompt(false)
}

func (c shellConsole) RunAtPrompt(command shell.Command, rules *text.Rejections) error {
	return c.d.run(Command{Text: command.Text, Shown: command.Shown, Out: command.Out, rules: rules})
}
