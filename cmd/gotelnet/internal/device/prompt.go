package device

import (
	"bytes"
	"slices"
	"strings"
)

const maxPrompts = 64

var (
	promptShape = anyOf(`(^|\D)%\s*$`, `[>#$\]❯»]\s*$`)
	// The name in a prompt follows any user@, and leads any mode or path.
	promptName = anyOf(`^(?:.*?[\w)]@|\W*)(\w[\w.-]*)(.*)$`)
	// After the name of a prompt comes no command, and as a rule no plain word.
	commandAfter = anyOf(`[>#$]\s*\w`)
	wordAfter    = anyOf(`^[^\s/:(]* +\w`)
	juniperState = anyOf(`^(\{[\w:-]+\}|(\{[\w:-]+\})?\[edit.*\])\s*$`)
)

// prompt is what has been learnt of a device's prompt.
type prompt struct {
	forms []string // as seen, the latest last
	above []string // the lines that come with it
}

func (p *prompt) latest() string {
	if len(p.forms) == 0 {
		return ""
	}
	return p.forms[len(p.forms)-1]
}

func (p *prompt) learn(form string) {
	p.forms = slices.DeleteFunc(p.forms, func(old string) bool { return old == form })
	p.forms = append(p.forms[max(len(p.forms)-maxPrompts, 0):], form)
}

func splitPrompt(line string) (name, rest string) {
	if found := promptName().FindStringSubmatch(line); found != nil {
		return found[1], found[2]
	}
	return "", line
}

// kin reports whether line may be what the prompt old has become after a command,
// as r1(config)# is of r1>, or r2# after "hostname r2".
func kin(old, line, command string) bool {
	const cutNames = 15 // IOS shortens a longer name to make room for the mode
	was, wasRest := splitPrompt(old)
	name, rest := splitPrompt(line)
	words := strings.FieldsFunc(command, func(r rune) bool { return strings.ContainsRune(` ="'/>#$`, r) })
	switch {
	case !promptShape().MatchString(line), commandAfter().MatchString(rest), wordAfter().MatchString(rest) && !wordAfter().MatchString(wasRest):
		return false
	case strings.Contains(old, "@") && !strings.Contains(line, "@") && !strings.Contains(command, "="):
		return false
	case name == "":
		return was == "" && strings.HasSuffix(line, " ")
	}
	inView := strings.HasSuffix(line, "]") || strings.HasSuffix(old, "]") // Huawei adds the view to the name
	first := func(name string) string { return strings.Split(name, "-")[0] }
	return name == was || inView && first(name) == first(was) ||
		len(words) > 1 && name == words[len(words)-1] || len(name) >= cutNames && strings.HasPrefix(was, name)
}

// start returns where in output, which is whole lines, those begin that may belong to a prompt.
func (p *prompt) start(output []byte) int {
	const most = 4
	above := slices.Clone(p.above)
	for range most {
		rest, line := cutLastLine(output)
		i := slices.Index(above, string(line))
		switch {
		case i >= 0:
			above = slices.Delete(above, i, i+1)
		case !strings.Contains(p.latest(), "@") || !juniperState().Match(line):
			return len(output)
		}
		output = rest
	}
	return len(output)
}

func cutLastLine(lines []byte) (rest, last []byte) {
	i := bytes.LastIndexByte(lines[:max(len(lines)-1, 0)], '\n') + 1
	return lines[:i], lines[i:]
}
