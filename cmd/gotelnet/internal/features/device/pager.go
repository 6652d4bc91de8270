package device

import (
	"regexp"
	"strings"
	"unicode"
)

const keyName = `\b(space(bar)?|enter|return|cr|(any|other|a) key)\b`

var (
	dashedPager = newShape(
		`<?-{2,} ?[(\[]?more\b`,
		`^\W*[^\w\s] *(more|next)( \d+%)? *[^\w\s]\W*$`,
		`^\s*more(\.{2,}|\W*y\W+n)\W*$`,
	)
	pagerWords = newShape(`\bmore\b`, `\bnext (page|screen)`, `\bpage down\b`)
	continues  = newShape(`\b(continue|go on)\b`)
	namesKey   = newShape(keyName)
	pressWord  = newShape(`\W*\b(press|hit|type|strike)\b`)
	pagerHint  = newShape(`\bspace`, `\bq\b.*\b(quit|stop)`, `\bquit\b`)
	namesSpace = newShape(`space|(any|other) key`)
	namesEnter = newShape(`\b(enter|return|cr)\b`)
	endOfFile  = newShape(`^(\S+ |lines [\d/-]+ )?\(END\)\s*$`)
	lessPrompt = newShape(`^lines \d+-\d+\S*( \d+%)? ?$`)
	// lessHighlight is how less draws its first prompt, which is only the file's name.
	lessHighlight = newShape(`(^|[\r\n])(\x1b\[K)?\x1b\[(7|3)m[^\x1b]+\x1b\[(27|23|0)?m\x0f?(\x1b\[K)?\z`)
	cutShort      = newShape(`[a-z,_]$`, `\([^)]*$`)
)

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
	case isBlank(line):
		return r, false
	case at != nil:
	case endOfFile.in(line):
		r.answer = quitPager
		return r, true
	case c.isKnownPager(line):
	case dashedPager.in(line):
		at = dashedPager.find(line)
	case c.asksForNextPage(line):
		at = pressWord.find(line)
	default:
		return r, false
	}
	if at != nil && strings.ContainsFunc(line[:at[0]], isLetterOrDigit) && !pagerWords.in(line[:at[0]]) {
		r.outputBefore = at[0]
	}
	if cutShort.in(line) && !c.inLess {
		r.doubt = doubt
	}
	r.answer = pagerKeys(line[r.outputBefore:])
	return r, true
}

// isKnownPager finds the pagers of particular makers, and the prompts of less.
func (c pagerContext) isKnownPager(line string) bool {
	switch {
	case makersPager.in(line), makersPagerAbove.in(line), lessPrompt.in(line):
		return true
	case line == ":" && c.lines >= smallestPage:
		return true
	case makersPagerWarning.in(c.recent) && namesEnter.in(line):
		return true
	}
	return c.inLess && !isQuestion(line) && !mayBePrompt(line)
}

// asksForNextPage finds a request for a key that only shows more, and consents to nothing.
func (c pagerContext) asksForNextPage(line string) bool {
	followsOutput := c.readOnly && c.lines >= smallestPage/2 // Output may hold any word.
	switch {
	case !namesKey.in(line), plainQuestion.in(line), warning.in(line):
		return false
	case pagerWords.in(line):
		return true
	case !continues.in(line), warning.in(c.recent) && !followsOutput:
		return false
	}
	// An installer asks for Enter after a page of text too, and takes it for consent.
	return c.readOnly || pagerHint.in(line) || c.lines >= smallestPage && namesSpace.in(line)
}

func isLetterOrDigit(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

func pagerKeys(text string) keys {
	const reason = "the key for the next page"
	switch {
	case strings.Contains(text, "(y/n)"):
		return keys{text: "y", reason: reason}
	case namesEnter.in(text) && !namesSpace.in(text):
		return keys{enter: true, reason: reason}
	}
	return keys{text: " ", reason: reason}
}
