package share

import (
	"bytes"
	"context"
	"net"
	"slices"
	"strings"
	"time"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/negotiation"
	"gotelnet/term"
)

// guest is a caller who has given the code. The Hub's lock guards its fields.
type guest struct {
	conn        net.Conn
	wake        chan struct{}
	number      int
	claims      negotiation.Caller
	typed       time.Time
	sent        int64  // its place in the backlog
	leaveReason string // set once it is leaving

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
		_ = c.say("there is no room for another guest\n") // it is dropped either way
		return
	}
	c.awaitAnswers()
	g := &guest{conn: conn, wake: make(chan struct{}, 1), claims: c.engine.Caller(), typed: time.Now()}
	if !h.enter(g) {
		return
	}
	defer h.leave(g)
	for {
		h.takeKeys(g, c)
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
	g.number, g.sent = h.numbers, h.backlog.end
	g.allow(h.config.Write)
	h.guests = append(h.guests, g)
	h.writers.Add(1)
	tail := h.backlog.tail()
	h.mu.Unlock()

	go func() {
		defer h.writers.Done()
		defer report.OnPanic(h.reportPanic)
		h.show(g, tail)
	}()
	h.tellOwner(g, "has joined")
	return true
}

func (h *Hub) leave(g *guest) {
	h.mu.Lock()
	g.disconnect("has left")
	h.guests = slices.DeleteFunc(h.guests, func(other *guest) bool { return other == g })
	close(g.wake)
	leaveReason, closed := g.leaveReason, h.closed
	h.mu.Unlock()
	if !closed {
		h.tellOwner(g, leaveReason)
	}
}

func (h *Hub) tellOwner(g *guest, news string) {
	h.mu.Lock()
	p, places := g.person(), h.config.Places
	h.mu.Unlock()
	p = p.withLocation(places())
	about := slices.DeleteFunc([]string{p.User, "from " + p.Address.String(), p.Location}, func(s string) bool { return s == "" })
	h.print.Warn("guest %d %s: %s", g.number, news, strings.Join(about, ", "))
}

func (h *Hub) takeKeys(g *guest, c *caller) {
	keys := c.keys
	c.keys = keys[:0]
	h.mu.Lock()
	g.claims = c.engine.Caller()
	if len(keys) > 0 {
		g.typed = time.Now()
	}
	typing := g.typing
	h.mu.Unlock()
	if bytes.IndexByte(keys, '\r') >= 0 {
		c.engine.Query(negotiation.XDisplayLoc) // it is the one value that never comes unasked
		_ = c.say("")                           // the next read meets any failure
	}
	if typing != nil && len(keys) > 0 {
		h.send(typing, keys)
	} else {
		time.Sleep(time.Millisecond) // so that a flood does not take the owner's processor
	}
}

// show writes to the guest until it has gone, or the Hub has closed and it has had everything.
func (h *Hub) show(g *guest, tail []byte) {
	data := []byte(strings.ReplaceAll(h.Who()+"\n\n"+lastLines(tail), "\n", "\r\n"))
	var wire []byte
	var filter term.NewlineFilter
	for buf := make([]byte, 16<<10); ; {
		wire = negotiation.AppendData(wire[:0], data)
		if _, err := g.conn.Write(wire); err != nil {
			return
		}
		for data = nil; len(data) == 0; {
			h.mu.Lock()
			if h.backlog.holds(g.sent) { // or else it is about to be dropped
				data = h.backlog.read(buf, g.sent)
				g.sent += int64(len(data))
			}
			closed, addCR := h.closed, h.config.AddCR
			h.mu.Unlock()
			if len(data) > 0 && addCR {
				data = filter.Apply(term.AddCR, data)
			} else if len(data) == 0 && (closed || !g.sleep()) {
				return
			}
		}
	}
}

func (g *guest) sleep() (stillHere bool) {
	_, stillHere = <-g.wake
	return stillHere
}
