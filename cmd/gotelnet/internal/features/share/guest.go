package share

import (
	"context"
	"fmt"
	"net"
	"slices"
	"strings"
	"time"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/negotiation"
)

// guest is a caller who has given the code. The Hub's lock guards its fields.
type guest struct {
	conn   net.Conn
	wake   chan struct{}
	number int

	claims      negotiation.Caller
	binary      bool // It has asked for binary output.
	typed       time.Time
	hinted      time.Time
	sent        int64 // its place in the backlog
	notices     []notice
	leaveReason string // set once it is leaving

	isJob bool
	hides bool // It is a job that has asked for the console's data to be kept from people.
	// typesAfterJob is set if it gets the keys once no job has them.
	typesAfterJob bool

	typing     context.Context // nil while it only watches
	stopTyping context.CancelFunc
}

func (g *guest) allow(on bool) {
	switch {
	case on && g.typing == nil && g.leaveReason == "":
		g.typing, g.stopTyping = context.WithCancel(context.Background())
	case !on && g.typing != nil:
		g.stopTyping()
		g.typing = nil
	}
}

func (g *guest) disconnect(leaveReason string) {
	if g.leaveReason == "" {
		g.leaveReason = leaveReason
		g.allow(false)
		_ = g.conn.Close()
	}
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
	if c.isJob && c.say(JobWaits+"\n") != nil {
		return
	}
	c.awaitAnswers()
	g := &guest{conn: conn, wake: make(chan struct{}, 1), claims: c.engine.Caller(), typed: time.Now(), isJob: c.isJob}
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
	h.offerKeys(g, h.config.Write)
	h.guests = append(h.guests, g)
	h.startNextJob()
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
	g.disconnect("has left")
	h.guests = slices.DeleteFunc(h.guests, func(other *guest) bool { return other == g })
	close(g.wake)
	h.startNextJob()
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
	p, places := g.person(), h.config.Places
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
