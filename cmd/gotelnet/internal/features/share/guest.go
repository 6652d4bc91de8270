package share

import (
	"context"
	"fmt"
	"net"
	"slices"
	"strings"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/job"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/negotiation"
)

// guest is a caller who has given the code. The Hub's lock guards its fields.
type guest struct {
	conn   net.Conn
	wake   chan struct{}
	number int

	claims negotiation.Caller
	// binary is set if the guest has asked for binary output.
	binary      bool
	lastInputAt time.Time
	lastHintAt  time.Time
	sent        int64 // its place in the backlog
	notices     []notice
	leaveReason string // set once it is leaving

	isJob bool
	// hidesData is set for a job that has asked for the console's data to be kept from people.
	hidesData bool

	// typing lasts while the guest holds the keys, so that input which is waiting ends with that right.
	typing     context.Context
	stopTyping context.CancelFunc
}

func (g *guest) setTyping(on bool) {
	switch {
	case on && g.typing == nil:
		g.typing, g.stopTyping = context.WithCancel(context.Background())
	case !on && g.typing != nil:
		g.stopTyping()
		g.typing = nil
	}
}

// hangUp closes the guest's connection, unless it is leaving already.
func (g *guest) hangUp(leaveReason string) {
	if g.leaveReason == "" {
		g.leaveReason = leaveReason
		_ = g.conn.Close()
	}
}

// disconnect drops a guest. The caller holds the lock.
func (h *Hub) disconnect(g *guest, leaveReason string) {
	g.hangUp(leaveReason)
	h.changeKeyholders(func(k *keyholders[*guest]) { k.stop(g) })
}

func (h *Hub) serve(conn net.Conn, admit func() bool) {
	c := newCaller(conn)
	if !h.askCode(c) {
		return
	}
	if !admit() {
		_ = c.say("there is no room for another guest\n") // It is dropped either way.
		return
	}
	if c.isJob && !h.takesJobs() {
		_ = c.say("guests may not type here; the owner needs --share-write or --share-turns\n")
		return
	}
	if c.isJob && c.say(job.Waits+"\n") != nil {
		return
	}
	c.awaitAnswers()
	g := &guest{conn: conn, wake: make(chan struct{}, 1), claims: c.engine.Caller(), lastInputAt: time.Now(), isJob: c.isJob}
	if !h.enter(g) {
		return
	}
	defer h.leave(g)
	for {
		h.takeInput(g, c)
		if c.read() != nil {
			return
		}
	}
}

func (h *Hub) enter(g *guest) bool {
	h.mu.Lock()
	if h.closed {
		h.mu.Unlock()
		return false
	}
	h.numbers++
	g.number, g.sent = h.numbers, h.backlogOf(g).end
	if !g.isJob {
		g.notices = []notice{{kind: welcome, at: h.backlog.end, before: h.backlog.tail(32 << 10)}}
	}
	h.guests = append(h.guests, g)
	h.changeKeyholders(func(k *keyholders[*guest]) {
		if g.isJob {
			k.joinAsJob(g)
		} else {
			k.joinAsPerson(g)
		}
	})
	h.writers.Go(func() {
		defer report.OnPanic(h.reportPanic)
		h.show(g)
	})
	h.mu.Unlock()
	h.announce(g, "has joined", g)
	return true
}

func (h *Hub) leave(g *guest) {
	h.mu.Lock()
	g.hangUp("has left")
	h.changeKeyholders(func(k *keyholders[*guest]) { k.leave(g) })
	h.guests = slices.DeleteFunc(h.guests, func(other *guest) bool { return other == g })
	close(g.wake)
	leaveReason, closed := g.leaveReason, h.closed
	h.mu.Unlock()
	if closed {
		h.device.Event(h.describe(g, "was dropped, because sharing has ended", theOwner))
	} else {
		h.announce(g, leaveReason, nil)
	}
}

// describe returns a line of news about a guest, with who and where it is.
func (h *Hub) describe(g *guest, news string, shownTo reader) string {
	h.mu.Lock()
	p, places := h.person(g), h.config.Places
	h.mu.Unlock()
	p = p.withLocation(places(), shownTo)
	about := []string{p.User, "from " + p.Address.String(), p.Location}
	about = slices.DeleteFunc(about, func(s string) bool { return s == "" })
	kind := "guest"
	if g.isJob {
		kind = "job"
	}
	return fmt.Sprintf("%s %d %s: %s", kind, g.number, news, strings.Join(about, ", "))
}
