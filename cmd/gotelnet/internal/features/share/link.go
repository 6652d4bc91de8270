package share

import "time"

// LinkUp says that there is a connection. If it leads to another target than the last, no grant and
// no output carries over.
func (h *Hub) LinkUp(target string) {
	h.mu.Lock()
	was, wasDown := h.target, h.linkDown != ""
	h.target, h.linkDown = target, ""
	for _, g := range h.guests {
		g.lastHintAt = time.Time{}
	}
	if was != target {
		h.backlog.start = h.backlog.end
	}
	h.changeKeyholders(func(k *keyholders[*guest]) {
		if was != target && was != "" {
			k.endGrants()
		}
		k.setLink(true)
	})
	h.mu.Unlock()
	switch {
	case !wasDown:
	case was == target:
		h.tellGuests("the link is back up", nil)
	case was == "":
		h.tellGuests("the link is up", nil)
	default:
		h.tellGuests("the link is up, to another host; grants have ended", nil)
	}
}

// LinkDown says that the connection has ended. The guests' terminals are taken out of whatever the
// device had left them in.
func (h *Hub) LinkDown(cause string) {
	h.mu.Lock()
	h.backlog.add(h.gaps.Reset())
	h.linkDown = "the link is down: " + cause
	h.changeKeyholders(func(k *keyholders[*guest]) { k.setLink(false) })
	if job := h.keyholders.job; job != nil { // It gets the last output, and then its next read fails.
		job.wakeWriter()
		_ = job.conn.SetDeadline(time.Now().Add(drainTimeout))
	}
	h.mu.Unlock()
	h.tellGuests("the link is down: "+cause, nil)
}
