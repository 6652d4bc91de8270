package device

import (
	"context"
	"io"
	"strings"
	"sync"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/features/expect"
	"gotelnet/cmd/gotelnet/internal/output"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/term"
)

// The phases of a pasted line, besides replying.
const (
	secretAsked  phase = "password asked"
	stallTold    phase = "told of the wait"
	questionTold phase = "told of the question"
)

// fullScreen is a class that only a paste has.
const fullScreen class = "a full-screen program"

// pasteRules types nothing. So a line that only looks like a prompt counts as one, once the device has been
// quiet at it for long enough.
var pasteRules = []rule[*pastedLine]{
	{anyPhase, knownPrompt, atOnce, (*pastedLine).finish, done},
	{anyPhase, likePrompt, briefWait, (*pastedLine).finish, done},
	{anyPhase, insideBlock, atOnce, (*pastedLine).stayInBlock, done},
	{anyPhase, fullScreen, atOnce, (*pastedLine).pass, done},
	{replying, passwordQuestion, atOnce, (*pastedLine).expectAnswer, secretAsked},
	{secretAsked, passwordQuestion, uncertainWait, (*pastedLine).tell, questionTold},
	{replying, question, uncertainWait, (*pastedLine).tell, questionTold},
	{stallTold, question, uncertainWait, (*pastedLine).tell, questionTold},
	{stallTold, passwordQuestion, uncertainWait, (*pastedLine).tell, questionTold},
	{replying, anyClass, pasteStallWait, (*pastedLine).tell, stallTold},
}

// Paste says when a device is ready for the next line of a paste. It is an output.Sink.
type Paste struct {
	// Options returns the user's --prompt and the connection, or nil while --paste-wait is off.
	Options func() *Options
	// OnHold is told that the device has not come back to a prompt, and whether it asks something.
	OnHold func(asks bool)
	// OnPassword is told as soon as the device asks for one.
	OnPassword func()
	OnPanic    func(error)
	Pauses     *output.Pauses

	// mu guards the rest. While a line is being watched, its goroutine has the device.
	mu        sync.Mutex
	device    Device
	buffer    expect.Buffer
	gaps      term.Gaps
	bracketed bool // The far end has asked for pastes in brackets, and takes them whole.
	stop      context.CancelFunc
	// verdict says whether the latest line has left a question open.
	verdict chan bool
	// watched is closed when the latest line's goroutine has ended.
	watched chan struct{}
}

// Write takes the device's output.
func (p *Paste) Write(output []byte) (int, error) {
	o := p.Options()
	if o == nil {
		return len(output), nil
	}
	p.mu.Lock()
	p.gaps.Observe(output)
	watching := p.stop != nil
	if !watching {
		p.device.screen.text.SetLayout(o.layout())
		p.device.screen.feed(output)
	}
	p.mu.Unlock()
	if watching {
		return p.buffer.Write(output)
	}
	return len(output), nil
}

// End stops watching, because the connection has ended.
func (p *Paste) End() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.gaps.Reset()
	p.bracketed = false
	if p.stop != nil {
		p.stop()
	}
}

// Watch calls proceed, on another goroutine, once the device has dealt with a line that is about to be sent.
func (p *Paste) Watch(line string, proceed func()) {
	o := p.Options()
	p.mu.Lock()
	defer p.mu.Unlock()
	p.bracketed = strings.LastIndex(line, term.PasteStart) > strings.LastIndex(line, term.PasteEnd) ||
		p.bracketed && !strings.Contains(line, term.PasteEnd)
	if o == nil || p.bracketed {
		go proceed()
		return
	}
	if p.stop != nil {
		p.stop()
	} else {
		p.buffer.Keep(true)
	}
	ctx, stop := context.WithCancel(context.Background())
	earlier, watched := p.watched, make(chan struct{})
	verdict := make(chan bool, 1)
	p.stop, p.watched, p.verdict = stop, watched, verdict
	go func() {
		defer report.OnPanic(p.OnPanic)
		defer close(watched)
		defer stop()
		if earlier != nil {
			<-earlier
		}
		p.follow(ctx, o, line, verdict)
		select { // A question that was answered in the meantime is no longer open.
		case <-verdict:
		default:
		}
		close(verdict)
		p.mu.Lock()
		if p.watched == watched {
			p.stop = nil
		}
		p.mu.Unlock()
		if ctx.Err() == nil {
			proceed()
		}
	}()
}

// AwaitLine waits until the device has dealt with the last line, and reports whether it asks a question instead.
func (p *Paste) AwaitLine(ctx context.Context) (asks bool) {
	p.mu.Lock()
	verdict := p.verdict
	p.mu.Unlock()
	if verdict != nil {
		select {
		case asks = <-verdict:
		case <-ctx.Done():
		}
	}
	return asks
}

// noPrompt stands for the prompt while none is known. No real line can equal it.
const noPrompt = "\x00"

func (p *Paste) follow(ctx context.Context, o *Options, pasted string, verdict chan bool) {
	d := &p.device
	d.Output, d.Pauses = &p.buffer, p.Pauses
	// It ends early only with the connection, or when another paste has begun.
	_ = d.task(o, func() error {
		line := d.screen.waiting(d.prompt.Latest()).text
		switch {
		case text.MayBePrompt(line) && line != d.block.prompt && !d.block.isText, o.matchesPrompt(line):
			d.prompt.Learn(line)
			d.block = block{}
		case d.prompt.Latest() == "":
			d.prompt.Learn(noPrompt)
		}
		d.echoes = d.echoes || o.ServerEchoes()
		if credentialAsked(line) == passwordQuestion {
			d.screen.clearUnfinished()
			defer func(before bool) { d.echoes = before }(d.echoes)
			d.echoes = false
		}
		d.link.sentAt = time.Now()
		c := d.newCommand(Command{Text: pasted, Shown: "the paste", Out: io.Discard})
		return converse(d, &pastedLine{c, p, verdict}, pasteRules, replying)
	})(ctx)
	d.link.abandon()
}

// pastedLine is the dialogue for one line of a paste.
type pastedLine struct {
	*command
	paste   *Paste
	verdict chan bool
}

func (l *pastedLine) classify(_ phase, silent bool) reading {
	l.paste.mu.Lock()
	inProgram := l.paste.gaps.Whole() && !l.paste.gaps.Open()
	l.paste.mu.Unlock()
	r := l.command.classify(replying, silent)
	switch {
	case inProgram:
		r = r.is(fullScreen, atOnce)
	case r.class == likePrompt && l.reply.echo.Awaited():
		r.delay = noAnswerWait
	case credentialAsked(r.text) == passwordQuestion && r.class != knownPrompt:
		r = r.is(passwordQuestion, atOnce)
	case r.class == pager, credentialAsked(r.text) != "" && r.class != knownPrompt:
		r = r.is(question, atOnce)
	}
	return r
}

func (*pastedLine) pass(reading) error { return nil }

func (l *pastedLine) expectAnswer(reading) error {
	l.paste.OnPassword()
	return nil
}

func (l *pastedLine) tell(r reading) error {
	asks := r.class == question || r.class == passwordQuestion
	l.paste.OnHold(asks)
	if len(l.verdict) == 0 && (asks || l.reply.typedAt == noPrompt) {
		l.verdict <- asks
	}
	return nil
}
