package device

import (
	"cmp"
	"fmt"
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

// block is a command of several lines that has been begun, such as a banner or a here-document.
// The zero value is no block.
type block struct {
	opener string // the first line, as it is shown in messages
	prompt string // what the device shows before each line, if anything
	// isText is set if the device takes any line as text, up to the delimiter. That is "" if unknown.
	isText    bool
	delimiter string
	verbatim  bool // The indentation is part of the text.
}

func (b block) isOpen() bool { return b.opener != "" }

// promptOr returns what the device shows before the next line. outside is that if there is no block.
func (b block) promptOr(outside string) string {
	if b.isOpen() {
		return b.prompt
	}
	return outside
}

// takesAsText reports whether a line is known to lie inside a text, and not to end it.
func (b block) takesAsText(line string) bool {
	switch {
	case b.delimiter == "":
		return false
	case text.IsLetterOrDigit(rune(b.delimiter[0])) && len(b.delimiter) > 1:
		return strings.TrimSpace(line) != b.delimiter
	}
	return !strings.Contains(line, b.delimiter)
}

// check refuses a line after which the rest of a text would be run as commands.
func (b block) check(c Command) error {
	if b.delimiter == "^C" && b.takesAsText(c.Text) && strings.Contains(c.Text, "^") { // The device sees only the ^.
		return fmt.Errorf("%s would end the text of %s early, because it holds a ^; choose another delimiter",
			c.Shown, b.opener)
	}
	return nil
}

// leaveBlock notes that the device is at a prompt. It fails if lines of text would now be run as commands.
func (c *command) leaveBlock() error {
	was := c.device.block
	c.device.block = block{}
	switch {
	case was.takesAsText(c.given.Text) && was.delimiter != "quit":
		return fmt.Errorf("the device has ended the text of %s early, at %s", was.opener, c.given.Shown)
	case !was.isOpen() && text.MustOpenBanner(c.given.Text) && !c.reply.rejection.Suspected:
		return fmt.Errorf("%s failed: the device has not asked for its text", c.given.Shown)
	}
	return nil
}

// rejected returns the error for a command that the device has not taken. The run may go on after it,
// unless the next lines belong to a block, and would be run as commands.
func (c *command) rejected(err error) error {
	hereDocument := c.typed != nil && strings.Contains(c.given.Text, "<<")
	if c.device.block.isOpen() || text.DelimiterOf(c.given.Text) != "" || hereDocument {
		return err
	}
	return text.Rejected{Err: err}
}

func (c *command) classifyBlock(w waitingLine) (_ reading, found bool) {
	if c.device.prompt.IsLatest(w.text) || c.reply.rejection.Suspected {
		return reading{}, false
	}
	if r, found := c.classifyInsideBlock(w); found {
		return r, true
	}
	blank, continues := text.IsBlank(w.text), c.isContinuation(w.text)
	switch {
	case c.reply.echo.Awaited():
	case continues && c.reply.count == 0:
		return w.is(insideBlock, briefWait), true
	case (continues || blank) && text.AsksForText.In(c.instruction()):
		return w.is(insideBlock, briefWait), true
	case blank && !c.device.block.isOpen() && c.reply.size < longReply && text.DelimiterOf(c.given.Text) != "":
		return w.is(insideBlock, uncertainWait), true
	}
	return reading{}, false
}

// classifyInsideBlock uses what is known of a block that is open.
func (c *command) classifyInsideBlock(w waitingLine) (_ reading, found bool) {
	b := c.device.block
	echoed := c.reply.echo.Begun && c.reply.echo.Rest == ""
	textGoesOn := b.isText && text.IsBlank(w.text) && (b.takesAsText(c.given.Text) || b.delimiter == "")
	switch {
	case echoed && b.prompt != "" && w.text == b.prompt && c.reply.count == 0:
		return w.is(insideBlock, atOnce), true
	case textGoesOn && echoed && b.prompt == "" && b.delimiter != "":
		return w.is(insideBlock, atOnce), true
	case textGoesOn && c.reply.echo.Awaited():
		return w.is(insideBlock, noAnswerWait), true
	case textGoesOn:
		return w.is(insideBlock, settleWait), true
	case !echoed && b.takesAsText(c.given.Text): // The echo of a text may look like anything.
		return w.is(plainText, atOnce), true
	}
	return reading{}, false
}

// isContinuation reports whether a line asks for more of the command.
func (c *command) isContinuation(line string) bool {
	if text.NamedContinuation.In(line) {
		return c.device.block.prompt != "" || text.UnfinishedCommand.In(c.given.Text)
	}
	return text.Continuation.In(line)
}

// instruction returns a short reply as one line.
func (c *command) instruction() string {
	if c.isLong() || c.reply.rejection.ReadOnly {
		return ""
	}
	return strings.ReplaceAll(string(c.reply.lines()), "\n", " ")
}

// stayInBlock ends a line that opens or continues a block.
func (c *command) stayInBlock(r reading) error {
	if b := &c.device.block; !b.isOpen() {
		*b = block{opener: c.given.Shown, delimiter: text.DelimiterOf(c.given.Text)}
		if named := text.QuotedWord().FindStringSubmatch(c.instruction()); named != nil {
			b.delimiter = cmp.Or(b.delimiter, named[1])
		}
		b.isText = b.delimiter != "" || c.reply.count > 0
		b.verbatim = b.isText || strings.Contains(c.given.Text, "<<")
	}
	c.device.block.prompt = r.text
	c.device.echoes = c.reply.echo.Begun
	c.device.ready = true
	return nil
}

// runWithBlanks runs a line of a file. Inside a block, the blank lines after it are typed too.
func (d *Device) runWithBlanks(c Command) error {
	if d.block.verbatim && len(c.Source) > 0 {
		c.Text = c.Source[0]
	}
	if !d.block.isOpen() && text.ListingHeading.In(c.Text) { // A backup begins so.
		return nil
	}
	err := d.run(c)
	for i := 1; err == nil && d.block.isOpen() && i < len(c.Source) && text.IsBlank(c.Source[i]); i++ {
		c.Text, c.Shown = c.Source[i], `""`
		err = d.run(c)
	}
	if err == nil && c.Last && d.block.isOpen() {
		return fmt.Errorf("%s is incomplete: the device waits for more of it", d.block.opener)
	}
	return err
}
