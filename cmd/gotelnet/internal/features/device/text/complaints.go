package text

const (
	faulty = `(invalid|unknown|unrecogni[sz]ed|incomplete|ambiguous|illegal|bad|wrong|incorrect|missing|` +
		`unsupported|unexpected|malformed|undefined|unavailable|extra|too (many|few)|not enough|not a valid)`
	commandPart = `(command|cmd|input|parameter|param|argument|keyword|option|token|syntax|entry|action|word|` +
		`usage|element|value|operation)s?`
	// lineStart skips a mark, a module's name, a severity or an error's number.
	lineStart   = `^\W*(\w+\]\s*|(cli|minor|major|critical|fatal|e?\d+)\W+)*`
	failureWord = `(err(or)?|` + faulty + `|syntax error|can ?not|can't|could ?n[o']t|unable to|fail(ed|ure)?|` +
		`aborted|insufficient|not (allowed|permitted|authori[sz]ed|supported|implemented)|sorry|usage:|` +
		`expect(ed|ing)|you (do not|don't|are not|must|need|cannot|can't)|(huh|what|eh)\?)`
	notAccepted = `(not (a )?(found|recogni[sz]ed|supported|allowed|valid|available|authori[sz]ed|permitted|` +
		`understood|exist|complete)|is (ambiguous|invalid|incomplete|unknown|illegal|required|missing))`
)

// These are the shapes of a complaint, and of data that only looks like one.
var (
	CaretLine = newShape(`^\s*[-~.]*\^+[-~]*\s*$`)
	// A complaint begins with a word of failure, or says what is wrong with the command.
	beginsAsComplaint = newShape(lineStart + failureWord + `([^\w-]|-\W|$)`)
	BlamesCommand     = newShape(
		`\b(`+faulty+`|no such|no match(ed|ing)) (\w+ )?`+commandPart+`\b`,
		`\b(syntax|pars(e|er|ing)) error`,
		`\b`+commandPart+`\b.{0,40}\b`+notAccepted,
		`\b(command|parameter|argument) (error|fail(ed)?|rejected|incomplete|unknown|invalid|ambiguous)`,
		`\bis (ambiguous|not a (valid|recogni[sz]ed|known))`,
		`\b(permission|access|authori[sz]ation) (is )?(denied|failed)`,
		`\b(insufficient|no) (privilege|permission)`,
		`\bnot authori[sz]ed to`,
		`\b(mode|privileges?) (is |are )?required`,
		`^\W*(available|possible|valid) (sub)?commands`,
		`^\s*%.*\b(type|use|try)\b.*\?`,
	)
	// refusesChange is how a device turns down a well-formed command that would change something.
	refusesChange = newShape(
		`\b(error|failure)[:!]`,
		`^[\w.]+(error|exception): `,
		`\b(failed|aborted|rejected|refused|denied|unsuccessful|can ?not|can't|could ?n[o']t|unable to)\b`,
		`\b(is|are) (invalid|locked|busy|illegal|in use|too \w+)\b`,
		`\balready (in use|exists?|configured|defined|running|assigned|used)\b`,
		`\bnot (a )?(valid|recogni[sz]ed|allowed|permitted|supported|found|possible|exist|available)\b`,
		`\bdoes ?n[o']t (exist|match|support)`,
		`\b(no such|out of range|overlaps|conflicts? with|inconsistent|try (again )?later)\b`,
		`\b(allowed|valid|supported) only|\bonly (allowed|valid|supported)`,
		`^\s*%.*\b(error|invalid|fail|must|conflicts?|exceed(s|ed)?|malformed|specify|first|need to|required)\b`,
		`\b(status|result)\W+fail`,
	)
	// endsInError is the last line of a reply that has gone well until then.
	endsInError = newShape(
		`^(% ?)?(error|failure|aborted|fatal)\b[^:]{0,20}[:!] *[a-z]+ [a-z]+`,
		`^% ?(failed|unable to|can ?not) `,
	)

	isNotice    = newShape(`^\W*(warning|info|note|notice)\b`, `[.,;] *(creating|adding|ignoring|using)\b`)
	helpCommand = newShape(`^\s*(help|man)\b`, `(\?|--help|-h)\s*$`)
	// A value that the user has asked for may hold any words.
	assignment, echoesVariable = newShape(`^[\w.-]+=`), newShape(`^\s*echo +"?\$[\w{}]+"?\s*$`)
	// isData is a row of a table, a line of configuration, or a counter of errors.
	isData = newShape(`\w {3,}\S`, `^\s*(description|remark|alias|banner|[!#{])`, `[a-z]:? 0\s*$`,
		`\b(0|no) (`+faulty+`|fail|err)`,
		`^\s*error (log|count|stat|rate)`)
	// A label with a plain value is data, and so is JavaScript's value for a statement. After a command
	// that only shows things, a label with any value is data.
	plainValue = newShape(`^[\w ()/-]+[:=] *(\d+|enabled?|disabled?|none|on|off|yes|no)\W*$`, `^=?undefined$`)
	anyValue   = newShape(`^\s*(` + faulty + `|expected|failed) [\w -]+: *\w`)
)
