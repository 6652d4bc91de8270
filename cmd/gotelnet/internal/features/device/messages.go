package device

import (
	"bytes"
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

// messageFilter takes the device's own log messages out of a command's output.
type messageFilter struct {
	command string
	// divert is given each message. If it is nil, they stay in the output.
	divert func(message string)
	broken []byte // the start of a line that a message has broken into

	// These are kept for a configuration, whose own text may look like a message.
	doubted   struct{ output, message string } // a line that the next one decides
	bannerEnd string                           // set inside a banner
}

func (d *Device) showMessage(message string) { d.o.Warn("console: " + d.withoutSecrets(message)) }

// isOn is asked only once output may hold a message, since most never does.
func (f *messageFilter) isOn() bool { return f.divert != nil && !text.MayPrintMessages(f.command) }

// pass returns lines without the messages.
func (f *messageFilter) pass(lines []byte) []byte {
	isIdle := len(f.broken) == 0 && f.doubted.message == "" && f.bannerEnd == ""
	if isIdle && !mayHaveTag(lines) && !f.mayOpenBanner(lines) || !f.isOn() {
		return lines
	}
	isConfiguration := text.ListsConfiguration.In(f.command)
	kept, followsBlank := make([]byte, 0, len(lines)), false
	for line := range bytes.Lines(lines) {
		kept = f.settleDoubt(kept, line)
		output, message := f.cut(line)
		switch {
		case message == "":
			if isConfiguration {
				f.followBanner(line)
			}
			followsBlank = len(f.broken) == 0 && string(line) == "\n"
			kept, f.broken = append(append(kept, f.broken...), line...), nil
			continue
		case isConfiguration && text.MayQuoteMessage(output):
			f.doubted.output, f.doubted.message, followsBlank = output, message, false
			continue
		case output == "" && followsBlank: // The message began with a line end of its own.
			kept = kept[:len(kept)-1]
		case len(f.broken) > maxHeld:
			kept, f.broken = append(kept, f.broken...), nil
		}
		f.broken, followsBlank = append(f.broken, output...), false
		f.divert(message)
	}
	return kept
}

// cut splits a line into output and a log message. Inside a banner, only text with a time stamp counts as a message.
func (f *messageFilter) cut(line []byte) (output, message string) {
	if !mayHaveTag(line) {
		return "", ""
	}
	output, message = text.CutMessage(strings.TrimSuffix(string(line), "\n"))
	if f.bannerEnd != "" && !text.HasStamp(message) {
		return "", ""
	}
	return output, message
}

// mayOpenBanner reports whether lines may hold the start of a configuration's banner. Long output is searched only
// if the command lists a configuration. For short output, the search costs less than that test.
func (f *messageFilter) mayOpenBanner(lines []byte) bool {
	isLong := len(lines) > text.MaxLine
	return (!isLong || text.ListsConfiguration.In(f.command)) && bytes.Contains(lines, []byte("banner "))
}

func (f *messageFilter) followBanner(line []byte) {
	if f.bannerEnd == "" && bytes.HasPrefix(line, []byte("banner ")) {
		f.bannerEnd = text.BannerEnd(string(line))
	} else if f.bannerEnd != "" && bytes.Contains(line, []byte(f.bannerEnd)) {
		f.bannerEnd = ""
	}
}

// settleDoubt decides whether the previous line was broken by a log message, or only quotes one. It was broken if
// next continues it, and is whole if next begins a setting of its own.
func (f *messageFilter) settleDoubt(kept, next []byte) []byte {
	doubted := f.doubted
	if doubted.message == "" {
		return kept
	}
	f.doubted.message, f.broken = "", append(f.broken, doubted.output...)
	if !text.BeginsSetting(strings.TrimSuffix(string(next), "\n"), string(f.broken)) {
		f.divert(doubted.message)
		return kept
	}
	kept, f.broken = append(append(kept, f.broken...), doubted.message+"\n"...), nil
	return kept
}

func mayHaveTag(p []byte) bool {
	return bytes.IndexByte(p, '%') >= 0 || bytes.Contains(p, []byte("] "))
}

// end returns a broken line whose rest has not come.
func (f *messageFilter) end() (line []byte) {
	line = f.settleDoubt(nil, nil)
	if len(f.broken) > 0 {
		line, f.broken = append(f.broken, '\n'), nil
	}
	return line
}

// messageIn returns the message that is all of one read, with its line ends, or "".
func messageIn(read []byte) string {
	if len(read) > text.MaxLine || !bytes.HasSuffix(read, []byte{'\n'}) {
		return ""
	}
	if line := bytes.Trim(read, "\r\n"); !bytes.ContainsAny(line, "\r\n\x1b") && text.IsMessage(string(line)) {
		return string(line)
	}
	return ""
}

// divertsBreak takes a read that is one message in the middle of a line of output. On the screen, the
// message's own line ends could no longer be told from those of the output.
func (c *command) divertsBreak(read []byte) bool {
	if c.typed != nil || c.probe != nil || !c.reply.isInsideLine() || !mayHaveTag(read) || !c.reply.messages.isOn() {
		return false
	}
	message := messageIn(read)
	// The read may also be only the end of a message.
	if message == "" || text.IsMessage(c.reply.unfinished()+message) || !c.classify(replying, false).class.mayBeBusy() {
		return false
	}
	c.reply.messages.divert(message)
	return true
}
