// Package share lets guests watch a connection, and type if they are allowed to.
package share

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"sync"
	"sync/atomic"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/job"

	"gotelnet/cmd/gotelnet/internal/features/listener"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/locate"
	"gotelnet/term"
)

// Config is the owner's side of a Hub.
type Config struct {
	Address netip.AddrPort
	Code    string // "" is a random one
	Write   bool   // Every guest may type.
	Turns   bool   // One guest at a time may type, and any may take the keys.
	AddCR   bool
	Owner   Person
	Places  func() locate.Places
}

func (c Config) policy() policy {
	switch {
	case c.Write:
		return everyone
	case c.Turns:
		return byTurns
	}
	return byGrant
}

// Device is what the guests share. Any goroutine may call its functions.
type Device struct {
	// Type sends keys, of which CR is Enter. Break sends a BREAK, and then reports news. Both
	// may wait until ctx ends.
	Type  func(ctx context.Context, keys []byte)
	Break func(ctx context.Context, news string)
	// Send is Type for a job. Narrator takes what a job tells of its work.
	Send     func(ctx context.Context, keys []byte)
	Narrator job.Narrator
	// Event records a line of news in the log.
	Event func(news string)
	// Fail records a fault in the Hub itself.
	Fail func(error)
	// Size returns the owner's window, or zeros. Layout returns the screen that the device believes in.
	Size   func() (width, height int)
	Layout func() term.Layout
}

// Hub passes the server's data on to guests. It is safe for concurrent use.
type Hub struct {
	print  *report.Printer
	device Device

	listener         *listener.Limited
	listening        net.Addr
	randomCode       string
	ownerLastInputAt atomic.Pointer[time.Time]

	// mu guards the rest. It is never held while waiting.
	mu      sync.Mutex
	config  Config
	backlog backlog
	// forJobs also has what is hidden from people.
	forJobs    backlog
	wokenFor   int64 // how much of the backlog the guests have been woken for
	timer      *time.Timer
	guests     []*guest
	keyholders *keyholders[*guest] // Change it only through changeKeyholders.
	numbers    int
	tries      throttle
	closed     bool
	writers    sync.WaitGroup

	gaps        term.Gaps
	noticesWait bool   // Some notice has no place yet.
	linkDown    string // the notice that says so, or "" while the link is up
	target      string // what the link last led to
	lastAnswer  answer
}

// Open listens for guests, and tells the owner where.
func Open(config Config, printer *report.Printer, device Device) (*Hub, error) {
	network := "tcp"
	if config.Address.Addr().Is4() {
		network = "tcp4" // or 0.0.0.0 would stand for IPv6 too
	}
	socket, err := net.Listen(network, config.Address.String())
	if err != nil {
		return nil, fmt.Errorf("cannot share on %v: %s", config.Address, report.Cause(err))
	}
	h := &Hub{
		print: printer, device: device, config: config, keyholders: newKeyholders[*guest](config.policy()),
		listening: socket.Addr(), randomCode: randomCode(), linkDown: "the link is not up yet",
	}
	h.Touch()
	h.timer = time.AfterFunc(fanOutDelay, h.fanOut)
	if !config.Address.Addr().IsLoopback() {
		printer.Warn("guests from other machines, and their code, travel in clear text")
	}
	h.printAddress(config.Code)
	h.listener = listener.Start(socket,
		listener.Config{AuthTimeout: authTimeout, MaxConns: maxGuests, Serve: h.serve, OnPanic: h.reportPanic})
	return h, nil
}

// printAddress tells the owner where guests can join. A code that the owner chose is not printed.
func (h *Hub) printAddress(chosen string) {
	if chosen != "" {
		h.print.Warn("sharing on %v, for guests who know the share-code", h.listening)
	} else {
		h.print.Warn("sharing on %v; the code is %s", h.listening, h.randomCode)
	}
}

// Configure changes the Hub's settings. It reports false, and changes nothing, if the address
// differs.
func (h *Hub) Configure(config Config) (done bool) {
	h.mu.Lock()
	old := h.config
	done = config.Address == old.Address
	if done {
		h.config = config
		h.changeKeyholders(func(k *keyholders[*guest]) { k.setPolicy(config.policy()) })
		for _, g := range h.guests {
			if g.isJob && !h.keyholders.takesJobs() {
				h.disconnect(g, "was stopped, because guests may no longer type")
			}
		}
	}
	h.mu.Unlock()
	if done && config.policy() != old.policy() {
		h.announcePolicy(config.policy())
	}
	if done && config.Code != old.Code {
		h.printAddress(config.Code)
	}
	return done
}

// Touch notes that the owner has typed.
func (h *Hub) Touch() { h.ownerLastInputAt.Store(new(time.Now())) }

// Write takes the server's data. It never waits for a guest.
func (h *Hub) Write(p []byte) {
	h.mu.Lock()
	defer h.mu.Unlock()
	idle := h.backlog.end == h.wokenFor
	h.backlog.add(p)
	h.gaps.Observe(p)
	if h.noticesWait {
		h.placeNotices()
	}
	if h.backlog.end-h.wokenFor >= burst {
		h.wakeGuests()
	} else if idle {
		h.timer.Reset(fanOutDelay)
	}
}

func (h *Hub) fanOut() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.wakeGuests()
}

func (h *Hub) wakeGuests() {
	h.wokenFor = h.backlog.end
	for _, g := range h.guests {
		if g.isJob && g != h.keyholders.job {
			g.sent = h.forJobs.end
		}
		if !h.backlogOf(g).holds(g.sent) {
			h.disconnect(g, fmt.Sprintf("was dropped, %d MiB behind", backlogSize>>20))
		}
		g.wakeWriter()
	}
}

func (h *Hub) String() string {
	h.mu.Lock()
	defer h.mu.Unlock()
	code := "the share-code"
	if h.config.Code == "" {
		code = "code " + h.randomCode
	}
	return fmt.Sprintf("on %v, with %s; guests: %d", h.listening, code, len(h.guests))
}

// Close gives the guests the last output, and drops them.
func (h *Hub) Close() {
	h.mu.Lock()
	h.closed = true
	for _, g := range h.guests {
		h.changeKeyholders(func(k *keyholders[*guest]) { k.stop(g) })
		_ = g.conn.SetWriteDeadline(time.Now().Add(drainTimeout))
	}
	h.wakeGuests()
	h.mu.Unlock()
	h.writers.Wait()
	h.listener.Close()
}

func (h *Hub) reportPanic(err error) { h.device.Fail(err) }
