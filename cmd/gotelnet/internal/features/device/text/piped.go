package text

import (
	"slices"
	"strings"
)

// Piped holds the facts about lines that were sent without waiting for replies, as a pipe sends them.
type Piped struct {
	Sent []string
	// Shown is what the far end has printed since the connection was made, and Waiting is its unfinished line.
	Shown   Lines
	Waiting string
	// Pauses are the unfinished lines at which its output has stopped for a moment.
	Pauses []string
	// HasGaps is set if Sent or Shown was too long to be kept whole.
	HasGaps bool
	// HeardSince is set if any data has come since the last text was sent.
	HeardSince bool
	// OffersEcho is set if the server has negotiated the echo. NewTerminal is set if it has asked about our
	// terminal, as a server does that starts a program for each caller.
	OffersEcho, NewTerminal bool
	// IsPrompt reports whether a line may be a prompt.
	IsPrompt func(line string) bool
}

// PipeState is how far the far end has got with piped lines.
type PipeState string

// The values of PipeState.
const (
	Unanswered PipeState = "unanswered"
	// Answered means that a reply has begun, and that there is no prompt to mark its end.
	Answered   PipeState = "answered"
	PromptDue  PipeState = "a prompt is due"
	PromptBack PipeState = "the prompt is back"
)

// leadingPrompt is a shell's prompt that has output after it on its line.
var leadingPrompt = newShape(`^\S*?[>#$%] `)

// feedsProgram is a line that shows that some lines are a program's input, and so bring no prompt.
var feedsProgram = newShape(`\x04`, `(^|[;&|] *)read\b`)

// State judges the facts.
func (p Piped) State() PipeState {
	r := pipeReader{Piped: p, isReading: !p.NewTerminal}
	r.read()
	hasPrompts := r.prompt != "" && (p.OffersEcho || r.hasEchoed)
	switch {
	case hasPrompts && p.HeardSince && r.isBack():
		return PromptBack
	case hasPrompts:
		return PromptDue
	case !p.HeardSince:
		return Unanswered
	case p.OffersEcho && IsBlank(p.Waiting) && (!r.hasOutput || CredentialAsked(p.Shown.LastText()) == Password):
		return Unanswered // Only the terminal has spoken, or a login is still checking.
	}
	return Answered
}

// pipeReader follows the lines through the far end.
//
// A Unix terminal echoes lines as they arrive, long before a shell without a line editor reads them. Such a shell
// shows a bare prompt while it runs each, so its prompts have to be counted.
type pipeReader struct {
	Piped
	prompt string // the latest one

	next      int      // the first line of Sent that has not been echoed
	queue     []string // The terminal has echoed these, and nothing has read them yet.
	isReading bool     // The next line is taken at once.
	afterEcho bool     // The latest line shown was an echo.
	takesText bool     // The lines go into a banner or the like, and bring no prompts.

	hasEchoed, hasOutput, hasPrompted bool
	hasEditor                         bool // A line is shown again when it is read, so a bare prompt means idle.
}

func (r *pipeReader) read() {
	for _, line := range append(slices.Clone(r.Pauses), r.Waiting) {
		if r.IsPrompt(line) {
			r.prompt = line
		}
	}
	for line := range strings.Lines(string(r.Shown)) {
		r.readLine(strings.TrimSuffix(line, "\n"))
	}
	if r.IsPrompt(r.Waiting) {
		for range max(r.promptsBefore(r.Waiting), strings.Count(r.Waiting, r.promptEnd()), 1) {
			r.takePrompt()
		}
	}
}

func (r *pipeReader) readLine(line string) {
	wasEcho := r.afterEcho
	r.afterEcho = true
	if len(r.queue) > 0 && r.cutsToPrompt(line, r.queue[0]) {
		r.hasEditor = true
		r.takePrompt()
		return
	}
	const mostUnechoed = 3 // A password is not echoed, and nor is a key for a pager.
	for i, sent := range r.Sent[r.next:min(r.next+1+mostUnechoed, len(r.Sent))] {
		switch {
		case IsBlank(sent) && (i > 0 || !wasEcho):
			continue
		case strings.TrimSpace(line) == strings.TrimSpace(sent):
		case r.cutsToPrompt(line, sent):
			r.takePrompt()
			r.isReading = len(r.queue) == 0
		default:
			continue
		}
		r.next += i + 1
		r.takeEcho(sent)
		return
	}
	r.afterEcho = false
	r.readOutput(line, wasEcho)
}

// cutsToPrompt reports whether line is a prompt and then the echo of sent, and notes that prompt.
func (r *pipeReader) cutsToPrompt(line, sent string) bool {
	prompt, found := strings.CutSuffix(strings.TrimRight(line, " "), strings.TrimRight(sent, " "))
	// A service that does not offer to echo may just quote the request in its reply.
	found = found && !IsBlank(sent) && r.IsPrompt(prompt) && (r.OffersEcho || slices.Contains(r.Pauses, prompt))
	if found {
		r.prompt = prompt
	}
	return found
}

func (r *pipeReader) takeEcho(sent string) {
	r.hasEchoed = r.hasEchoed || !IsBlank(sent)
	if !r.isReading && !r.takesText {
		r.queue = append(r.queue, sent)
	}
	r.isReading = false
}

func (r *pipeReader) takePrompt() {
	r.hasPrompted, r.takesText = true, false
	r.isReading = len(r.queue) == 0
	r.dequeue()
}

func (r *pipeReader) dequeue() { r.queue = r.queue[min(1, len(r.queue)):] }

func (r *pipeReader) readOutput(line string, followsEcho bool) {
	if IsBlank(line) || len(line) > MaxLine {
		r.hasOutput = r.hasOutput || !IsBlank(line)
		return
	}
	if r.prompt == "" && followsEcho && r.OffersEcho {
		if at := leadingPrompt.Find(line); at != nil && r.IsPrompt(line[:at[1]]) {
			r.prompt = line[:at[1]]
		}
	}
	if r.prompt != "" {
		for range r.promptsBefore(line + " ") {
			r.takePrompt()
		}
		r.takesText = r.takesText || followsEcho && AsksForText.In(line)
	}
	// A reader that was at its prompt before we came takes a line, and so does a question.
	wasWaiting := !r.hasPrompted && !r.hasOutput
	if len(r.queue) > 0 && (wasWaiting || PlainQuestion.In(line) || CredentialAsked(line) != NoCredential) {
		r.dequeue()
	}
	r.hasOutput = true
}

// promptEnd is what the prompt ends in, whatever folder or user it names.
func (r *pipeReader) promptEnd() string { return r.prompt[max(len(r.prompt)-len("$ "), 0):] }

// promptsBefore counts the prompts with which a line begins.
func (r *pipeReader) promptsBefore(line string) (count int) {
	for ; ; count++ {
		at := leadingPrompt.Find(line)
		switch {
		case at != nil && (strings.HasSuffix(line[:at[1]], r.promptEnd()) || line[:at[1]] == "> "):
			line = line[at[1]:]
		case strings.HasPrefix(line, r.prompt):
			line = line[len(r.prompt):]
		default:
			return count
		}
	}
}

// isBack reports whether the far end has dealt with every line.
func (r *pipeReader) isBack() bool {
	canCount := strings.HasSuffix(r.prompt, " ") && !r.hasEditor && !r.HasGaps && !slices.ContainsFunc(r.Sent, feedsProgram.In)
	if r.IsPrompt(r.Waiting) {
		return r.isReading || !canCount
	}
	// A console shows its next login in place of a prompt.
	hasLoggedOut := len(r.Sent) > 0 && LogoutCommand.In(r.Sent[len(r.Sent)-1]) && r.next == len(r.Sent) && len(r.queue) == 0
	return CredentialAsked(r.Waiting) == Name || hasLoggedOut && !IsQuestion(r.Waiting)
}
