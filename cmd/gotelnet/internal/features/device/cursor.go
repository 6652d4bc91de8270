package device

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"time"
	"unicode/utf8"
)

// cursorQuery is the state of the far end's requests for the terminal's kind and the cursor's position, such as
// those of resize.
type cursorQuery struct {
	tail  string // the end of the output, until the query in it has been answered
	usual string // the escape sequences of the last one that was answered; a shell may send them before each prompt
}

var (
	endsInQuery = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(\x1b(7|\[[\d;]*[srHfBC]))*\x1b\[6n(\x1b(8|\[u))?$|\x1b\[0?c$`)
	})
	movesFar = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\d{3}[HfBC]\x1b\[6n`) })
)

func (q *cursorQuery) read(output []byte) {
	const keep = 32
	q.tail += string(output[max(len(output)-keep, 0):])
	q.tail = q.tail[max(len(q.tail)-keep, 0):]
}

// open returns the query in which the output ends, or "".
func (q *cursorQuery) open() string {
	if !strings.Contains(q.tail, "\x1b[6n") && !strings.HasSuffix(q.tail, "c") {
		return ""
	}
	return endsInQuery().FindString(q.tail)
}

// awaitsCursor reports whether the far end seems to wait for an answer, and how long that must last. BusyBox
// asks after its prompt, and does not wait. The same bytes may also be a command's output.
func (d *Device) awaitsCursor(seen class) (wait, bool) {
	query, delay := d.query.open(), unlikelyWait
	isLoggingIn := d.prompt.Latest() == "" || d.reboot != nil
	// A bare query in the middle of a line is more likely to be output, even if the shell sends the same one.
	isShellsOwn := query == d.query.usual && (query != "\x1b[6n" || d.screen.unfinished() == "")
	if isLoggingIn || isShellsOwn {
		delay = briefWait
	}
	return delay, d.o.Window != nil && seen.mayBeBusy() && query != ""
}

// replyTo answers an open query as a VT100 would whose cursor is on its last row (ECMA-48 sections 8.3.14 and
// 8.3.24). It returns "" if there is none.
func (d *Device) replyTo(query cursorQuery) string {
	switch open := query.open(); {
	case open == "":
		return ""
	case strings.HasSuffix(open, "c"):
		return "\x1b[?1;2c"
	}
	var width, height int
	if d.o.Window != nil {
		width, height = d.o.Window()
	}
	column := utf8.RuneCountInString(d.screen.unfinished()) + 1
	if movesFar().MatchString(query.tail) {
		column = cmp.Or(width, 80)
	}
	return fmt.Sprintf("\x1b[%d;%dR", cmp.Or(height, 24), column)
}

// reportCursor sends that answer.
func (d *Device) reportCursor() error {
	reply := d.replyTo(d.query)
	d.query = cursorQuery{usual: d.query.open()}
	d.clock.text = time.Now()
	return d.link.send(keys{text: reply, reason: "a terminal's answer to a query"})
}
