package text

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// These are the shapes of a prompt, and of output that ends like one.
var (
	PromptEnding = newShape(`[>#$%\]❯»➜λ]\s*$`, `^\([\w -]+\) ?$`)
	ProgressBar  = newShape(
		`(^|[^\w.-])[\d.]+ ?%\W*$`,
		`([#=*.-]{2}[#>]|##|\.\.)[\s\]]*$`,
		`:\s+#$`,
		`\[[ #=>.*-]*\]?\s*$`,
	)
	// userAndHost is a prompt of csh, which may end in a number.
	userAndHost = newShape(`^\S+@\S+% ?$`)
	// A new prompt in the middle of a run must be more like one than the first prompt.
	DoubtfulEnding = newShape(`(^|\s)[>#$%]$`, `\]\s*$`, `^\s*<[^ ]*>$`)
	// PlainWords read like a request. They are a new prompt only on a device whose prompts are like that.
	PlainWords    = newShape(`^\pL+( \pL+| \(\pL+/\pL+\))+ ?[>#$%] ?$`)
	bracketPrompt = newShape(`^\S*\[[^\[\]]+\]\s*$`)
)

// promptName finds the name in a prompt. It follows any user@, and comes before any mode or path.
var promptName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:.*?[\w)]@|\W*)(\w[\w.-]*)`) })

// Prompt is what has been learnt about the device's prompt.
type Prompt struct {
	Forms  []string // its last line, as seen so far; the latest is last
	Upper  []string // the lines that come before that
	counts bool     // A number in it changes from one command to the next.
}

// Latest returns the prompt as it was last seen, or "".
func (p *Prompt) Latest() string {
	if len(p.Forms) == 0 {
		return ""
	}
	return p.Forms[len(p.Forms)-1]
}

// IsLatest reports whether a line is that prompt.
func (p *Prompt) IsLatest(line string) bool {
	return line != "" && (line == p.Latest() || p.counts && SameButForNumbers(line, p.Latest()))
}

// Learn makes a line the latest prompt.
func (p *Prompt) Learn(form string) {
	if form == p.Latest() {
		return
	}
	p.counts = p.counts || SameButForNumbers(form, p.Latest())
	p.Forms = slices.DeleteFunc(p.Forms, func(old string) bool { return old == form })
	p.Forms = append(p.Forms[max(len(p.Forms)-maxPromptForms, 0):], form)
}

// CutUpper removes the prompt's upper lines from the end of output. ok is false if one is missing.
func (p *Prompt) CutUpper(output Lines) (_ Lines, ok bool) {
	ok = true
	for _, want := range slices.Backward(p.Upper) {
		if rest, line := output.CutLast(); len(output) > 0 && SameButForNumbers(line, want) {
			output = rest
		} else if !IsBlank(want) {
			ok = false
		}
	}
	for len(p.Upper) == 0 && strings.Contains(p.Latest(), "@") {
		rest, line := output.CutLast()
		if !makersPromptHead.In(line) {
			break
		}
		output = rest
	}
	return output, ok
}

// SameButForNumbers reports whether two lines differ only in the values of their numbers.
func SameButForNumbers(a, b string) bool {
	isDigit := func(r rune) bool { return r >= '0' && r <= '9' }
	between := func(line string) []string { return strings.FieldsFunc("<"+strings.TrimSpace(line)+">", isDigit) }
	return slices.Equal(between(a), between(b))
}

// MayBePrompt reports whether a line has the shape of a prompt, and is clearly no question.
func MayBePrompt(line string) bool {
	bracketsFit := !strings.HasSuffix(strings.TrimSpace(line), "]") || bracketPrompt.In(line)
	isProgress := ProgressBar.In(line) && !userAndHost.In(line)
	return len(line) <= MaxLine && PromptEnding.In(line) && bracketsFit && !isProgress && !PlainQuestion.In(line)
}

// IsPromptVariant reports whether line may be what the prompt old has become after a command, as
// r1(config)# is of r1>, or r2# after "hostname r2".
func IsPromptVariant(old, line, command string) bool {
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
	case !MayBePrompt(line), LikelyQuestion.In(line) && !LikelyQuestion.In(old):
		return false
	case SameButForNumbers(old, line):
		return true
	}
	return is != "" && (firstPart(is) == firstPart(was) || len(is) >= shortened && strings.HasPrefix(was, is) ||
		len(words) > 1 && is == words[len(words)-1])
}
