package device

import (
	"regexp"
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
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
	r = w.is(pager, briefWait)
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
		r.delay = uncertainWait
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
