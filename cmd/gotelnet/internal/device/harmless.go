package device

// These are the questions at login that are answered without the user's leave.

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
	offersDefault = newShape(`\w.*\s[\[(](default\W*)?[\w.-]+[\])] ?[:?>] ?$`, `\w ?[:?=] ?[\[(](default\W*)?[\w.-]+[\])] ?$`,
		`\b(enter|return|cr)\W* (for|to (use|keep|select)) (the )?default`)
	defaultIsYesOrNo = newShape(`[\[(](y|n|yes|no|confirm)[\])]`, yesOrNo)
	offersExtra      = newShape(`\b(see|view|read|display|show)\b.*\blicen[cs]e`, `\bchange\b.*\b(password|now)\b`, `\bpassword\b.*\bchange`,
		`\b(set ?up|wizard|initial config\w*|configuration dialog)\b`)
	asksWholeWord = newShape(`\byes\W{0,2}(/|\||,| or )\W{0,2}no\b`)
)

// answerHarmless returns the plan for a question whose answer changes nothing and promises nothing.
// previous is the text before the line.
func (l *login) answerHarmless(line, previous string) (_ plan, found bool) {
	wait := questionWait
	if line == "" { // The cursor has gone on, and a banner may lie between.
		line, wait = previous, newPromptWait
		if banner := string(l.d.screen.lines); asksControl.in(banner) {
			line = banner[asksControl.find(banner)[0]:asksControl.find(banner)[1]]
		}
	}
	atCursor := wait == questionWait
	switch {
	case l.harmless >= maxHarmless, consent.in(line), consentByKey.in(previous):
	case atCursor && defaultIsYesOrNo.in(line) && offersExtra.in(previous+" "+line) && (offersExtra.in(line) || !warning.in(line)):
		return l.decline(line), true
	case atCursor && makersCtrlC.in(line):
		return l.answer(wait, move{keys: "\x03"}), true
	case warning.in(line):
	case asksAnyKey.in(line) && atCursor:
		return l.answer(wait, typeLine("")), true
	case asksAnyKey.in(line):
		return l.answer(wait, typeLine(clearLine)), true
	case asksSpace.in(line):
		return l.answer(wait, move{keys: " "}), true
	case asksControl.in(line):
		return l.answer(wait, move{keys: string(rune(line[keyBeforeGoal.find(line)[0]] & 0x1F))}), true
	case asksLetter.in(line):
		return l.answer(wait, move{keys: line[keyBeforeGoal.find(line)[0]:][:1]}), true
	case atCursor && offersDefault.in(line) && !defaultIsYesOrNo.in(line) && !mayBePrompt(line):
		return l.answer(wait, typeLine("")), true
	case atCursor:
		if p, isPager := findPager(line, pagerContext{own: l.o.Pager, readOnly: true}); isPager {
			return l.answer(wait, p.keys), true
		}
	}
	return plan{}, false
}

// decline says no. Some devices act on the first key, so Enter follows "n" only if nothing happens.
func (l *login) decline(question string) plan {
	if asksWholeWord.in(question) {
		return l.answer(questionWait, typeLine("no"))
	}
	return plan{after: questionWait, do: func() move {
		l.harmless++
		m := l.send(move{keys: "n"})
		l.declined = question
		return m
	}}
}
