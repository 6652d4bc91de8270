package share

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/job"
)

// unplaced is the place of a notice that waits for a gap in the output.
const unplaced = math.MaxInt64

type noticeKind uint8

const (
	news    noticeKind = iota
	listing            // The guest has asked for it, so it does not wait for a full-screen program.
	welcome
	jobStart
)

// notice is text of ours that goes between the server's output.
type notice struct {
	kind   noticeKind
	text   string
	at     int64  // its place in the backlog
	before []byte // the output that leads up to that place
}

// announce tells the owner, the log, and every guest but one.
func (h *Hub) announce(about *guest, news string, except *guest) {
	h.tellGuestsAndLog(about, news, except)
	h.print.Announce(h.describe(about, news, theOwner))
}

// tellGuestsAndLog leaves the owner out, for news of what the owner has just done.
func (h *Hub) tellGuestsAndLog(about *guest, news string, except *guest) {
	h.tellGuests(h.describe(about, news, aGuest), except)
	h.device.Event(h.describe(about, news, theOwner))
}

func (h *Hub) tellGuests(text string, except *guest) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, g := range h.guests {
		if g != except {
			g.add(notice{text: text})
		}
	}
	h.placeNotices()
}

func (h *Hub) tell(g *guest, n notice) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.queue(g, n)
}

// queue is tell for a caller that holds the lock.
func (h *Hub) queue(g *guest, n notice) {
	g.add(n)
	h.placeNotices()
}

func (g *guest) add(n notice) {
	isListing := func(n notice) bool { return n.kind == listing }
	if g.isJob || isListing(n) && slices.ContainsFunc(g.notices, isListing) {
		return
	}
	if len(g.notices) == maxNotices {
		g.notices = slices.Delete(g.notices, 1, 2) // The first may be the welcome.
	}
	n.at = unplaced
	g.notices = append(g.notices, n)
}

// placeNotices puts waiting notices at the end of the output, if there is a gap. The caller holds the lock.
func (h *Hub) placeNotices() {
	var before []byte
	h.noticesWait = false
	for _, g := range h.guests {
		for i := range g.notices {
			switch n := &g.notices[i]; {
			case n.at != unplaced:
			case h.gaps.Open(), n.kind == listing && h.gaps.Whole():
				if before == nil {
					before = h.backlog.tail(1 << 10)
				}
				n.at, n.before = h.backlog.end, before
				g.wakeWriter()
			default:
				h.noticesWait = true
			}
		}
	}
}

// render returns notices that share a place, on lines of their own. If they break into a line, such
// as a prompt, that line follows them again.
func (h *Hub) render(g *guest, notices []notice) []byte {
	if notices[0].kind == jobStart {
		return []byte(job.Starts + "\r\n")
	}
	h.mu.Lock()
	help, linkDown := h.help(g), h.linkDown
	h.mu.Unlock()
	var text strings.Builder
	say := func(line string) { fmt.Fprintf(&text, "[gotelnet: %s]\n", line) }
	before := notices[0].before
	if notices[0].kind != welcome {
		before = before[bytes.LastIndexByte(before, '\n')+1:]
	}
	whole, unfinished := lastLines(before, h.device.Layout())
	if notices[0].kind == welcome {
		text.WriteString(whole + unfinished)
	}
	if unfinished != "" || len(before) > 0 && before[len(before)-1] != '\n' {
		text.WriteString("\n")
	}
	for _, n := range notices {
		if n.kind == news {
			say(n.text)
			continue
		}
		text.WriteString(h.listing(aGuest) + "\n")
		say(describeWindow(h.device.Size()))
		if linkDown != "" {
			say(linkDown)
		}
		say(help)
		text.WriteString("\n")
	}
	return []byte(strings.ReplaceAll(text.String(), "\n", "\r\n") + unfinished)
}

func describeWindow(width, height int) string {
	if width == 0 {
		return "the owner has no window, so the device may assume 80x24"
	}
	return fmt.Sprintf("the owner's window is %dx%d", width, height)
}
