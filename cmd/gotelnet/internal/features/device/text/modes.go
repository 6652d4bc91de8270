package text

import (
	"regexp"
	"slices"
	"strings"
)

var (
	// configPrompt is a prompt that names a configuration mode, such as r1(config-if)# or A:r1>config>router#.
	configPrompt = newShape(`\(conf[^()]*\) ?[#>] ?$`, `[ >]config(ure)?(>[\w>-]*[#$]?|#) ?$`)
	// editBanner is the line above the prompt with which Junos and its like name that mode.
	editBanner = newShape(`^(\{[\w:-]+\})?\[edit\b.*\]\s*$`)
	// entersConfig is a command that begins such a mode, if it changes the prompt.
	entersConfig = newShape(`^\s*(conf(ig|igure)?|sys(tem-view)?|edit)( [\w -]*)?$`)
	// isNoSetting is a command in that mode whose reply is output: one that runs or tests something, or
	// that moves a whole configuration.
	isNoSetting = newShape(
		`^\s*(do|run|exec(ute)?|diag(nose)?|test|tracert|pwd|pwc|where|who|history|status|find|search)(\s|$)`,
		`^\s*(commit|wr(ite)?|save|copy|load|rollback|validate|check|compare|diff|abort|discard|apply)(\s|$)`,
		`^\s*(exit|end|quit|return|top|up)(\s|$)`,
	)

	// A remark may go on for several lines.
	beginsRemark = newShape(`^\W*(warn(ing)?|caution|info(rmation(al)?)?|note|notice|hint|tip)\b`)
	// A remark that says that something has not been done is not plainly harmless, unless the device goes on to do
	// it. One that says what may happen is.
	saysUndone = newShape(
		`\b(failed|aborted|rejected|refused|denied|ignored|skipped|unsuccessful|insufficient|unable to|could ?n[o']t)\b`,
		`\b(not (been )?(applied|accepted|allowed|permitted|supported|found|changed|configured|saved)|does ?n[o']t exist)\b`,
		`\b(can ?not|can't) be\b`,
	)
	goesOn     = newShape(`[.,;] *(creating|adding|using)\b`, `\b(will|may|might|would|until|unless|if)\b`)
	isProgress = newShape(
		`^\W*[a-z]+ing\b.*(\.\.|\bdone\W*$|\bok\W*$)`,
		`^\W*(building|generating|creating|adding|applying|saving|loading|starting|enabling|disabling)\b`,
		`^\W*(ok|done|enter(ing)?)\b`,
		`^[\s.!#]+$`,
		`^\s*[\d.]+ ?%\W*$`,
		`\bplease wait\b`,
		`\b(success(ful(ly)?)?|succeeded|completed?)\W*$`,
		`\b(has|have) been (added|applied|changed|configured|created|deleted|disabled|enabled|removed|set|updated)\b`,
		`^new entry .* added`,
		`\bnothing to do\b`,
		`^\W*setting \w.* to\b|\bset to\b`,
		`\bhave effect\b`,
		`\btakes? effect\b`,
	)
	denies = newShape(`\b(not|never|cannot|fail\w*|error|ignor\w+|disallow\w*|skipp\w+)\b|\bno |n't\b`)
)

// Mode follows a command line into and out of its configuration mode. The zero value is outside it.
type Mode struct {
	// outer is the prompt at which a command entered the mode, and inner is the one that it brought.
	outer, inner string
}

// Follow takes a command, and the prompts before and after it.
func (m *Mode) Follow(command, before, after string) {
	switch {
	case after == before:
	case m.outer != "" && punctuation(after) == punctuation(m.outer):
		*m = Mode{}
	case m.outer == "" && entersConfig.In(command) && !configPrompt.In(before) && punctuation(after) != punctuation(before):
		*m = Mode{outer: before, inner: after}
	}
}

// Configures reports whether the device takes settings at its latest prompt.
func (m *Mode) Configures(p *Prompt) bool {
	lastMark := func(prompt string) string {
		marks := punctuation(prompt)
		return marks[max(len(marks)-1, 0):]
	}
	wasEntered := m.outer != "" && lastMark(p.Latest()) == lastMark(m.inner) // A shell that it has started differs.
	return wasEntered || configPrompt.In(p.Latest()) || slices.ContainsFunc(p.Upper, editBanner.In)
}

// punctuation is what is left of a prompt without names, and without the marks for unsaved changes.
func punctuation(prompt string) string {
	return strings.Map(func(r rune) rune {
		if IsLetterOrDigit(r) || strings.ContainsRune(" -_./*~^", r) {
			return -1
		}
		return r
	}, prompt)
}

// IsSetting reports whether a command in a configuration mode is expected to print nothing.
func IsSetting(command string) bool {
	return !readOnlyCommand.In(command) && !helpCommand.In(command) && !isNoSetting.In(command)
}

// SettingReply reads the reply to a setting. An accepted one seldom prints anything, so a line that is
// not plainly harmless may be a refusal in any words.
type SettingReply struct {
	// Unknown has the first few such lines.
	Unknown  []string
	inRemark bool
}

// Read takes more lines of the reply.
func (s *SettingReply) Read(reply Lines, rules Rejections) {
	for whole := range strings.Lines(string(reply)) {
		line := strings.TrimRight(whole, " \n")
		s.inRemark = beginsRemark.In(line) || s.inRemark && line != "" && !strings.HasPrefix(line, "%")
		isRemark := (s.inRemark || isNotice.In(line)) && (!saysUndone.In(line) || goesOn.In(line))
		harmless := isRemark || IsBlankOrLog(line) || makersPromptHead.In(line) ||
			isProgress.In(line) && !denies.In(line) || rules.allow([]byte(line))
		if !harmless && len(s.Unknown) < ShortReply && !slices.Contains(s.Unknown, line) {
			s.Unknown = append(s.Unknown, line[:min(len(line), MaxLine)])
		}
	}
}

// Allowing returns a pattern for --allow that matches the unknown lines.
func (s *SettingReply) Allowing() string {
	var patterns []string
	for _, line := range s.Unknown {
		patterns = append(patterns, regexp.QuoteMeta(strings.TrimSpace(strings.ToValidUTF8(line, ""))))
	}
	return strings.Join(patterns, "|")
}

// Doubted is the error for a setting whose reply may be a refusal. The run goes on after it, and then fails.
type Doubted struct{ Err error }

func (d Doubted) Error() string { return d.Err.Error() }
func (d Doubted) Unwrap() error { return d.Err }
