package device

import (
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

// probe confirms that a line is a prompt, by pressing Enter and seeing it come back. That also
// shows which lines above it belong to the prompt.
type probe struct{ candidate string }

// newProbe returns the keys for a probe, which must repeat no command. mayRepeat is set if someone
// else may have typed the last one.
func newProbe(candidate string, mayRepeat bool) (*probe, keys) {
	k := keys{enter: true, reason: "Enter, to see whether this is the prompt"}
	if text.MakersNeedsSpace.In(candidate) || mayRepeat && !text.MakersNeedsEmptyLine.In(candidate) {
		k.text = " "
	}
	return &probe{candidate}, k
}

// upperLines returns the lines that came back with the prompt, less the echo of Enter.
func (p *probe) upperLines(w waitingLine, answer text.Lines) (upper []string) {
	for i, line := range strings.SplitAfter(string(answer[:w.start]), "\n") {
		line, finished := strings.CutSuffix(line, "\n")
		isEcho := i == 0 && text.IsBlank(line) || strings.TrimSpace(line) == strings.TrimSpace(p.candidate)
		// A line with only a time in it may be the prompt's own. A complaint may blame our space.
		if finished && !isEcho && !text.ConsoleMessage.In(line) && !text.BlamesCommand.In(line) {
			upper = append(upper, line)
		}
	}
	return upper
}

// confirmedBy reports whether the line that came back is the candidate, or the end of it.
func (p *probe) confirmedBy(w waitingLine, answer text.Lines) bool {
	if len(p.upperLines(w, answer)) > maxUpperLines {
		return false
	}
	return text.SameButForNumbers(p.candidate, w.text) || p.outputBefore(w) != "" || text.IsPromptVariant(p.candidate, w.text, "")
}

// outputBefore returns the start of the candidate, if that was output with the prompt straight after it.
func (p *probe) outputBefore(w waitingLine) string {
	output, found := strings.CutSuffix(p.candidate, w.text)
	if found && text.PromptEnding.In(w.text) && !text.SameButForNumbers(p.candidate, w.text) {
		return output
	}
	return ""
}
