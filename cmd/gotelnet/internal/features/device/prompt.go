package device

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

var (
	promptEnding = newShape(`[>#$%\]❯»➜λ]\s*$`, `^\([\w -]+\) ?$`)
	progressBar  = newShape(
		`(^|[^\w.-])[\d.]+ ?%\W*$`,
		`([#=*.-]{2}[#>]|##|\.\.)[\s\]]*$`,
		`:\s+#$`,
		`\[[ #=>.*-]*\]?\s*$`,
	)
	// userAndHost is a prompt of csh, which may end in a number.
	userAndHost = newShape(`^\S+@\S+% ?$`)
	// A new prompt in the middle of a run must be more like one than the first prompt.
	doubtfulEnding = newShape(`(^|\s)[>#$%]$`, `\]\s*$`, `^\s*<[^ ]*>$`)
	// plainWords read like a request. They are a new prompt only on a device whose prompts are like that.
	plainWords    = newShape(`^\pL+( \pL+| \(\pL+/\pL+\))+ ?[>#$%] ?$`)
	bracketPrompt = newShape(`^\S*\[[^\[\]]+\]\s*$`)
)

// promptName finds the name in a prompt. It follows any user@, and comes before any mode or path.
var promptName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:.*?[\w)]@|\W*)(\w[\w.-]*)`) })

// prompt is what has been learnt about the device's prompt.
type prompt struct {
	forms  []string // its last line, as seen so far; the latest is last
	upper  []string // the lines that come before that
	counts bool     // A number in it changes from one command to the next.
}

func (p *prompt) latest() string {
	if len(p.forms) == 0 {
		return ""
	}
	return p.forms[len(p.forms)-1]
}

func (p *prompt) isLatest(line string) bool {
	return line != "" && (line == p.latest() || p.counts && sameButForNumbers(line, p.latest()))
}

func (p *prompt) learn(form string) {
	if form == p.latest() {
		return
	}
	p.counts = p.counts || sameButForNumbers(form, p.latest())
	p.forms = slices.DeleteFunc(p.forms, func(old string) bool { return old == form })
	p.forms = append(p.forms[max(len(p.forms)-maxPromptForms, 0):], form)
}

// cutUpper removes the prompt's upper lines from the end of output. ok is false if one is missing.
func (p *prompt) cutUpper(output lines) (_ lines, ok bool) {
	ok = true
	for _, want := range slices.Backward(p.upper) {
		if rest, line := output.cutLast(); len(output) > 0 && sameButForNumbers(line, want) {
			output = rest
		} else if !isBlank(want) {
			ok = false
		}
	}
	for len(p.upper) == 0 && strings.Contains(p.latest(), "@") {
		rest, line := output.cutLast()
		if !makersPromptHead.in(line) {
			break
		}
		output = rest
	}
	return output, ok
}

// sameButForNumbers reports whether two lines differ only in the values of their numbers.
func sameButForNumbers(a, b string) bool {
	isDigit := func(r rune) bool { return r >= '0' && r <= '9' }
	between := func(line string) []string { return strings.FieldsFunc("<"+strings.TrimSpace(line)+">", isDigit) }
	return slices.Equal(between(a), between(b))
}

// mayBePrompt reports whether a line has the shape of a prompt, and is clearly no question.
func mayBePrompt(line string) bool {
	bracketsFit := !strings.HasSuffix(strings.TrimSpace(line), "]") || bracketPrompt.in(line)
	isProgress := progressBar.in(line) && !userAndHost.in(line)
	return len(line) <= maxLine && promptEnding.in(line) && bracketsFit && !isProgress && !plainQuestion.in(line)
}

// isPromptVariant reports whether line may be what the prompt old has become after a command, as
// r1(config)# is of r1>, or r2# after "hostname r2".
func isPromptVariant(old, line, command string) bool {
	const shortened = 15 // IOS cuts a longer name to make room for the mode.
	name := func(prompt string) string {
		if found := promptName().FindStringSubmatch(prompt); found != nil {
			return found[1]
		}
		return ""
	}
	firstPart := func(name string) string { return strings.Split(name, "-")[0] } // Huawei adds the view after a dash.
	was, is := name(old), name(line)
	words := strings.FieldsFunc(command, func(r rune) bool { return strings.ContainsRune(` ="'/>#$`, r) })
	switch {
	case !mayBePrompt(line), likelyQuestion.in(line) && !likelyQuestion.in(old):
		return false
	case sameButForNumbers(old, line):
		return true
	}
	return is != "" && (firstPart(is) == firstPart(was) || len(is) >= shortened && strings.HasPrefix(was, is) ||
		len(words) > 1 && is == words[len(words)-1])
}

// probe confirms that a line is a prompt, by pressing Enter and seeing it come back. That also
// shows which lines above it belong to the prompt.
type probe struct{ candidate string }

// newProbe returns the keys for a probe, which must repeat no command. mayRepeat is set if someone
// else may have typed the last one.
func newProbe(candidate string, mayRepeat bool) (*probe, keys) {
	k := keys{enter: true, reason: "Enter, to see whether this is the prompt"}
	if makersNeedsSpace.in(candidate) || mayRepeat && !makersNeedsEmptyLine.in(candidate) {
		k.text = " "
	}
	return &probe{candidate}, k
}

// upperLines returns the lines that came back with the prompt, less the echo of Enter.
func (p *probe) upperLines(w waitingLine, answer lines) (upper []string) {
	for i, line := range strings.SplitAfter(string(answer[:w.start]), "\n") {
		line, finished := strings.CutSuffix(line, "\n")
		isEcho := i == 0 && isBlank(line) || strings.TrimSpace(line) == strings.TrimSpace(p.candidate)
		if finished && !isEcho && withoutLog(line, "") == line {
			upper = append(upper, line)
		}
	}
	return upper
}

// confirmedBy reports whether the line that came back is the candidate, or the end of it.
func (p *probe) confirmedBy(w waitingLine, answer lines) bool {
	if len(p.upperLines(w, answer)) > maxUpperLines {
		return false
	}
	return sameButForNumbers(p.candidate, w.text) || p.outputBefore(w) != "" || isPromptVariant(p.candidate, w.text, "")
}

// outputBefore returns the start of the candidate, if that was output with the prompt straight after it.
func (p *probe) outputBefore(w waitingLine) string {
	output, found := strings.CutSuffix(p.candidate, w.text)
	if found && promptEnding.in(w.text) && !sameButForNumbers(p.candidate, w.text) {
		return output
	}
	return ""
}
