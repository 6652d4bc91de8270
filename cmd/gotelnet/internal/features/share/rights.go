package share

import (
	"fmt"
	"slices"
	"time"
)

// Grant lets a guest type. It stops any other guest's job.
func (h *Hub) Grant(number int) error {
	return h.change(number, "may type", func(g *guest) {
		h.changeKeyholders(func(k *keyholders[*guest]) {
			if job, stopped := k.grant(g); stopped {
				job.hangUp("was stopped, because the owner has given the keys to someone else")
			}
		})
		h.noteNewTypist(g)
	})
}

// Revoke undoes Grant, and drops the keys that wait for their turn.
func (h *Hub) Revoke(number int) error {
	return h.change(number, "may no longer type", func(g *guest) {
		h.changeKeyholders(func(k *keyholders[*guest]) { k.revoke(g) })
		if g.isJob {
			h.disconnect(g, "was stopped by the owner")
		}
	})
}

// Kick drops a guest, who is told so if it is reading.
func (h *Hub) Kick(number int) error {
	return h.change(number, "", func(g *guest) {
		h.changeKeyholders(func(k *keyholders[*guest]) { k.stop(g) })
		g.leaveReason = "was kicked out"
		h.queue(g, notice{text: "the owner has kicked you out"})
		_ = g.conn.SetDeadline(time.Now().Add(drainTimeout)) // Its next read then fails.
	})
}

// change does something to one guest, and tells the guests and the log if there is news.
func (h *Hub) change(number int, news string, do func(*guest)) error {
	h.mu.Lock()
	i := slices.IndexFunc(h.guests, func(g *guest) bool { return g.number == number && g.leaveReason == "" })
	if i < 0 {
		h.mu.Unlock()
		return fmt.Errorf("there is no guest %d; 'who' lists them", number)
	}
	g := h.guests[i]
	do(g)
	h.mu.Unlock()
	if news != "" {
		h.tellGuestsAndLog(g, news, nil)
	}
	return nil
}

// announcePolicy says who may type, after the owner has changed that.
func (h *Hub) announcePolicy(p policy) {
	news := [...]string{
		byGrant:  "guests may type only if the owner lets them",
		byTurns:  "guests take turns; Ctrl-T takes the keys",
		everyone: "every guest may type",
	}[p]
	h.tellGuests(news, nil)
	h.device.Event(news)
}

// changeKeyholders changes who may type, and then brings the guests into line with that. The caller holds the lock.
func (h *Hub) changeKeyholders(change func(*keyholders[*guest])) {
	before := h.keyholders.job
	change(h.keyholders)
	for _, g := range h.guests {
		g.setTyping(h.keyholders.heldBy(g))
	}
	if before == h.keyholders.job {
		return
	}
	if before != nil && before.hidesData {
		h.device.Narrator.Hide(false)
	}
	if job := h.keyholders.job; job != nil {
		job.sent = h.forJobs.end
		job.notices = []notice{{kind: jobStart, at: job.sent}}
		job.wakeWriter()
	}
}

// noteNewTypist lets the new typist's terminal answer the device's queries. Those who have lost their turn are
// told so at their next key. The caller holds the lock.
func (h *Hub) noteNewTypist(typist *guest) {
	h.lastAnswer.at = time.Time{}
	for _, g := range h.guests {
		if g != typist && h.keyholders.policy == byTurns {
			g.lastHintAt = time.Time{}
		}
	}
}
