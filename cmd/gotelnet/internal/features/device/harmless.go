package device

import (
	"regexp"
	"strings"
)

// These are the questions at login that are answered without --answer.

const (
	press   = `\b(press|hit|strike|enter|type)\W+`
	toBegin = `\W* (key )?to (begin|start|continue|get started|log ?in|activate)`
)

var (
	asksAnyKey    = newShape(`\b(press|hit|strike)\W+(\w\W* or\W+)?(the\W+)?(any key|a key|enter|return|cr\b)`)
	asksSpace     = newShape(press + `(the )?space( ?bar)?` + toBegin)
	asksControl   = newShape(press + `(ctrl|control|ctl)[\W_]{0,3}[a-z]` + toBegin)
	asksLetter    = newShape(`\b(press|hit)\W+[a-z]` + toBegin)
	keyBeforeGoal = newShape(`[a-z]` + toBegin)
	offersDefault = newShape(
		`\w.*\s[\[(](default\W*)?[\w.-]+[\])] ?[:?>] ?$`,
		`\w ?[:?=] ?[\[(](default\W*)?[\w.-]+[\])] ?$`,
		`\b(enter|return|cr)\W* (for|to (use|keep|select)) (the )?default`,
		`\bor\W+(enter|return|cr)\W*[:?] ?$`,
	)
	asksTerminalType = newShape(`\bterm(inal)?\b`)
	defaultIsYesOrNo = newShape(`[\[(](y|n|yes|no|confirm)[\])]`, yesOrNo)
	offersExtra      = newShape(
		`\b(see|view|read|display|show)\b.*\blicen[cs]e`,
		`\bchange\b.*\b(password|now)\b`,
		`\bpassword\b.*\bchange`,
		`\b(set ?up|wizard|initial config\w*|configuration dialog)\b`,
	)
	consent      = newShape(`\b(accept|agree|consent|acknowledge|terms)`)
	consentByKey = newShape(
		`\b(press|hit)\w*\b.*\b(accept|agree|consent|acknowledge)`,
		`\b(accept|agree)\w*\b.*\bpress`,
	)
	// A default may be part of a command that someone has left unfinished, such as a copy.
	partOfCommand = newShape(`\b(file ?name|destination|source|remote host|director(y|ies))\b`)
)

// classifyHarmless finds a question whose answer changes nothing and promises nothing. previous is
// the text before the line, and banner is all of that.
func classifyHarmless(w waitingLine, previous string, banner lines, ownPager *regexp.Regexp) (_ reading, found bool) {
	line, believed := w.text, brief
	if w.above { // The cursor has gone on, and a banner may lie between.
		believed = settle
		if at := asksControl.find(string(banner)); at != nil {
			line = string(banner[at[0]:at[1]])
		}
	}
	pressing := func(k keys) (reading, bool) {
		r := w.is(allowedLine, believed)
		r.answer = k
		r.answer.reason = "the key that the device asks for to begin"
		return r, true
	}
	key, asksKey := keyToBegin(line)
	switch {
	case consent.in(line), consentByKey.in(previous):
	case !w.above && offersMore(line, previous):
		return w.answeredBy(spellingOfNo(line), "no, to an offer", brief), true
	case !w.above && makersCtrlC.in(line):
		return pressing(keys{text: "\x03"})
	case warning.in(line) && !bootsSoon.in(line):
	case asksKey:
		return pressing(key)
	case w.above:
	case isChoice(line) && !partOfCommand.in(line):
		return w.answeredBy("", "Enter, for the default", brief), true
	default:
		return classifyPager(w, pagerContext{own: ownPager, readOnly: true})
	}
	return reading{}, false
}

// enterCouldConsent reports whether a line that is harmless at a login would not be so inside a command.
func enterCouldConsent(line, previous string) bool {
	return isChoice(line) && !asksTerminalType.in(line) || asksAnyKey.in(line) && warning.in(previous)
}

// isChoice reports whether a line offers a default other than yes or no.
func isChoice(line string) bool {
	return offersDefault.in(line) && !defaultIsYesOrNo.in(line) && !mayBePrompt(line)
}

// keyToBegin returns the key that a line such as "Press Ctrl-Y to begin" asks for.
func keyToBegin(line string) (_ keys, found bool) {
	named := func() rune { return rune(line[keyBeforeGoal.find(line)[0]]) }
	switch {
	case asksAnyKey.in(line):
		return keys{enter: true}, true
	case asksSpace.in(line):
		return keys{text: " "}, true
	case asksControl.in(line):
		return keys{text: string(named() & 0x1F)}, true
	case asksLetter.in(line):
		return keys{text: string(named())}, true
	}
	return keys{}, false
}

// spellingOfNo returns "no" as a question writes it.
func spellingOfNo(question string) string {
	switch {
	case asksWholeWord.in(question):
		return "no"
	case strings.Contains(question, "Y/N"):
		return "N"
	}
	return "n"
}

func offersMore(line, previous string) bool {
	return defaultIsYesOrNo.in(line) && (offersExtra.in(line) || offersExtra.in(previous+" "+line) && !warning.in(line))
}
