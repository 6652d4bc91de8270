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
	// Pauses are where its output has stopped for a moment, in order.
	Pauses []Pause
	// HasEditor is set if the far end has shown a line editor at work, as by switching on bracketed paste.
	HasEditor bool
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

// Pause is an unfinished line, and the offset in Shown at which it begins.
type Pause struct {
	Line string
	At   int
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

// StartsEditor reports whether raw output holds what a line editor sends as it begins to read: the switch for
// bracketed paste, or a request for the cursor's position.
func StartsEditor(output string) bool {
	return strings.Contains(output, "\x1b[?2004h") || strings.Contains(output, "\x1b[6n")
}

// State judges the facts.
func (p Piped) State() PipeState {
	r := pipeReader{Piped: p, isReading: !p.NewTerminal, hasEditor: p.HasEditor}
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

	// hasRested is set if the output has paused at a prompt with no line left to read, and nothing was echoed since.
	hasRested bool

	hasEchoed, hasOutput, hasPrompted bool
	hasEditor                         bool // A line is shown again when it is read, so a bare prompt means idle.
}

func (r *pipeReader) read() {
	pausedAtPrompt := map[int]bool{}
	for _, pause := range r.Pauses {
		if r.IsPrompt(pause.Line) && r.outputBeforePrompt(pause.Line) == "" {
			r.prompt, pausedAtPrompt[pause.At] = pause.Line, true
		}
	}
	if output := r.outputBeforePrompt(r.Waiting); output != "" {
		r.Shown, r.Waiting = append(slices.Clip(r.Shown), output+"\n"...), r.prompt
	}
	if r.IsPrompt(r.Waiting) {
		r.prompt = r.Waiting
	}
	at := 0
	for line := range strings.Lines(string(r.Shown)) {
		r.readLine(strings.TrimSuffix(line, "\n"))
		r.hasRested = r.isReading && (r.hasRested || pausedAtPrompt[at])
		at += len(line)
	}
	if r.IsPrompt(r.Waiting) {
		for range max(r.promptsBefore(r.Waiting), strings.Count(r.Waiting, r.promptEnd()), 1) {
			r.takePrompt()
		}
	}
}

// outputBeforePrompt returns what comes before the prompt on an unfinished line, such as a question whose answer
// was echoed earlier, or "".
func (r *pipeReader) outputBeforePrompt(line string) string {
	output, found := strings.CutSuffix(line, r.prompt)
	if found && len(r.prompt) > 1 && (takesLine(output) || !r.IsPrompt(line)) {
		return output
	}
	return ""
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
	found = found && !IsBlank(sent) && r.IsPrompt(prompt) && (r.OffersEcho || r.hasPausedAt(prompt))
	if found {
		r.prompt = prompt
	}
	return found
}

func (r *pipeReader) hasPausedAt(line string) bool {
	return slices.ContainsFunc(r.Pauses, func(p Pause) bool { return p.Line == line })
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
	// A program that prints the very line that is next, as head and cat do, has read it.
	if len(r.queue) > 0 && (wasWaiting || takesLine(line) || line == r.queue[0]) {
		r.dequeue()
	}
	r.hasOutput = true
}

// takesLine reports whether output is a question, which reads a line.
func takesLine(output string) bool {
	return PlainQuestion.In(output) || strings.HasSuffix(output, "? ") || CredentialAsked(output) != NoCredential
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
	if r.hasRested && r.hasEchoed && r.next == len(r.Sent) && IsBlank(r.Waiting) { // A background job has printed since.
		return true
	}
	// A console shows its next login in place of a prompt.
	hasLoggedOut := len(r.Sent) > 0 && LogoutCommand.In(r.Sent[len(r.Sent)-1]) && r.next == len(r.Sent) && len(r.queue) == 0
	return CredentialAsked(r.Waiting) == Name || hasLoggedOut && !IsQuestion(r.Waiting)
}
