package device

import (
	"fmt"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"regexp"
	"strings"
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

	knownPrompt class = "the prompt"
	likePrompt  class = "perhaps a prompt"
	probeAnswer class = "the same line again"
	tookEnter   class = "what Enter has brought in place of the same line"
	insideBlock class = "the wait for a block's next line"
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
	// helpShown follows a line whose ? has shown help. Enter would run what is left of the line.
	helpShown class = "the line again, after help"
	// question is any other request. Nothing is ever typed at it.
	question class = "a question"
)

func (c class) showsNothing() bool { return c == silence || c == blankLine || c == caretEcho }
func (c class) mayBeBusy() bool    { return c.showsNothing() || c == plainText }

// reading is a line at which a device waits, classified.
type reading struct {
	waitingLine
	class        class
	doubt        wait // It is how long the device must stay at the line before the class is believed.
	answer       keys
	outputBefore int // It is how much of a pager's line is output.
}

func (r reading) String() string { return fmt.Sprintf("%.80q is %s", r.text, r.class) }

func (w waitingLine) is(c class, doubt wait) reading {
	return reading{waitingLine: w, class: c, doubt: doubt}
}

// answeredBy returns the reading of a question that reply answers. Many devices act on a single key at
// once, and an Enter after it would answer their next question.
func (w waitingLine) answeredBy(reply, reason string, doubt wait) reading {
	r := w.is(allowedLine, doubt)
	r.answer = keys{text: reply, enter: true, reason: reason}
	if len(reply) == 1 && !text.AsksWholeWord.In(w.text) {
		r.class, r.answer.enter = allowedKey, false
	}
	return r
}

// allowedBy returns the reading of a line for which the user has given an answer.
func (w waitingLine) allowedBy(answers []string) (_ reading, found bool) {
	reply, found := text.AnswerFor(w.text, answers)
	if text.EndsLikeQuestion.In(w.text) && !w.above {
		return w.answeredBy(reply, "the user's --answer", brief), found
	}
	return w.answeredBy(reply, "the user's --answer", doubt), found
}

// credentialAsked returns nameQuestion or passwordQuestion for a line that is one, or else "".
func credentialAsked(line string) class { return credentialClasses[text.CredentialAsked(line)] }

// privilegeAsked is credentialAsked for a line that follows a command.
func privilegeAsked(command, line string) class {
	return credentialClasses[text.PrivilegeAsked(command, line)]
}

var credentialClasses = [...]class{text.Name: nameQuestion, text.Password: passwordQuestion}

var quitPager = keys{text: "q", reason: "the key that ends the pager"}

// pagerContext is what tells a pager from a question that is worded like one.
type pagerContext struct {
	own      *regexp.Regexp // from --pager
	readOnly bool           // The command only shows something.
	lines    int            // how many the reply has so far
	recent   string         // its last few lines
	inLess   bool           // The line is highlighted, by a program that has taken over the keypad.
}

func classifyPager(w waitingLine, c pagerContext) (r reading, found bool) {
	line := w.text
	r = w.is(pager, brief)
	var at []int // where the pager's own text is, if output may come before it
	if c.own != nil {
		at = c.own.FindStringIndex(line)
	}
	switch {
	case text.IsBlank(line):
		return r, false
	case at != nil:
	case text.EndOfFile.In(line):
		r.answer = quitPager
		return r, true
	case c.isKnownPager(line):
	case text.DashedPager.In(line):
		at = text.DashedPager.Find(line)
	case c.asksForNextPage(line):
		at = text.PressWord.Find(line)
	default:
		return r, false
	}
	if at != nil && strings.ContainsFunc(line[:at[0]], text.IsLetterOrDigit) && !text.PagerWords.In(line[:at[0]]) {
		r.outputBefore = at[0]
	}
	if text.CutShort.In(line) && !c.inLess {
		r.doubt = doubt
	}
	r.answer = pagerKeys(line[r.outputBefore:])
	return r, true
}

// isKnownPager finds the pagers of particular makers, and the prompts of less.
func (c pagerContext) isKnownPager(line string) bool {
	switch {
	case text.MakersPager.In(line), text.MakersPagerAbove.In(line), text.LessPrompt.In(line):
		return true
	case line == ":" && c.lines >= text.SmallestPage:
		return true
	case text.MakersPagerWarning.In(c.recent) && text.NamesEnter.In(line):
		return true
	}
	return c.inLess && !text.IsQuestion(line) && !text.MayBePrompt(line)
}

// asksForNextPage finds a request for a key that only shows more, and consents to nothing.
func (c pagerContext) asksForNextPage(line string) bool {
	followsOutput := c.readOnly && c.lines >= text.SmallestPage/2 // Output may hold any word.
	switch {
	case !text.NamesKey.In(line), text.PlainQuestion.In(line), text.Warning.In(line):
		return false
	case text.PagerWords.In(line):
		return true
	case !text.Continues.In(line), text.Warning.In(c.recent) && !followsOutput:
		return false
	}
	// An installer asks for Enter after a page of text too, and takes it for consent.
	return c.readOnly || text.PagerHint.In(line) || c.lines >= text.SmallestPage && text.NamesSpace.In(line)
}

func pagerKeys(line string) keys {
	const reason = "the key for the next page"
	switch {
	case strings.Contains(line, "(y/n)"):
		return keys{text: "y", reason: reason}
	case text.NamesEnter.In(line) && !text.NamesSpace.In(line):
		return keys{enter: true, reason: reason}
	}
	return keys{text: " ", reason: reason}
}
