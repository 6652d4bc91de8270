package device

import (
	"regexp"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

// These are the questions at login that are answered without --answer.

// classifyHarmless finds a question whose answer changes nothing and promises nothing. previous is
// the text before the line, and banner is all of that.
func classifyHarmless(w waitingLine, previous string, banner text.Lines, ownPager *regexp.Regexp) (_ reading, found bool) {
	line, delay := w.text, briefWait
	if w.above { // The cursor has gone on, and a banner may lie between.
		delay = settleWait
		if at := text.AsksControl.Find(string(banner)); at != nil {
			line = string(banner[at[0]:at[1]])
		}
	}
	pressing := func(k keys) (reading, bool) {
		r := w.is(allowedLine, delay)
		r.answer = k
		r.answer.reason = "the key that the device asks for to begin"
		return r, true
	}
	key, asksKey := keyToBegin(line)
	switch {
	case text.Consent.In(line), text.ConsentByKey.In(previous):
	case !w.above && text.OffersMore(line, previous):
		return w.answeredBy(text.SpellingOfNo(line), "no, to an offer", briefWait), true
	case !w.above && text.MakersCtrlC.In(line):
		return pressing(keys{text: "\x03"})
	case text.Warning.In(line) && !text.BootsSoon.In(line):
	case asksKey:
		return pressing(key)
	case w.above:
	case text.IsChoice(line) && !text.PartOfCommand.In(line):
		return w.answeredBy("", "Enter, for the default", briefWait), true
	default:
		return classifyPager(w, pagerContext{own: ownPager, readOnly: true})
	}
	return reading{}, false
}

// keyToBegin returns the key that a line such as "Press Ctrl-Y to begin" asks for.
func keyToBegin(line string) (_ keys, found bool) {
	named := func() rune { return rune(line[text.KeyBeforeGoal.Find(line)[0]]) }
	switch {
	case text.AsksAnyKey.In(line):
		return keys{enter: true}, true
	case text.AsksSpace.In(line):
		return keys{text: " "}, true
	case text.AsksControl.In(line):
		return keys{text: string(named() & 0x1F)}, true
	case text.AsksLetter.In(line):
		return keys{text: string(named())}, true
	}
	return keys{}, false
}
