package device

import (
	"bytes"
	"strings"
	"sync"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/term"
)

const (
	// A Pipe keeps this much of the start and of the end of each direction.
	pipeHead = 256 << 10
	pipeTail = 4 << 10
	// maxPipePauses is how many of the first reads a Pipe looks at for a prompt.
	maxPipePauses = 256
)

// Pipe follows piped input and the far end's output, to tell whether the input has been dealt with. It only
// copies bytes until it is asked. It is an output.Sink, and any goroutine may use it.
type Pipe struct {
	mu    sync.Mutex
	facts pipeFacts
	news  chan struct{}
}

// NewPipe returns a Pipe that has seen nothing.
func NewPipe() *Pipe { return &Pipe{news: make(chan struct{}, 1)} }

// News returns a channel that is ready whenever output has come since the last receive.
func (p *Pipe) News() <-chan struct{} { return p.news }

// pipeFacts belong to one connection.
type pipeFacts struct {
	sent, heard excerpt
	readEnds    []int // offsets in heard.head
	sentText    bool
	heardSince  bool
}

// excerpt is the start and the end of a stream.
type excerpt struct {
	head, tail []byte
	hasGap     bool
}

func (e *excerpt) add(p []byte) {
	n := min(len(p), pipeHead-len(e.head))
	e.head, p = append(e.head, p[:n]...), p[n:]
	if len(e.tail)+len(p) > 2*pipeTail {
		p = p[max(len(p)-pipeTail, 0):]
		e.tail, e.hasGap = append(e.tail[:0], e.tail[max(len(e.tail)-pipeTail, 0):]...), true
	}
	e.tail = append(e.tail, p...)
}

func (e *excerpt) end() string { return string(e.head[max(len(e.head)-pipeTail, 0):]) + string(e.tail) }

func (e *excerpt) lastLine() string {
	end := e.end()
	return end[strings.LastIndexByte(end, '\n')+1:]
}

// Sending takes input that is about to be sent.
func (p *Pipe) Sending(input []byte) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.facts.sent.add(input)
	if len(bytes.Trim(input, "\r\n")) > 0 {
		p.facts.sentText, p.facts.heardSince = true, false
	}
}

// Write takes the far end's output.
func (p *Pipe) Write(output []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	f := &p.facts
	f.heard.add(output)
	f.heardSince = true
	if len(f.readEnds) < maxPipePauses && len(f.heard.tail) == 0 {
		f.readEnds = append(f.readEnds, len(f.heard.head))
	}
	select {
	case p.news <- struct{}{}:
	default:
	}
	return len(output), nil
}

// End starts afresh, for the next connection.
func (p *Pipe) End() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.facts = pipeFacts{}
}

// HasSentText reports whether the input has held more than line ends.
func (p *Pipe) HasSentText() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.facts.sentText
}

// lastOutput returns the end of the far end's output, which holds any prompt.
func (p *Pipe) lastOutput() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.facts.heard.end()
}

// State says how far the far end has got, and quotes the end of its output for an error. Of the Options it uses
// Layout, ServerEchoes and Prompt. newTerminal is set if the server has asked about our terminal.
func (p *Pipe) State(o *Options, newTerminal bool) (state text.PipeState, lastSeen string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	f := &p.facts
	piped := text.Piped{
		Sent:        splitInput(string(f.sent.head) + string(f.sent.tail)),
		HasGaps:     f.sent.hasGap || f.heard.hasGap,
		HeardSince:  f.heardSince,
		HasEditor:   text.StartsEditor(f.heard.lastLine()),
		OffersEcho:  o.ServerEchoes(),
		NewTerminal: newTerminal,
		IsPrompt:    func(line string) bool { return o.matchesPrompt(line) || o.Prompt == nil && text.MayBePrompt(line) },
	}
	var s screen
	s.text.SetLayout(o.layout())
	start := 0
	for _, end := range f.readEnds {
		s.lines = append(s.lines, s.feed(f.heard.head[start:end])...)
		piped.Pauses = append(piped.Pauses, text.Pause{Line: s.unfinished(), At: len(s.lines)})
		start = end
	}
	s.lines = append(s.lines, s.feed(f.heard.head[start:])...)
	s.lines = append(s.lines, s.feed(f.heard.tail)...)
	w := s.waiting("")
	piped.Shown, piped.Waiting = s.lines[:w.start], w.text
	return piped.State(), text.LastSeen(piped.Shown.LastText() + "\n" + w.text)
}

// splitInput returns the lines of piped input as a terminal takes them.
func splitInput(input string) []string {
	input = strings.NewReplacer("\r\n", "\n", "\r", "\n", term.PasteStart, "", term.PasteEnd, "").Replace(input)
	return strings.Split(strings.TrimSuffix(input, "\n"), "\n")
}
