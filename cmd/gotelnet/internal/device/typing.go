package device

import (
	"regexp"
	"strings"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/term"
)

// A command line may act on some keys at once: ? shows help, and Tab completes a word. Enter would
// then run something else than the user wrote. Such a command is typed without Enter, which follows
// only if the echo is faithful.

// typing is the phase before that Enter.
const typing phase = "typing"

// activeKey finds those keys. Ctrl-C may delimit a banner, and Ctrl-V takes the meaning from the next key.
var activeKey = newShape(`(^|[^\x16])[?\t\x01\x02\x04-\x15\x17-\x19\x1b\x7f]`)

// typedLine is a command that has been typed without Enter.
type typedLine struct {
	faithful *regexp.Regexp // It matches the line, if that shows what was typed.
	stripper term.Stripper
	echo     []byte // without escape sequences
}

func newTypedLine(text string) *typedLine {
	pattern := strings.NewReplacer("\t", `[ \t]+`, "\x16", "").Replace(regexp.QuoteMeta(strings.TrimRight(text, " ")))
	return &typedLine{faithful: regexp.MustCompile(`^` + strings.ToValidUTF8(pattern, ".") + ` *$`)}
}

func (t *typedLine) read(output []byte) {
	if len(t.echo) < maxHeld {
		t.echo = t.stripper.Append(t.echo, output)
	}
}

func (c *command) classifyTyping() reading {
	prompt := c.block.promptOr(c.typedAt)
	w := c.screen.waiting(prompt)
	// The echo itself counts too, because a device may wrap the line at another width than ours.
	unwrapped := strings.NewReplacer(" \r", "", "\r", "", "\n", "").Replace(string(c.typed.echo))
	switch {
	case len(c.typed.echo) == 0:
		return w.is(silence, atOnce)
	case c.typed.faithful.MatchString(strings.TrimPrefix(w.text, prompt)), c.typed.faithful.MatchString(unwrapped):
		return w.is(waitsForEnter, atOnce)
	}
	return w.is(typedAhead, atOnce)
}

func (c *command) enterTyped(reading) error {
	c.typed = nil
	return c.link.send(keys{enter: true, reason: "Enter, to run the user's command"})
}

func (c *command) refuseTyped(r reading) error {
	c.screen.lines = nil
	return Rejected{report.Errorf(report.Failed,
		"%s was not run: the device has acted on a key in it, and shows %.200q",
		c.Shown, c.withoutSecrets(r.text)).WithHint("Many devices take ? or Tab as text if Ctrl-V comes before it.")}
}
