package device

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

// Rejections are the user's rules for what counts as a rejected command. Any pattern may be nil.
type Rejections struct {
	// With OnlyOwn, the built-in rules are off.
	OnlyOwn bool
	// Own are patterns for lines that fail the command wherever they come.
	Own []*regexp.Regexp
	// With Strict, any reply is a rejection, unless the command changes the prompt.
	Strict bool
	// Allow matches lines that are never a rejection.
	Allow *regexp.Regexp
}

func (r Rejections) allow(line []byte) bool { return r.Allow != nil && r.Allow.Match(line) }

// rejectAnywhere reports whether a line fails the command wherever it is in the reply.
func (r Rejections) rejectAnywhere(line []byte) bool {
	for _, own := range r.Own {
		if own != nil && own.Match(line) {
			return true
		}
	}
	return !r.OnlyOwn && makersRejection().In(line)
}

// strictlyReject reports whether --strict objects to any of these lines.
func (r Rejections) strictlyReject(reply lines) bool {
	if !r.Strict {
		return false
	}
	for line := range bytes.Lines(reply) {
		line = bytes.TrimRight(line, " \n")
		if !isBlankOrLog(string(line)) && !r.allow(line) {
			return true
		}
	}
	return false
}

// Rejected is the error for a command that the device refused, or that ended with a status other
// than 0. The run can go on after it, once Device.Recover has been called.
type Rejected struct{ error }

func (r Rejected) Unwrap() error { return r.error }

// rejection decides whether a reply means that the device has rejected the command.
type rejection struct {
	rules    Rejections
	command  string
	readOnly bool
	byShape  bool // The general rules count.

	lines     int  // the lines so far that are neither blank nor log lines, up to a bound
	suspected bool // The command counts as rejected if the reply ends here.
	certain   bool // The rest of the reply cannot change that.
}

func newRejection(command string, rules Rejections) rejection {
	return rejection{
		rules:    rules,
		command:  command,
		readOnly: readOnlyCommand.in(command),
		byShape:  !rules.OnlyOwn && !helpCommand.in(command),
	}
}

// restart forgets the lines so far.
func (r *rejection) restart() { r.lines, r.suspected, r.certain = 0, false, false }

// read takes one line of the reply, with no LF.
func (r *rejection) read(line []byte) {
	if r.certain || r.rules.allow(line) {
		return
	}
	if r.rules.rejectAnywhere(line) {
		r.suspected, r.certain = true, true
		return
	}
	if r.byShape && r.lines <= shortReply && !isBlankOrLog(string(line)) {
		r.readStart(string(line))
	}
}

// readStart judges one of the first lines. A reply that goes on for longer is taken for output,
// unless its first line has made that unlikely.
func (r *rejection) readStart(line string) {
	r.lines++
	switch {
	case r.lines > shortReply:
		r.suspected = false
	case caretLine.in(line) && (line != "^" || r.lines == 1):
		r.suspected, r.certain = true, true
	case r.isComplaint(line):
		r.suspected = true
		marked := strings.HasPrefix(line, "%") || beginsAsComplaint.in(line)
		r.certain = r.lines == 1 && (marked && !r.readOnly || beginsAsComplaint.in(line) && blamesCommand.in(line))
	}
}

// readEnd judges the last lines of a longer reply, and returns where a complaint begins in them.
func (r *rejection) readEnd(last lines) (offset int) {
	if r.lines <= shortReply {
		return 0
	}
	for whole := range strings.Lines(string(last)) {
		line := strings.TrimSuffix(whole, "\n")
		counts := !r.readOnly || line == last.lastText() && endsInError.in(line) && !logCommand.in(r.command)
		r.suspected = counts && !isBlankOrLog(line) && !r.rules.allow([]byte(line)) && r.isComplaint(line)
		if r.suspected {
			break
		}
		offset += len(whole)
	}
	return offset
}

func isBlankOrLog(line string) bool { return isBlank(line) || logLine.in(line) }

func (r *rejection) isComplaint(line string) bool {
	// says ignores words that the command itself asked for, as "echo failed" does.
	says := func(s shape) bool {
		at := s.find(line)
		return at != nil && !strings.Contains(normalize(r.command), normalize(line[at[0]:at[1]]))
	}
	if len(line) > maxLine || isNotice.in(line) {
		return false
	}
	if enableCommand.in(r.command) && refusesLogin.in(line) {
		return true
	}
	data := isData.in(line) || plainValue.in(line) || r.readOnly && anyValue.in(line) && !blamesCommand.in(line)
	if !data {
		return says(beginsAsComplaint) || says(blamesCommand) || !r.readOnly && says(refusesChange)
	}
	// A value that comes from the command, as in "Invalid VLAN: 5000", is being blamed.
	words := strings.Fields(line)
	quotesCommand := slices.Contains(strings.Fields(r.command), strings.Trim(words[len(words)-1], `.'"`))
	return says(beginsAsComplaint) && quotesCommand && !strings.Contains(line, "   ")
}
