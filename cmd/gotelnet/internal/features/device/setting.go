package device

import (
	"fmt"
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/report"
)

// isSetting reports whether the device's silence is the only sure sign that it has taken a command.
func (d *Device) isSetting(c Command, rules text.Rejections) bool {
	return !rules.OnlyOwn && !d.block.isOpen() && d.mode.Configures(&d.prompt) && text.IsSetting(c.Text)
}

// judgeSetting follows a command that no known words have rejected. A reply is expected if the device has
// asked a question, has asked for text, or has left the mode.
func (c *command) judgeSetting() error {
	d, reply := c.device, c.reply.setting
	if reply == nil || len(reply.Unknown) == 0 || c.answers > 0 || d.block.isOpen() || !d.mode.Configures(&d.prompt) {
		return nil
	}
	pattern := d.withoutSecrets(reply.Allowing())
	return text.Doubted{Err: report.Errorf(report.Failed, "%s may have been refused: %s",
		c.given.Shown, d.withoutSecrets(strings.TrimSpace(reply.Unknown[0]))).
		WithHint(fmt.Sprintf("If that reply is harmless, add --allow '%s'", strings.ReplaceAll(pattern, "'", `\x27`)))}
}
