package device

import (
	"fmt"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

// class is the kind of line at which a device waits. A dialogue decides by this and its phase alone.
type class string

const (
	anyClass class = "any"

	silence   class = "no answer"
	blankLine class = "an empty line"
	plainText class = "text"
	// caretEcho is how a Unix terminal shows control keys while a program reads whole lines.
	caretEcho class = "the echo of a terminal that reads whole lines"
	// leftWorker is the output of a worker whose own run has lost its link.
	leftWorker class = "a worker that another run has left behind"

	knownPrompt class = "the prompt"
	likePrompt  class = "perhaps a prompt"
	listingEnd  class = "the prompt, or a line of the listing"
	probeAnswer class = "the same line again"
	tookEnter   class = "what Enter has brought in place of the same line"
	insideBlock class = "the wait for a block's next line"
	leftOpen    class = "perhaps the second prompt of a shell"
	typedAhead  class = "a prompt with text after it"

	codeQuestion     class = "a shared console's request for its code"
	nameQuestion     class = "a request for a name"
	passwordQuestion class = "a request for a password"
	strayPassword    class = "a request for a password that does not follow our name"
	refusal          class = "a refusal"
	menu             class = "a menu"
	nextLogin        class = "the start of another login"
	endless          class = "one request too many"
	countdown        class = "a boot"
	loggedOut        class = "the end of the session"
	complaint        class = "a complaint with no prompt after it"

	// These have keys that answer them.
	allowedLine class = "a question that may be answered with a line"
	allowedKey  class = "a question that may be answered with one key"
	pager       class = "a pager"
	// waitsForEnter is the echo, if any, of an answer of one key.
	waitsForEnter class = "no more than the echo of a key"
	// overlong is the faithful echo of a line that a Unix terminal would cut short.
	overlongEcho class = "the echo of a very long line"
	// helpShown follows a line whose ? has shown help. Enter would run what is left of the line.
	helpShown class = "the line again, after help"

	// question is any other request. Nothing is ever typed at it.
	question class = "a question"
)

func (c class) showsNothing() bool { return c == silence || c == blankLine || c == caretEcho }

func (c class) mayBeBusy() bool { return c.showsNothing() || c == plainText }

// reading is a line at which a device waits, classified.
type reading struct {
	waitingLine
	class class
	// delay is how long the device must stay at the line before the class is believed.
	delay  wait
	answer keys
	// outputBefore is how much of a pager's line is output.
	outputBefore int
	// isNoProgress is set if acting on the line must not put the time limit off.
	isNoProgress bool
}

func (r reading) String() string { return fmt.Sprintf("%.80q is %s", r.text, r.class) }

func (w waitingLine) is(c class, delay wait) reading {
	return reading{waitingLine: w, class: c, delay: delay}
}

// answeredBy returns the reading of a question that reply answers. Many devices act on a single key at
// once, and an Enter after it would answer their next question.
func (w waitingLine) answeredBy(reply, reason string, delay wait) reading {
	r := w.is(allowedLine, delay)
	r.answer = keys{text: reply, enter: true, reason: reason}
	if len(reply) == 1 && !text.AsksWholeWord.In(w.text) {
		r.class, r.answer.enter = allowedKey, false
	}
	return r
}

// allowedBy returns the reading of a line for which the user has given an answer.
func (w waitingLine) allowedBy(answers []string) (_ reading, found bool) {
	reply, found := text.AnswerFor(w.text, answers)
	delay := uncertainWait
	if text.EndsLikeQuestion.In(w.text) && !w.above {
		delay = briefWait
	}
	r := w.answeredBy(reply, "the user's --answer", delay)
	if found && text.AsksSecret.In(w.text) && !text.PlainQuestion.In(w.text) && reply != "" {
		r.answer.secret = secretAnswer
	}
	return r, found
}

// credentialAsked returns nameQuestion or passwordQuestion for a line that is one, or else "".
func credentialAsked(line string) class { return credentialClasses[text.CredentialAsked(line)] }

// privilegeAsked is credentialAsked for a line that follows the command.
func (c *command) privilegeAsked(line string) class {
	return credentialClasses[text.PrivilegeAsked(c.given.Text, c.reply.typedAt, line)]
}

var credentialClasses = [...]class{text.Name: nameQuestion, text.Password: passwordQuestion}
