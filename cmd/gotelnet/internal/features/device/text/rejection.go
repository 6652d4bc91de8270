package text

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
	return !r.OnlyOwn && makersRejection.inBytes(line)
}

// StrictlyReject reports whether --strict objects to any of these lines.
func (r Rejections) StrictlyReject(reply Lines) bool {
	if !r.Strict {
		return false
	}
	for line := range bytes.Lines(reply) {
		line = bytes.TrimRight(line, " \n")
		if !IsBlankOrLog(string(line)) && !r.allow(line) {
			return true
		}
	}
	return false
}

// Rejection decides whether a reply means that the device has rejected the command.
type Rejection struct {
	Rules    Rejections
	command  string
	ReadOnly bool
	byShape  bool // The general rules count.

	lines     int  // the lines so far that are neither blank nor log lines, up to a bound
	Suspected bool // The command counts as rejected if the reply ends here.
	Certain   bool // The rest of the reply cannot change that.
}

// Restart forgets the lines so far.
func (r *Rejection) Restart() { r.lines, r.Suspected, r.Certain = 0, false, false }

// Read takes one line of the reply, with no LF.
func (r *Rejection) Read(line []byte) {
	if r.Certain || r.Rules.allow(line) {
		return
	}
	if r.Rules.rejectAnywhere(line) {
		r.Suspected, r.Certain = true, true
		return
	}
	if r.byShape && r.lines <= ShortReply && !IsBlankOrLog(string(line)) {
		r.readStart(string(line))
	}
}

// readStart judges one of the first lines. A reply that goes on for longer is taken for output,
// unless its first line has made that unlikely.
func (r *Rejection) readStart(line string) {
	r.lines++
	switch {
	case r.lines > ShortReply:
		r.Suspected = false
	case CaretLine.In(line) && (line != "^" || r.lines == 1):
		r.Suspected, r.Certain = true, true
	case r.isComplaint(line):
		r.Suspected = true
		marked := strings.HasPrefix(line, "%") || beginsAsComplaint.In(line)
		r.Certain = r.lines == 1 && (marked && !r.ReadOnly || beginsAsComplaint.In(line) && BlamesCommand.In(line))
	}
}

// ReadEnd judges the last lines of a longer reply, and returns where a complaint begins in them.
func (r *Rejection) ReadEnd(last Lines) (offset int) {
	if r.lines <= ShortReply {
		return 0
	}
	for whole := range strings.Lines(string(last)) {
		line := strings.TrimSuffix(whole, "\n")
		counts := !r.ReadOnly || line == last.LastText() && endsInError.In(line) && !LogCommand.In(r.command)
		r.Suspected = counts && !IsBlankOrLog(line) && !r.Rules.allow([]byte(line)) && r.isComplaint(line)
		if r.Suspected {
			break
		}
		offset += len(whole)
	}
	return offset
}

func (r *Rejection) isComplaint(line string) bool {
	// says ignores words that the command itself asked for, as "echo failed" does.
	says := func(s *Shape) bool {
		at := s.Find(line)
		return at != nil && !strings.Contains(Normalize(r.command), Normalize(line[at[0]:at[1]]))
	}
	name, _, isAssignment := strings.Cut(line, "=")
	wasAskedFor := isAssignment && slices.Contains(strings.Fields(r.command), name) || r.ReadOnly && assignment.In(line)
	if len(line) > MaxLine || isNotice.In(line) || wasAskedFor {
		return false
	}
	if EnableCommand.In(r.command) && RefusesLogin.In(line) {
		return true
	}
	if turnsAway.In(line) && r.lines == 1 && !isData.In(line) && !MayPrintMessages(r.command) {
		return true
	}
	data := isData.In(line) || plainValue.In(line) || r.ReadOnly && anyValue.In(line) && !BlamesCommand.In(line)
	if !data {
		return says(beginsAsComplaint) || says(BlamesCommand) || !r.ReadOnly && says(refusesChange)
	}
	// A value that comes from the command, as in "Invalid VLAN: 5000", is being blamed.
	words := strings.Fields(line)
	quotesCommand := slices.Contains(strings.Fields(r.command), strings.Trim(words[len(words)-1], `.'"`))
	return says(beginsAsComplaint) && quotesCommand && !strings.Contains(line, "   ")
}

// NewRejection starts on a command's reply.
func NewRejection(command string, rules Rejections) Rejection {
	return Rejection{
		Rules:    rules,
		command:  command,
		ReadOnly: readOnlyCommand.In(command),
		byShape:  !rules.OnlyOwn && !helpCommand.In(command) && !echoesVariable.In(command),
	}
}

// IsBlankOrLog reports whether a line is no part of a reply.
func IsBlankOrLog(line string) bool { return IsBlank(line) || logLine.In(line) }

// Rejected is the error for a command that the device refused, or that ended with a status other
// than 0. The run can go on after it.
type Rejected struct{ Err error }

func (r Rejected) Error() string { return r.Err.Error() }
func (r Rejected) Unwrap() error { return r.Err }
