package text

import "strings"

// A message is a log line with a tag that shows it to be the device's own: a kernel's stamp, or a facility and
// severity such as %LINK-3-UPDOWN. A line with only a time may well be output.

const (
	printkStamp = `(<\d+>)?\[ *\d+\.\d{6}\] `
	messageTag  = syslogTag + `[^\s:"']* ?:`
	messageTime = `(\d{6}: )?\*?((jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec) +\d+ (\d{4} )?|` +
		`\d{4}[-/]\d\d[-/]\d\d[ T])?` +
		`\d\d:\d\d:\d\d[\w.:+ -]{0,40}`
)

var (
	wholeMessage = newShape(
		`^`+kernelStamp,
		`^[%*.]?(<\d+>)?(\d+: (\S+: )?|(rp|lc)/\S+:|\d{4} )?[*.]?(`+dateStamp+`|\d\d:\d\d:\d\d|\d+[wd]\d+[dh]:)[^"']{0,80}`+messageTag,
		`^(\d+: )?`+messageTag,
	)
	stampedMessage = newShape(printkStamp, messageTime+messageTag)
	bareMessage    = newShape(messageTag)
	// freeText is a line of a configuration whose text may quote a message.
	freeText = newShape(`^\s*([!#]|(description|remark|comment|alias|banner|event|action|logging|match)\b)`)

	asksForLog = newShape(`alarm|audit|buffer|crash|kmsg|trap`)
	// showsAnyText is a command whose output is whatever a file or its own arguments hold.
	showsAnyText = newShape(`(^|[;|&(]\s*)(sudo +)?(z?cat|more|less|head|tail|e?grep|sed|awk|echo|printf|print|type)\b`)
)

// MayPrintMessages reports whether messages may be a command's own output.
func MayPrintMessages(command string) bool {
	source, _, _ := strings.Cut(command, "|") // A filter such as "| include logging" asks for no log.
	if ListsConfiguration.In(source) && !LogCommand.In(source) {
		return false
	}
	return LogCommand.In(command) || asksForLog.In(command) || showsAnyText.In(command)
}

// IsMessage reports whether a whole line is a message.
func IsMessage(line string) bool { return wholeMessage.In(line) }

// CutMessage splits a line into output, and a message that has broken into it. Either may be empty.
func CutMessage(line string) (output, message string) {
	if IsMessage(line) {
		return "", line
	}
	at, isStamped := stampedMessage.Find(line), true
	if at == nil {
		at, isStamped = bareMessage.Find(line), false
	}
	if at == nil {
		return line, ""
	}
	output = line[:at[0]]
	beginsWord := strings.TrimRight(output, ` "'(=`) != output
	isQuoted := strings.Count(output, `"`)%2 == 1 && strings.Contains(line[at[0]:], `"`)
	if isQuoted || !isStamped && beginsWord && (freeText.In(output) || !strings.HasSuffix(output, " ")) {
		return line, ""
	}
	return output, line[at[0]:]
}
