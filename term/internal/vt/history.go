package vt

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"
	"strings"
)

const (
	// reach is how many bytes of finished lines the cursor is sure to be able to return to.
	reach = 8 << 10
	// maxBelow is how many lines it can go back.
	maxBelow = 100
)

// history holds the lines above and below the cursor's. A shell goes back up to redraw a command,
// so a finished line can be withdrawn until it is taken.
type history struct {
	above []byte // finished lines, each with its LF
	taken int    // how much of above has been taken
	floor int    // The cursor cannot return to anything before this offset.
	below []lineBelow
	// reported is the current line as it was when it was taken, if it has been.
	reported *string
	// While typing is set, the lines from typedFrom on reach the margin and did not come whole.
	typing    bool
	typedFrom int
}

// lineBelow is a line under the cursor. The nearest is the last in history.below.
type lineBelow struct {
	text     string
	reported *string
}

// Take returns the lines that were finished since the last call, valid until the next Feed. Each
// ends in LF, unless it was cut for its length. A line that changes afterwards is returned again.
func (t *Text) Take() []byte { return t.finished.take(len(t.finished.above)) }

// TakeSettled is Take, but holds back the last lines if they were typed up to the margin. BusyBox
// and fish go on to the next row with CR LF, and come back up if the user edits the command.
func (t *Text) TakeSettled() []byte {
	h := &t.finished
	if !h.typing {
		return t.Take()
	}
	return h.take(max(h.typedFrom, h.taken))
}

// TakeAll returns everything that has not been taken, the unfinished line included, and starts
// with an empty screen.
func (t *Text) TakeAll() []byte {
	for t.finished.hasNext() {
		t.endLine()
	}
	text := bytes.Clone(t.Take())
	if !t.finished.isReported(t.Line()) {
		text = append(text, t.Line()...)
	}
	*t = Text{layout: t.layout}
	return text
}

// Below returns the nearest line under the cursor that is not blank, or "".
func (t *Text) Below() string {
	for _, line := range slices.Backward(t.finished.below) {
		if strings.TrimSpace(line.text) != "" {
			return line.text
		}
	}
	return ""
}

func (h *history) take(end int) []byte {
	lines := h.above[h.taken:end]
	h.taken = end
	return lines
}

// compact forgets old lines that have been taken.
func (h *history) compact() {
	if h.taken < 4*reach {
		return
	}
	drop := h.taken - reach
	floor := drop + bytes.IndexByte(h.above[drop:], '\n') + 1
	h.above = append(h.above[:0], h.above[drop:]...)
	h.taken, h.floor, h.typedFrom = h.taken-drop, max(h.floor, floor)-drop, max(h.typedFrom-drop, 0)
}

func (h *history) atEnd() bool { return len(h.below) == 0 && h.reported == nil && !h.typing }

func (h *history) hasNext() bool {
	return slices.ContainsFunc(h.below, func(line lineBelow) bool { return line.text != "" })
}

func (h *history) dropNext() { h.below = h.below[:0] }

// seal stops the cursor from returning to any line so far.
func (h *history) seal() { h.floor, h.below, h.reported = len(h.above), nil, nil }

func (h *history) isReported(line []byte) bool {
	return h.reported != nil && *h.reported == string(bytes.TrimRight(line, " "))
}

// add finishes the current line, and returns the text of the next.
func (h *history) add(line []byte, fillsRow bool) (next string) {
	if !h.typing {
		h.typedFrom = len(h.above)
	}
	unchanged := h.isReported(line) && h.taken == len(h.above)
	h.above = append(append(h.above, line...), '\n')
	if unchanged {
		h.taken = len(h.above)
	}
	h.typing = fillsRow && len(h.above)-h.typedFrom < maxColumns
	h.reported = nil
	if last := len(h.below) - 1; last >= 0 {
		next, h.reported, h.below = h.below[last].text, h.below[last].reported, h.below[:last]
	}
	return next
}

// addPart passes on a line that has grown too long, with no LF.
func (h *history) addPart(line []byte) {
	h.above, h.typing = append(h.above, line...), false
	h.floor, h.reported = len(h.above), nil
}

// reopen withdraws the last finished line and returns it. current goes below it.
func (h *history) reopen(current []byte) (text string, ok bool) {
	if len(h.above) <= h.floor || len(h.below) >= maxBelow {
		return "", false
	}
	start := h.floor + bytes.LastIndexByte(h.above[h.floor:len(h.above)-1], '\n') + 1
	text = string(h.above[start : len(h.above)-1])
	h.below, h.reported = append(h.below, lineBelow{string(current), h.reported}), nil
	if start < h.taken {
		h.taken, h.reported = start, new(strings.TrimRight(text, " "))
	}
	h.above, h.typedFrom = h.above[:start], min(h.typedFrom, start)
	return text, true
}

// insertNext makes text the line under the current one.
func (h *history) insertNext(text []byte) { h.below = append(h.below, lineBelow{text: string(text)}) }

// absorbNext removes the line under the current one, and returns it.
func (h *history) absorbNext() (text string, ok bool) {
	last := len(h.below) - 1
	if last < 0 {
		return "", false
	}
	text, h.below = h.below[last].text, h.below[:last]
	return text, true
}

// addSimpleLines is the fast path. It adds whole lines that hold only text, tabs and colours, and
// returns p from the first line that holds anything else.
func (h *history) addSimpleLines(p []byte, crEndsLine bool) []byte {
	out, lineStart := h.above, 0
	for i := 0; i-lineStart < maxColumns/TabWidth*2; {
		n := printableRun(p[i:])
		out, i = append(out, p[i:i+n]...), i+n
		n = colourLength(p[i:])
		if n > 0 {
			i += n
			continue
		}
		if i < len(p) && p[i] == '\t' && i-lineStart < maxColumns/TabWidth {
			out, i = append(out, '\t'), i+1
			continue
		}
		for crs := 0; i < len(p) && p[i] == '\r' && (crs == 0 || !crEndsLine); crs++ {
			i++
		}
		if i == len(p) || p[i] != '\n' || len(out)-len(h.above) >= maxColumns {
			break
		}
		out, i = append(out, '\n'), i+1
		h.above, lineStart = out, i
	}
	return p[lineStart:]
}

// printableRun returns how many bytes at the start of p are not control characters. It tests
// eight at a time.
func printableRun(p []byte) (n int) {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	for ; n+8 <= len(p); n += 8 {
		word := binary.LittleEndian.Uint64(p[n:])
		belowSpace, isDel := word-' '*ones, word&^highBits+ones
		if found := (belowSpace | isDel) &^ word & highBits; found != 0 {
			return n + bits.TrailingZeros64(found)/8
		}
	}
	for n < len(p) && !IsControl(p[n]) {
		n++
	}
	return n
}

// colourLength returns the length of the SGR sequence that p begins with, or 0.
func colourLength(p []byte) int {
	if len(p) < 3 || p[0] != esc || p[1] != '[' {
		return 0
	}
	for i := 2; i < len(p); i++ {
		if p[i] == 'm' {
			return i + 1
		} else if p[i] < '0' || p[i] > ';' {
			break
		}
	}
	return 0
}
