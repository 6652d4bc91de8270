package share

import (
	"bytes"
	"context"
	"slices"
	"time"

	"gotelnet/negotiation"
	"gotelnet/term"
)

// A watcher's keys. From a guest who may type, they are data.
const (
	whoKey  = 'W' & 0x1F
	turnKey = 'T' & 0x1F
)

const interruptKey = 'C' & 0x1F

// takeInput acts on all that a guest has sent, in order.
func (h *Hub) takeInput(g *guest, c *caller) {
	h.mu.Lock()
	g.claims = c.engine.Caller()
	g.binary = c.engine.State(negotiation.Local, negotiation.Binary) == negotiation.Agreed
	h.mu.Unlock()
	for _, in := range c.unused {
		if in.narration != "" {
			h.narrate(g, in.narration)
		}
		switch in.command {
		case negotiation.AYT:
			h.tell(g, notice{kind: listing})
		case negotiation.IP: // A console knows only the key (RFC 1123 section 3.2.3).
			if typing := h.mayType(g); typing != nil {
				h.device.Type(typing, []byte{interruptKey})
			}
		case negotiation.BRK:
			if typing := h.mayType(g); typing != nil {
				h.device.Break(typing, h.describe(g, "has sent BREAK", theOwner))
			}
		}
		if bytes.IndexByte(in.keys, '\r') >= 0 {
			c.engine.Query(negotiation.XDisplayLoc) // It is the one value that never comes unasked.
			_ = c.say("")                           // The next read meets any failure.
		}
		h.takeKeys(g, in.keys)
	}
	c.unused = c.unused[:0]
	if !h.isTyping(g) {
		time.Sleep(watcherPause)
	}
}

func (h *Hub) takeKeys(g *guest, keys []byte) {
	if !h.isTyping(g) {
		keys = h.takeWatchersKeys(g, withoutAnswers(keys))
	}
	if len(keys) == 0 {
		return
	}
	if typing := h.mayType(g); typing != nil && g.isJob {
		h.device.Send(typing, keys)
	} else if typing != nil {
		h.device.Type(typing, h.oneAnswer(g, keys))
	}
}

// takeWatchersKeys acts on a watcher's own keys. It returns the others, or if the watcher takes its
// turn, those that follow.
func (h *Hub) takeWatchersKeys(g *guest, keys []byte) (others []byte) {
	for len(keys) > 0 {
		key := keys[0]
		keys = keys[1:]
		switch {
		case key == whoKey:
			h.tell(g, notice{kind: listing})
			keys = bytes.TrimPrefix(keys, []byte{'\r'}) // A client in line mode has to add Enter.
		case key == turnKey && h.takeTurn(g):
			return bytes.TrimPrefix(keys, []byte{'\r'})
		default:
			others = append(others, key)
		}
	}
	return others
}

func (h *Hub) takeTurn(g *guest) (taken bool) {
	h.mu.Lock()
	h.changeKeyholders(func(k *keyholders[*guest]) { taken = k.takeTurn(g) })
	if taken {
		h.noteNewTypist(g)
	}
	h.mu.Unlock()
	if taken {
		h.announce(g, "has taken the keys", nil)
		time.Sleep(turnPause)
	}
	return taken
}

func (h *Hub) isTyping(g *guest) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.keyholders.heldBy(g)
}

// mayType returns a context that lasts while the guest may type. If its keys would go nowhere, it
// returns nil and tells the guest why.
func (h *Hub) mayType(g *guest) context.Context {
	h.mu.Lock()
	defer h.mu.Unlock()
	g.lastInputAt = time.Now()
	if h.keyholders.heldBy(g) && h.linkDown == "" {
		return g.typing
	}
	if time.Since(g.lastHintAt) >= hintInterval {
		g.lastHintAt = time.Now()
		h.queue(g, notice{text: h.help(g)})
	}
	return nil
}

// help says in one line what a guest can do. The caller holds the lock.
func (h *Hub) help(g *guest) string {
	switch {
	case h.keyholders.heldBy(g) && h.linkDown != "":
		return "the link is down, so your keys go nowhere"
	case h.keyholders.heldBy(g):
		return "you may type; a Telnet AYT shows who is on"
	case h.keyholders.hasJob():
		return "a job has the keys; Ctrl-W shows who is on"
	case h.keyholders.policy == byTurns:
		return "you are watching; Ctrl-T takes the keys, Ctrl-W shows who is on"
	}
	return "you are watching, and may not type; Ctrl-W shows who is on"
}

// answer records whose terminal last answered a query of the device's.
type answer struct {
	by *guest // nil is the owner
	at time.Time
}

// oneAnswer drops a terminal's answers to the device's queries if another terminal has answered
// first. from is nil for the owner.
func (h *Hub) oneAnswer(from *guest, keys []byte) []byte {
	if term.Answers(keys) == nil {
		return keys
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	last := h.lastAnswer
	answeredByAnother := from != last.by && time.Since(last.at) < answerWindow
	if answeredByAnother && (last.by == nil || h.keyholders.heldBy(last.by)) {
		return withoutAnswers(keys)
	}
	h.lastAnswer = answer{by: from, at: time.Now()}
	return keys
}

func withoutAnswers(keys []byte) []byte {
	for _, at := range slices.Backward(term.Answers(keys)) {
		keys = slices.Delete(keys, at[0], at[1])
	}
	return keys
}
