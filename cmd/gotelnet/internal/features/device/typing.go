package device

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/term"
)

// A command line may act on some keys at once: ? shows help, and Tab completes a word. It may also drop
// the end of a long line. Enter would then run something else than the user wrote. Such a command is
// typed without Enter, which follows only if the echo is faithful.

// typing is the phase before that Enter.
const typing phase = "typing"

// typedLine is a command that has been typed without Enter.
type typedLine struct {
	text string
	// exact matches a line that shows just what was typed. It is nil for a command that is only long.
	exact    *regexp.Regexp
	stripper term.Stripper
	echo     []byte // without escape sequences

	// terminal says who reads an overlong line.
	terminal terminalTest
}

// terminalTest is the outcome of a Ctrl-E after a line. An editor is at the end of the line already, and a
// Unix terminal without one echoes the key.
type terminalTest uint8

const (
	terminalUntested terminalTest = iota
	terminalTested
	terminalCuts
)

// newTypedLine returns nil for a command that can go with its Enter.
func newTypedLine(typed string, deviceEchoes bool) *typedLine {
	switch {
	case len(typed) > 1 && text.ActiveKey.In(typed), typed == "?":
		pattern := strings.NewReplacer("\t", `[ \t]+`, "\x16", "").Replace(regexp.QuoteMeta(strings.TrimRight(typed, " ")))
		return &typedLine{text: typed, exact: regexp.MustCompile(`^` + strings.ToValidUTF8(pattern, ".") + ` *$`)}
	case len(typed) > longCommand && deviceEchoes, len(typed) > maxTerminalLine:
		return &typedLine{text: typed}
	}
	return nil
}

func (t *typedLine) read(output []byte) {
	t.echo = t.stripper.Append(t.echo[max(len(t.echo)-maxHeld, 0):], output)
	if t.terminal == terminalTested && bytes.ContainsAny(output, "^\x05") {
		t.terminal = terminalCuts
	}
}

// isShownBy reports whether the echo is faithful. line is what the screen shows after the prompt.
func (t *typedLine) isShownBy(line string) bool {
	if t.exact == nil {
		// A device may scroll a long line sideways, or repeat a character where it wraps.
		squeeze := func(typed string) []byte { return slices.Compact([]byte(text.Normalize(typed))) }
		typed := squeeze(t.text)
		return bytes.Contains(squeeze(string(t.echo)), typed[max(len(typed)-2*text.IdentifyingLength, 0):])
	}
	// The echo itself counts too, because a device may wrap the line at another width than ours.
	var withoutLogs strings.Builder
	for row := range strings.Lines(string(t.echo)) {
		withoutLogs.WriteString(text.WithoutLog(row, ""))
	}
	unwrap := strings.NewReplacer(" \r", "", "\r", "", "\n", "").Replace
	return slices.ContainsFunc([]string{line, unwrap(string(t.echo)), unwrap(withoutLogs.String())}, t.exact.MatchString)
}

func (c *command) classifyTyping() reading {
	prompt := c.device.block.promptOr(c.reply.typedAt)
	w := c.reply.waitingAfter(prompt)
	isOverlong := len(c.typed.text) > maxTerminalLine
	switch isShown := c.typed.isShownBy(strings.TrimPrefix(w.text, prompt)); {
	case c.typed.terminal == terminalCuts:
	case len(c.typed.echo) == 0 && isOverlong && c.device.o.ServerEchoes(): // It may be a terminal with its echo off.
		return w.is(typedAhead, noAnswerWait)
	case len(c.typed.echo) == 0:
		return w.is(silence, atOnce)
	case isShown && isOverlong && c.typed.terminal == terminalUntested:
		return w.is(overlongEcho, atOnce)
	case isShown:
		return w.is(waitsForEnter, atOnce)
	case c.device.block.isOpen() || !text.HelpOrComment(c.given.Text):
	case strings.HasPrefix(w.text, prompt) && len(c.reply.lines()) > 0:
		return w.is(helpShown, atOnce)
	default:
		if r, found := c.classifyPage(w); found {
			return r
		}
	}
	return w.is(typedAhead, atOnce)
}

func (c *command) testTerminal(reading) error {
	c.typed.terminal = terminalTested
	return c.device.link.send(keys{text: "\x05", reason: "Ctrl-E, which shows whether a line editor has the line"})
}

func (c *command) clearAfterHelp(reading) error {
	c.reply.setHelpAside(text.Comment.In(c.given.Text))
	return c.device.link.send(keys{text: clearLine, reason: "keys that clear the line that has shown help"})
}

func (c *command) finishHelp(reading) error {
	c.typed = nil
	c.reply.restoreHelp()
	c.device.ready = true
	if c.reply.rejection.Suspected {
		return c.rejected(c.failure())
	}
	inPush := c.given.IsFromFile && c.device.mode.Configures(&c.device.prompt) || c.reply.rejection.Rules.Strict
	if text.MayBeMeantAsText(c.given.Text, inPush) {
		return c.rejected(report.Errorf(report.Failed, "%s was not run: the device has taken its ? for a request for help",
			c.given.Shown).WithHint(activeKeyHint))
	}
	return nil
}

const activeKeyHint = "Write the line without that key. IOS takes it as text after Ctrl-V, but FRR has no way to type it."

func (c *command) enterTyped(reading) error {
	c.typed = nil
	return c.device.link.send(keys{enter: true, reason: "Enter, to run the user's command"})
}

func (c *command) refuseTyped(r reading) error {
	c.reply.dropLines()
	if c.typed.terminal == terminalCuts {
		return c.rejected(report.Errorf(report.Failed, "%s was not run: the terminal there keeps only %d bytes of a line",
			c.given.Shown, maxTerminalLine).WithHint("--shell has no such limit."))
	}
	if c.typed.exact == nil {
		return c.rejected(fmt.Errorf("%s was not run: the device has not echoed its end, so it may be too long", c.given.Shown))
	}
	return c.rejected(report.Errorf(report.Failed,
		"%s was not run: the device has acted on a key in it, and shows %.200q",
		c.given.Shown, c.device.withoutSecrets(r.text)).WithHint(activeKeyHint))
}
