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
	freeText = newShape(
		`^\s*([!#]|(event|action|logging|match)\b)`,
		`(^|\s)(description|remark|comment|alias|banner|location|contact|message|pattern|name) `,
	)

	beginsOwnLine = newShape(`^(\s|[!#}]|$|(exit|end|quit|return)\b)`)
	asksForLog    = newShape(`alarm|audit|buffer|crash|kmsg|trap`)
	// showsAnyText is a command whose output is whatever a file or its own arguments hold.
	showsAnyText = newShape(`(^|[;|&(]\s*)(sudo +)?(z?cat|more|less|head|tail|e?grep|sed|awk|echo|printf|print|type)\b`)
	namesFile    = newShape(`[ <](~?/\S+|\.\.?/\S+|[\w-]+\.(txt|out|csv|json|dat))(\s|$)`)
)

// MayPrintMessages reports whether messages may be a command's own output.
func MayPrintMessages(command string) bool {
	source, _, _ := strings.Cut(command, "|") // A filter such as "| include logging" asks for no log.
	if ListsConfiguration.In(source) && !LogCommand.In(source) {
		return false
	}
	return LogCommand.In(command) || asksForLog.In(command) || showsAnyText.In(command) || namesFile.In(command)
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
	output, message = line[:at[0]], line[at[0]:]
	beginsWord := strings.TrimRight(output, ` "'(=`) != output
	isQuoted := strings.Count(output, `"`)%2 == 1 && strings.Contains(message, `"`)
	hasClock := isStamped && !strings.ContainsAny(message[:1], "<[")
	if isQuoted || !hasClock && beginsWord && freeText.In(output) || !isStamped && beginsWord && !strings.HasSuffix(output, " ") {
		return line, ""
	}
	return output, message
}

// MayQuoteMessage reports whether what CutMessage has taken for a message could also be the next words of output.
// Only the following line can then tell.
func MayQuoteMessage(output string) bool { return !IsBlank(output) && strings.HasSuffix(output, " ") }

// BeginsSetting reports whether a line of a configuration is one of its own, and not the rest of a line that
// stopped after the space that ends before.
func BeginsSetting(line, before string) bool {
	first, _, _ := strings.Cut(strings.TrimSpace(before), " ")
	return beginsOwnLine.In(line) || strings.HasPrefix(line, first+" ")
}

// BannerEnd returns the text that ends the banner which a line of a configuration opens, or "".
func BannerEnd(line string) string {
	fields := strings.Fields(line)
	if len(fields) < 3 || fields[0] != "banner" {
		return ""
	}
	end := fields[2][:1]
	if strings.HasPrefix(fields[2], "^C") {
		end = "^C"
	}
	if IsLetterOrDigit(rune(end[0])) || strings.Count(line, end) > 1 {
		return ""
	}
	return end
}

// HasStamp reports whether a message bears a time.
func HasStamp(message string) bool { return stampedMessage.In(message) }
