package device

import (
	"strings"
	"sync"

	"gotelnet/cmd/gotelnet/internal/features/expect"
)

// shape is a regular expression for one line, in any letter case. It is compiled on first use.
type shape func() expect.Pattern

func newShape(alternatives ...string) shape {
	return sync.OnceValue(func() expect.Pattern {
		pattern, err := expect.Regexp(`(?i)` + strings.Join(alternatives, "|"))
		if err != nil {
			panic(err)
		}
		return pattern
	})
}

// matching guards the patterns' scratch space, because a paste may be watched during a run.
var matching sync.Mutex

func (s shape) in(line string) bool {
	matching.Lock()
	defer matching.Unlock()
	return s().In([]byte(line))
}

// find returns where the first match in line begins and ends, or nil.
func (s shape) find(line string) []int {
	matching.Lock()
	defer matching.Unlock()
	return s().Find([]byte(line))
}

// Commands.
var (
	readOnlyCommand = newShape(
		`^\s*(do |run |execute )?(sh(ow?)?|dis(p(lay)?)?|get|list|dir|ls|more|less|cat|head|tail|grep|`+
			`echo|printf|info|ping|traceroute)(\s|$)`,
		`^\s*(/[\w/ -]*[ /]|/)?(print|export)(\s|$)`,
		`^\s*\S+ (\S+ )?(show|status)(\s|$)`,
		`^\s*(dmesg|journalctl|logread)\b`,
	)
	logoutCommand = newShape(`^\s*(exit|quit|logout|logoff)( +\d+)?\s*$`)
	enableCommand = newShape(`^\s*(en(a|ab|abl|able)?|super|administrator)( \w+)?\s*$`, `(^|[;&|(])\s*su(\s|$)`)
	sudoCommand   = newShape(`\b(sudo|doas)\s`)
	logCommand    = newShape(`log|dmesg|journal|messages|trace|debug|event|history|tech`)
)

// Log lines, which a console may print at any moment.
const (
	kernelStamp = `(<\d+>)?\[ *\d+\.\d+\] `
	dateStamp   = `(\w{3} )?\w{3} +\d+ (\d{4} )?\d+:\d\d:\d\d|\d+[-/]\d\d[-/]\d+[ T]+\d+:\d\d:\d\d`
	syslogTag   = `%+\w[\w-]*[-/]\d[-/]\w+`
)

var (
	logLine = newShape(`^\W*(\d+: \W?)?(`+kernelStamp+`|`+dateStamp+`|`+syslogTag+`|\d\d:\d\d:\d\d(\.\d+)?:? )`,
		`^\s*(<\d+>|kernel: |[\w.-]+\[\d+\]: )`, `^`+kernelStamp)
	// logInLine finds a log line that has broken into another line, even if only its start has come.
	logInLine     = newShape(kernelStamp, `\[ +[\d.]*\]?$`, `(\d+: )?[*.]?(`+dateStamp+`)[\w.: ]*`+syslogTag)
	kernelMessage = newShape(kernelStamp)
	// consoleMessage is a log line that a command is unlikely to print.
	consoleMessage = newShape(kernelStamp, syslogTag)
)

// Questions.
const (
	yesOrNo    = `\by(es)?\W{0,2}(/|\||,| or )\W{0,2}no?\b|\bno?[/,]y(es)?\b`
	userWord   = `user ?(name|id)?|log[io]n|account|operator|\bname|\buid|benutzer\w*|usuario|utilisateur`
	secretWord = `pass(word|wd|code|phrase|wort)?|secret|access code|\bpin|kennwort|contraseña|mot de passe`
)

var (
	// plainQuestion is a question beyond doubt. likelyQuestion also takes in orders and sentences.
	plainQuestion  = newShape(`\?\W*$`, `\? *[\[(]`, yesOrNo, `\[confirm`, `\btype\W+yes\b`)
	likelyQuestion = newShape(`\w\?`, `^\W*(please|enter|select|choose|choice|type|press|input|retype)[\s>:]`,
		`(^|\s)(password|continue|proceed|confirm|sure)([\s>:#]|$)`, `(^|\s)[a-z]+ [a-z]+ [a-z]+[ >#]`)
	endsLikeQuestion = newShape(`[?:\])>.]\s*$`)
	asksWholeWord    = newShape(`\byes\W{0,2}(/|\||,| or )\W{0,2}no\b`)
	warning          = newShape(`\b(warning|caution|danger|erase[sd]?|delete[sd]?|destroy\w*|lost|lose|overwrit\w+|` +
		`format(ted)?|re(boot|load|start|set)(ed)?|factory|shut ?down|irreversible|undone|wipe[sd]?|` +
		`remove[sd]?|cleared|interrupt(ed)?|disrupt\w*)\b`)

	asksName = newShape(`\b(`+userWord+`)\b[^:@]{0,24}[:?][\s\[_]*$`, `^\W*user ?name $`,
		`^\W*([a-z]+ )*(`+userWord+`) ?[>=]\s*$`, `(логин|пользовател\S*|用户名)\s*[:：]\s*$`)
	asksPassword = newShape(`\b(`+secretWord+`)\b[^:]{0,40}[:?][\s\[_]*$`, `^\W*password $`,
		`^\W*([a-z]+ )*(`+secretWord+`) ?[>=]\s*$`, `(пароль|密码)\s*[:：]\s*$`)
	notCredentials = newShape(
		`\b(last|previous|failed|successful|change\w*|expire\w*|retype|re-enter|confirm|again|verify)\b`,
		`\b(new|old) (\w+ )?pass`,
		`\b(host|file|system|domain) ?name\b.*\[`,
		yesOrNo,
	)
	asksSudoPassword = newShape(`^(\[sudo\W.*|doas .*)?password( for \S+)?: ?$`)
	refusesLogin     = newShape(`^\W*(\w+: ?)?(login (incorrect|invalid|failed)|` +
		`(local )?authentication fail(ed|ure\W*$)|(access|permission) denied|bad (password|secret)|` +
		`(incorrect|invalid|wrong) (password|login|user)|no password set|` +
		`error in authentication|password required, but|sorry\b)`)
)

func isQuestion(line string) bool { return plainQuestion.in(line) || likelyQuestion.in(line) }

func isBlank(line string) bool { return strings.TrimSpace(line) == "" }

// credentialAsked returns nameQuestion or passwordQuestion for a line that is one, or else "".
func credentialAsked(line string) class {
	switch {
	case notCredentials.in(line):
	case asksPassword.in(line):
		return passwordQuestion
	case asksName.in(line):
		return nameQuestion
	}
	return ""
}

// privilegeAsked is credentialAsked for a line that follows a command. Only a command that raises
// privileges may ask.
func privilegeAsked(command, line string) class {
	switch {
	case enableCommand.in(command):
		return credentialAsked(line)
	case sudoCommand.in(command) && asksSudoPassword.in(line):
		return passwordQuestion
	}
	return ""
}
