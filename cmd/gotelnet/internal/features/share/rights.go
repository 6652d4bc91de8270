package share

import (
	"fmt"
	"slices"
	"time"
)

// Grant lets a guest type. It stops any other guest's job.
func (h *Hub) Grant(number int) error {
	return h.change(number, "may type", func(g *guest) {
		h.giveKeys(g)
		if g != h.job {
			h.stopJob("the owner has given the keys to someone else")
		}
	})
}

// Revoke undoes Grant, and drops the keys that wait for their turn.
func (h *Hub) Revoke(number int) error {
	return h.change(number, "may no longer type", func(g *guest) {
		h.offerKeys(g, false)
		if g.isJob {
			g.disconnect("was stopped by the owner")
		}
	})
}

// Kick drops a guest, who is told so if it is reading.
func (h *Hub) Kick(number int) error {
	return h.change(number, "", func(g *guest) {
		g.allow(false)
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

// announceRules says who may type, after the owner has changed that.
func (h *Hub) announceRules(config Config) {
	rules := "guests may type only if the owner lets them"
	if config.Write {
		rules = "every guest may type"
	} else if config.Turns {
		rules = "guests take turns; Ctrl-T takes the keys"
	}
	news := rules
	h.tellGuests(news, nil)
	h.device.Event(news)
}
