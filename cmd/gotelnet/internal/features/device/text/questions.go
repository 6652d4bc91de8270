package text

import (
	"regexp"
	"strings"
	"unicode"
)

const (
	press   = `\b(press|hit|strike|enter|type)\W+`
	toBegin = `\W* (key )?to (begin|start|continue|get started|log ?in|activate)`
)

// These tell a harmless question at a login from one that asks for consent.
var (
	AsksAnyKey    = newShape(`\b(press|hit|strike)\W+(\w\W* or\W+)?(the\W+)?(any key|a key|enter|return|cr\b)`)
	AsksSpace     = newShape(press + `(the )?space( ?bar)?` + toBegin)
	AsksControl   = newShape(press + `(ctrl|control|ctl)[\W_]{0,3}[a-z]` + toBegin)
	AsksLetter    = newShape(`\b(press|hit)\W+[a-z]` + toBegin)
	KeyBeforeGoal = newShape(`[a-z]` + toBegin)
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
	Consent      = newShape(`\b(accept|agree|consent|acknowledge|terms)`)
	ConsentByKey = newShape(
		`\b(press|hit)\w*\b.*\b(accept|agree|consent|acknowledge)`,
		`\b(accept|agree)\w*\b.*\bpress`,
	)
	// A default may be part of a command that someone has left unfinished, such as a copy.
	PartOfCommand = newShape(`\b(file ?name|destination|source|remote host|director(y|ies))\b`)
)

// These are met on a console that has been left alone.
var (
	HalfTyped = newShape(`^\S[^?]{0,60}[>#$%] ?\w`)
	// NamesAccount finds whose password is meant, as ssh and sudo say it.
	NamesAccount = newShape(`\w@\w`, `\bfor \S+:`)
	EchoOfWake   = strings.NewReplacer("^K", "", "^B", "", "^W", "", "^U", "", "^L", "")
	// UnixAnswerToWake is a terminal's echo of Ctrl-K, or the screen that a shell's editor clears at Ctrl-L.
	UnixAnswerToWake = newShape(`\^K`, `\x1b\[(H|2J)`)
	BootsSoon        = newShape(
		`\b(stop|abort|interrupt|skip|cancel|halt)\b.{0,20}boot`,
		`boot\w*\b.{0,40}\bin \d+ ?s`,
		`\b(press|hit)\b.*\bboot ?(menu|rom|loader)`,
	)
)

// These say what Ctrl-C would do to a question.
var (
	// AnyKeyConsents finds a question that Ctrl-C would answer.
	AnyKeyConsents = newShape(`\b(press|hit|strike|type)\W+(any|a) key`)
	CancelsByCtrlC = newShape(`(ctrl|control|\^)\W?c\b`)
)

// EnterCouldConsent reports whether a line that is harmless at a login would not be so inside a command.
func EnterCouldConsent(line, previous string) bool {
	return IsChoice(line) && !asksTerminalType.In(line) || AsksAnyKey.In(line) && Warning.In(previous)
}

var placedText = newShape(`(\x1b\[\d+;\d+H[^H]*){4}`, `highlighted entry|use the \S+ and \S+ keys`)

// DrawsMenu reports whether raw output puts text at several places on the screen, or says how to choose.
func DrawsMenu(output string) bool { return placedText.In(output) }

// RowsDrawn returns on how many rows raw output puts the cursor.
func RowsDrawn(output string) int {
	rows := map[string]bool{}
	for _, move := range regexp.MustCompile(`\x1b\[(\d+);\d+H`).FindAllStringSubmatch(output, -1) {
		rows[move[1]] = true
	}
	return len(rows)
}

// IsChoice reports whether a line offers a default other than yes or no.
func IsChoice(line string) bool {
	return offersDefault.In(line) && !defaultIsYesOrNo.In(line) && !MayBePrompt(line)
}

// SpellingOfNo returns "no" as a question writes it.
func SpellingOfNo(question string) string {
	switch {
	case AsksWholeWord.In(question):
		return "no"
	case strings.Contains(question, "Y/N"):
		return "N"
	}
	return "n"
}

// OffersMore reports whether a line offers something that can be declined, such as a setup wizard.
func OffersMore(line, previous string) bool {
	return defaultIsYesOrNo.In(line) && (offersExtra.In(line) || offersExtra.In(previous+" "+line) && !Warning.In(line))
}

// AsksAbove reports whether the line before this one is a question that still waits.
func AsksAbove(previous, line string) bool {
	switch {
	case PlainQuestion.In(previous) && len(line) <= len("> "):
		return true
	case IsBlank(line) && Warning.In(previous) && NamesKey.In(previous):
		return true
	}
	return ConsentByKey.In(previous)
}

const keyName = `\b(space(bar)?|enter|return|cr|(any|other|a) key)\b`

// These are the shapes of a pager.
var (
	DashedPager = newShape(
		`<?-{2,} ?[(\[]?more\b`,
		`^\W*[^\w\s] *(more|next)( \d+%)? *[^\w\s]\W*$`,
		`^\s*more(\.{2,}|\W*y\W+n)\W*$`,
	)
	PagerWords = newShape(`\bmore\b`, `\bnext (page|screen)`, `\bpage down\b`)
	Continues  = newShape(`\b(continue|go on)\b`)
	NamesKey   = newShape(keyName)
	PressWord  = newShape(`\W*\b(press|hit|type|strike)\b`)
	PagerHint  = newShape(`\bspace`, `\bq\b.*\b(quit|stop)`, `\bquit\b`)
	NamesSpace = newShape(`space|(any|other) key`)
	NamesEnter = newShape(`\b(enter|return|cr)\b`)
	EndOfFile  = newShape(`^(\S+ |lines [\d/-]+ )?\(END\)\s*$`)
	LessPrompt = newShape(`^lines \d+-\d+\S*( \d+%)? ?$`)
	// LessHighlight is how less draws its first prompt, which is only the file's name.
	LessHighlight = newShape(`(^|[\r\n])(\x1b\[K)?\x1b\[(7|3)m[^\x1b]+\x1b\[(27|23|0)?m\x0f?(\x1b\[K)?\z`)
	CutShort      = newShape(`[a-z,_]$`, `\([^)]*$`)
)

// IsLetterOrDigit reports whether r can be part of a word.
func IsLetterOrDigit(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// MaxAnswers ends a dialogue with a device that never accepts what it is given.
const MaxAnswers = 1000

// AnswerFor returns the reply that the user has given for a line, as TEXT=REPLY. Either part may hold an
// equals sign, so the longest TEXT that the line holds counts.
func AnswerFor(line string, answers []string) (reply string, found bool) {
	for _, answer := range answers {
		for end := strings.LastIndexByte(answer, '='); end > 0; end = strings.LastIndexByte(answer[:end], '=') {
			if strings.Contains(line, answer[:end]) && !IsBlank(answer[:end]) {
				return answer[end+1:], true
			}
		}
	}
	return "", false
}

// Credential is what a login asks for.
type Credential uint8

// The values of Credential.
const (
	NoCredential Credential = iota
	Name
	Password
)

// CredentialAsked says what a line asks for.
func CredentialAsked(line string) Credential {
	switch {
	case NotCredentials.In(line):
	case AsksPassword.In(line):
		return Password
	case AsksName.In(line):
		return Name
	}
	return NoCredential
}
