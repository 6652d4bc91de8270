package app

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"gotelnet/cmd/gotelnet/internal/features/device"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/output"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// paste joins --paste-wait to the connection and the user.
type paste struct {
	device.Paste
	link       *session.Link
	print      *report.Printer
	failures   *report.Failures
	atKeyboard bool // The input comes from a person, and not from a pipe.
	// options is nil while the setting is off.
	options atomic.Pointer[device.Options]
}

func newPaste(link *session.Link, pauses *output.Pauses, printer *report.Printer, failures *report.Failures, atKeyboard bool) *paste {
	p := &paste{link: link, print: printer, failures: failures, atKeyboard: atKeyboard}
	p.Options, p.OnHold, p.OnPanic, p.Pauses = p.currentOptions, p.hold, failures.Add, pauses
	p.OnPassword = func() {
		if c := p.link.Connection(); c != nil {
			c.ExpectAnswer()
		}
	}
	return p
}

func (p *paste) apply(s *settings.Store) {
	var o *device.Options
	if settings.PasteWait.In(s) {
		o = &device.Options{
			Layout: p.link.Layout, Prompt: settings.Prompt.In(s),
			Rejections: text.Rejections{OnlyOwn: true},
		}
	}
	p.options.Store(o)
}

func (p *paste) currentOptions() *device.Options {
	common, c := p.options.Load(), p.link.Connection()
	if common == nil || c == nil {
		return nil
	}
	o := *common
	o.Port, o.ServerEchoes = c, func() bool { return c.Mode().Hidden }
	return &o
}

// awaitLastLine gives the last line of a pipe the time that any other would get, up to a limit.
func (p *paste) awaitLastLine(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, lingerLimit)
	defer cancel()
	if p.AwaitLine(ctx) {
		p.failures.Add(errors.New("the device asks a question after the last line, and the input has no answer"))
	} else if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		p.print.Warn("no prompt has followed the last line within %v; see --prompt", lingerLimit)
	}
}

// hold tells the user why the rest of a paste is not going. A pipe cannot answer a question, so that ends the run.
func (p *paste) hold(asks bool) {
	c := p.link.Connection()
	if c == nil || c.Queued() == 0 {
		return
	}
	const choices = "At the telnet> prompt, 'unset paste-wait' sends it now, and 'drop' discards it"
	switch {
	case asks && !p.atKeyboard:
		p.failures.Add(fmt.Errorf("the device asks a question, so the last %d bytes of input were not sent", c.Drop()))
		_ = c.Close() // The failure has been recorded.
	case asks:
		c.ExpectAnswer()
		p.print.Announce("the rest of the paste is held, and follows once you have answered. " + choices)
	case p.atKeyboard:
		p.print.Announce("the rest of the paste waits for a prompt. " + choices)
	default:
		p.print.Announce("the rest of the input waits for a prompt; see --prompt")
	}
}
