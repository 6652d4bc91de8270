package device

import (
	"cmp"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/expect"
)

// shortReply is how many lines a reply may have and still be taken for a complaint by its words.
const shortReply = 4

const (
	faulty = `(invalid|unknown|unrecogni[sz]ed|incomplete|ambiguous|illegal|bad|wrong|incorrect|missing|unsupported|unexpected|` +
		`malformed|undefined|unavailable|extra|too (many|few)|not enough|not a valid)`
	partOfCommand = `(command|cmd|input|parameter|param|argument|keyword|option|token|syntax|entry|action|word|usage|element|value|operation)s?`
	// lineStart skips a mark, a module's name, a severity or an error's number.
	lineStart = `^\W*(\w+\]\s*|(cli|minor|major|critical|fatal|e?\d+)\W+)*`
)

var (
	caretLine = newShape(`^\s*[-~.]*\^+[-~]*\s*$`)
	// A complaint begins with a word of failure, or says what is wrong with the command.
	beginsAsComplaint = newShape(lineStart + `(err(or)?|` + faulty + `|syntax error|can ?not|can't|could ?n[o']t|unable to|fail(ed|ure)?|aborted|` +
		`insufficient|not (allowed|permitted|authori[sz]ed|supported|implemented)|sorry|usage:|expect(ed|ing)|` +
		`you (do not|don't|are not|must|need|cannot|can't)|(huh|what|eh)\?)([^\w-]|-\W|$)`)
	blamesCommand = newShape(`\b(`+faulty+`|no such|no match(ed|ing)) (\w+ )?`+partOfCommand+`\b`, `\b(syntax|pars(e|er|ing)) error`,
		`\b`+partOfCommand+`\b.{0,40}\b(not (a )?(found|recogni[sz]ed|supported|allowed|valid|available|authori[sz]ed|permitted|understood|exist|complete)|`+
			`is (ambiguous|invalid|incomplete|unknown|illegal|required|missing))`,
		`\b(command|parameter|argument) (error|fail(ed)?|rejected|incomplete|unknown|invalid|ambiguous)`, `\bis (ambiguous|not a (valid|recogni[sz]ed|known))`,
		`\b(permission|access|authori[sz]ation) (is )?(denied|failed)`, `\b(insufficient|no) (privilege|permission)`, `\bnot authori[sz]ed to`,
		`\b(mode|privileges?) (is |are )?required`, `^\W*(available|possible|valid) (sub)?commands`, `^\s*%.*\b(type|use|try)\b.*\?`)
	// refusesChange is how a device turns down a well-formed command that would change something.
	refusesChange = newShape(`^\s*%.*\b(error|invalid|fail(ed|ure)?|can ?not|can't|must|overlaps|conflicts?|inconsistent|denied|refused|rejected|`+
		`not (exist|found|allowed|valid|possible)|doesn't exist|no such|out of range|exceed(s|ed)?|malformed|specify|first)\b`,
		`\b(is not (a )?(valid|recogni[sz]ed|allowed|permitted|supported)|does ?n[o']t (exist|match)|not found|no such)\b`, `^\s*\w+ failed\W*$`)
	isNotice    = newShape(`^\W*(warning|info|note|notice)\b`, `[.,;] *(creating|adding|ignoring|using)\b`)
	helpCommand = newShape(`^\s*(help|man)\b`, `(\?|--help|-h)\s*$`)
	// isData is a row of a table, a line of configuration, or a counter of errors.
	isData = newShape(`\w {3,}\S`, `^\s*(description|remark|alias|banner|[!#{])`, `[a-z] 0\s*$`, `\b0 `+faulty, `^\s*error (log|count|stat|rate)`)
	// A label with a plain value is data. After a command that only shows things, so is one with any value.
	plainValue = newShape(`^[\w ()/-]+[:=] *(\d+|enabled?|disabled?|none|on|off|yes|no)\W*$`)
	anyValue   = newShape(`^\s*(` + faulty + `|expected|failed) [\w -]+: *\w`)
)

// rejection decides whether a reply means that the device has rejected the command.
type rejection struct {
	command string
	failOn  expect.Pattern // a line that fails the command wherever it comes
	byShape bool           // --fail-on has not replaced the general rules.

	lines     int    // the lines so far that are neither blank nor log lines, up to a bound
	complaint string // the device's words
	certain   bool   // The rest of the reply cannot change the verdict.
	afterMark bool   // A caret has pointed at the command, and the words should follow.
	offset    int    // where the line that made it certain begins on the screen
}

func newRejection(command string, o *Options) rejection {
	r := rejection{command: command, byShape: !o.OwnFailOn && !helpCommand.in(command)}
	if !o.OwnFailOn {
		r.failOn = makersRejection()
	} else if o.FailOn != nil {
		r.failOn, _ = expect.Regexp(o.FailOn.String()) // It has been compiled before.
	}
	return r
}

// restart forgets the lines so far.
func (r *rejection) restart() {
	*r = rejection{command: r.command, failOn: r.failOn, byShape: r.byShape}
}

// read takes one line of the reply, with no LF.
func (r *rejection) read(line []byte) {
	switch {
	case r.certain && !r.afterMark:
	case r.failOn.In(line):
		r.complaint, r.certain, r.afterMark = string(line), true, false
	case r.byShape && (r.lines <= shortReply || r.afterMark):
		r.readShape(string(line))
	}
}

func (r *rejection) readShape(line string) {
	if isBlank(line) || logLine.in(line) {
		return
	}
	r.lines++
	switch {
	case r.afterMark:
		r.complaint, r.afterMark = line, false
	case caretLine.in(line) && (line != "^" || r.lines == 1) && r.lines <= shortReply:
		r.certain, r.afterMark = true, r.complaint == ""
	case r.lines > shortReply:
		r.complaint = ""
	case r.complaint == "" && r.isComplaint(line):
		r.complaint = line
		r.certain = r.lines == 1 && beginsAsComplaint.in(line) && blamesCommand.in(line) // Help may follow.
	}
}

func (r *rejection) isComplaint(line string) bool {
	// says ignores words that the command itself asked for, as "echo failed" does.
	says := func(s shape) bool {
		at := s.find(line)
		return at != nil && !strings.Contains(normalize(r.command), normalize(line[at[0]:at[1]]))
	}
	readOnly, words := readOnlyCommand.in(r.command), strings.Fields(line)
	// A value that comes from the command, as in "Invalid VLAN: 5000", is being blamed.
	quotesCommand := slices.Contains(strings.Fields(r.command), strings.Trim(words[len(words)-1], `.'"`))
	data := isData.in(line) || plainValue.in(line) || readOnly && anyValue.in(line) && !blamesCommand.in(line)
	switch {
	case isNotice.in(line):
		return false
	case says(beginsAsComplaint):
		return !data || quotesCommand && !strings.Contains(line, "   ") || says(blamesCommand) && len(words) == 1
	case data:
		return false
	}
	return says(blamesCommand) || says(refusesChange) && !readOnly
}

// suspected reports whether the command counts as rejected if the reply ends here.
func (r *rejection) suspected() bool { return r.certain || r.complaint != "" }

// words returns what the device said.
func (r *rejection) words() string {
	return cmp.Or(strings.TrimSpace(r.complaint), "the device marked a part of it with ^")
}

// Rejected is the error for a command that the device refused, or that ended with a status other
// than 0. The device is then ready for another command.
type Rejected struct{ error }

func (r Rejected) Unwrap() error { return r.error }
