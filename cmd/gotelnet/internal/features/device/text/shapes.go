// Package text says what a line from a device means: whether it is a prompt, an echo, a question, a pager, a
// log line or a complaint. It has no I/O and no clock.
//
// The general shapes of lines are regular expressions. What is known of particular makers is in makers.go.
package text

import (
	"strings"
	"sync"

	"gotelnet/cmd/gotelnet/internal/features/expect"
)

const (
	// MaxLine is the longest line that can be a prompt, a question, a pager or a complaint.
	MaxLine = 512
	// maxPromptForms is how many earlier prompts are known again without a probe.
	maxPromptForms = 64
	// MaxBeforeEcho is how many lines may come before the echo of a command.
	MaxBeforeEcho = 32
	// SmallestPage is the fewest lines that a screen has.
	SmallestPage = 10
	// ShortReply is how many lines a reply may have and still be a complaint by any one of them.
	ShortReply = 4
)

// Shape is a regular expression for one line, in any letter case. Any goroutine may use it.
type Shape struct {
	// mu guards the pattern's scratch space.
	mu      sync.Mutex
	pattern func() expect.Pattern
}

// In reports whether a line has the shape.
func (s *Shape) In(line string) bool { return s.inBytes([]byte(line)) }

func (s *Shape) inBytes(line []byte) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.pattern().In(line)
}

// Find returns where the first match in line begins and ends, or nil.
func (s *Shape) Find(line string) []int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.pattern().Find([]byte(line))
}

// newShape returns a shape that is compiled on first use.
func newShape(alternatives ...string) *Shape {
	return &Shape{pattern: sync.OnceValue(func() expect.Pattern {
		pattern, err := expect.Regexp(`(?i)` + strings.Join(alternatives, "|"))
		if err != nil {
			panic(err)
		}
		return pattern
	})}
}

// Commands.
var (
	readOnlyCommand = newShape(
		`^\s*(do |run |execute )?(sh(ow?)?|dis(p(lay)?)?|get|list|dir|ls|more|less|cat|head|tail|grep|`+
			`echo|printf|info|ping|traceroute)(\s|$)`,
		`^\s*(/[\w/ -]*[ /]|/)?(print|export)(\s|$)`,
		`^\s*\S+ (\S+ )?(show|status)(\s|$)`,
		`^\s*(dmesg|journalctl|logread|(fw_)?printenv|getenv|env print|(nvram|uci) get)\b`,
	)
	LogoutCommand = newShape(`^\s*(exit|quit|logout|logoff)( +\d+)?\s*$`)
	EnableCommand = newShape(`^\s*(en(a|ab|abl|able)?|super|administrator)( \w+)?\s*$`, `(^|[;&|(])\s*su(\s|$)`)
	LogCommand    = newShape(`log|dmesg|journal|messages|trace|debug|event|history|tech`)
)

// These are lines in which a ? loses nothing. Elsewhere, as in a description, it would cut the user's text short.
var (
	Comment      = newShape(`^\s*[!#]`)
	asksForHelp  = newShape(`^[^?\t]* \? *$`, `^\s*[\w-]*\? *$`)
	endsFreeText = newShape(`\b(description|remark|comment|banner|location|contact) +[^?\s]`)
	endsInHelp   = newShape(`^[^?\t]*\? *$`)
)

// HelpOrComment reports whether a command is such a line.
func HelpOrComment(command string) bool {
	return Comment.In(command) || asksForHelp.In(command) || readOnlyCommand.In(command) && endsInHelp.In(command)
}

// MayBeMeantAsText reports whether the ? at the end of such a line may be part of a setting, which showing
// help has then dropped. inPush is set where lines are expected to be settings.
func MayBeMeantAsText(command string, inPush bool) bool {
	if Comment.In(command) || readOnlyCommand.In(command) || strings.TrimSpace(command) == "?" {
		return false
	}
	return inPush || endsFreeText.In(command)
}

// OpensShell is a command that starts another user's shell on the console.
var OpensShell = newShape(
	`^\s*(sudo +)?su( +(-|-[lmp]|--login|-s +\S+|\w[\w.-]*))*\s*$`,
	`^\s*(sudo|doas)( +-u +\S+)? +(-[is]|(ba|z|a|da)?sh)\s*$`,
)

// ActiveKey finds the keys that a command line may act on. Ctrl-C may delimit a banner. Ctrl-V takes the meaning
// from the next control key, but not every device lets it do that for a ?.
var ActiveKey = newShape(`\?`, `(^|[^\x16])[\t\x01\x02\x04-\x15\x17-\x19\x1b\x7f]`)

// Log lines, which a console may print at any moment.
const (
	kernelStamp = `(<\d+>)?\[ *\d+\.\d+\] `
	dateStamp   = `(\w{3} )?\w{3} +\d+ (\d{4} )?\d+:\d\d:\d\d|\d+[-/]\d\d[-/]\d+[ T]+\d+:\d\d:\d\d`
	syslogTag   = `%+\w[\w-]*[-/]\d[-/]\w+`
)

// These find log lines.
var (
	logLine = newShape(`^\W*(\d+: \W?)?(`+kernelStamp+`|`+dateStamp+`|`+syslogTag+`|\d\d:\d\d:\d\d(\.\d+)?:? )`,
		`^\s*(<\d+>|kernel: |[\w.-]+\[\d+\]: )`, `^`+kernelStamp)
	// promptWithTime begins as a log line does, but is a shell's prompt.
	promptWithTime = newShape(`^\W?\d\d:\d\d:\d\d\W? (\S+ ){0,2}\S*[$#>%] $`)
	// logInLine finds a log line that has broken into another line, even if only its start has come.
	logInLine     = newShape(kernelStamp, `\[ +[\d.]*\]?$`, `(\d+: )?[*.]?(`+dateStamp+`)[\w.: ]*`+syslogTag)
	KernelMessage = newShape(kernelStamp)
	// ConsoleMessage is a log line that a command is unlikely to print.
	ConsoleMessage = newShape(kernelStamp, syslogTag)
)

// Questions.
const (
	yesOrNo    = `\by(es)?\W{0,2}(/|\||,| or )\W{0,2}no?\b|\bno?[/,]y(es)?\b`
	userWord   = `user ?(name|id)?|log[io]n|account|operator|\bname|\buid|benutzer\w*|usuario|utilisateur`
	secretWord = `pass(word|wd|code|phrase|wort)?|secret|access code|\bpin|kennwort|contraseña|mot de passe`
)

// These find questions, and among them those for a name or a password.
var (
	// PlainQuestion is a question beyond doubt. likelyQuestion also takes in orders and sentences.
	PlainQuestion  = newShape(`\?\W*$`, `\? *[\[(]`, yesOrNo, `\[confirm`, `\btype\W+yes\b`)
	LikelyQuestion = newShape(`\w\?`, `^\W*(please|enter|select|choose|choice|type|press|input|retype)[\s>:]`,
		`(^|\s)(password|continue|proceed|confirm|sure)([\s>:#]|$)`, `(^|\s)[a-z]+ [a-z]+ [a-z]+[ >#]`)
	EndsLikeQuestion = newShape(`[?:\])>.]\s*$`)
	AsksWholeWord    = newShape(`\byes\W{0,2}(/|\||,| or )\W{0,2}no\b`)
	Warning          = newShape(`\b(warning|caution|danger|erase[sd]?|delete[sd]?|destroy\w*|lost|lose|overwrit\w+|` +
		`format(ted)?|re(boot|load|start|set)(ed)?|factory|shut ?down|irreversible|undone|wipe[sd]?|` +
		`remove[sd]?|cleared|interrupt(ed)?|disrupt\w*)\b`)

	AsksName = newShape(`\b(`+userWord+`)\b[^:@]{0,24}[:?][\s\[_]*$`, `^\W*user ?name $`,
		`^\W*([a-z]+ )*(`+userWord+`) ?[>=]\s*$`, `(логин|пользовател\S*|用户名)\s*[:：]\s*$`)
	AsksPassword = newShape(`\b(`+secretWord+`)\b[^:]{0,40}[:?][\s\[_]*$`, `^\W*password $`,
		`^\W*([a-z]+ )*(`+secretWord+`) ?[>=]\s*$`, `(пароль|密码)\s*[:：]\s*$`)
	NotCredentials = newShape(
		`\b(last|previous|failed|successful|change\w*|expire\w*|retype|re-enter|confirm|again|verify)\b`,
		`\b(new|old) (\w+ )?pass`,
		`\b(host|file|system|domain) ?name\b.*\[`,
		yesOrNo,
	)
	// AsksSecret is any request whose answer must be kept out of traces, logs and messages.
	AsksSecret   = newShape(secretWord, `assw|\b(code|token|key|community)\W*$`)
	RefusesLogin = newShape(`^\W*(\w+: ?)?(login (incorrect|invalid|failed)|` +
		`(local )?authentication fail(ed|ure\W*$)|(access|permission) denied|bad (password|secret)|` +
		`(incorrect|invalid|wrong) (password|login|user)|no password set|` +
		`error in authentication|password required, but|sorry\b)`)
)

// IsQuestion reports whether a line is, or is likely to be, a question.
func IsQuestion(line string) bool { return PlainQuestion.In(line) || LikelyQuestion.In(line) }

// IsBlank reports whether a line has only white space.
func IsBlank(line string) bool { return strings.TrimSpace(line) == "" }
