// Package share lets guests watch a connection, and type if they are allowed to.
package share

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"gotelnet/cmd/gotelnet/internal/listener"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/locate"
)

const (
	maxGuests   = 64
	authTimeout = time.Minute
	// Output gathers for fanOutDelay, or up to burst bytes, so that waking
	// the guests never stands between the owner's key and its echo.
	fanOutDelay = 10 * time.Millisecond
	burst       = 64 << 10
	// drainTimeout is how long the guests get to take the last output.
	drainTimeout = 150 * time.Millisecond
)

// Config is the owner's side of a Hub.
type Config struct {
	Address netip.AddrPort
	Code    string // "" is a random one
	Write   bool   // every guest may type
	AddCR   bool
	Owner   Person
	Places  func() locate.Places
}

// Hub passes the server's data on to guests. It is safe for concurrent use.
type Hub struct {
	print *report.Printer
	// send takes a guest's keys, of which CR is Enter. It may wait until ctx ends.
	send func(ctx context.Context, keys []byte)

	listener   *listener.Limited
	listening  net.Addr
	randomCode string
	ownerTyped atomic.Pointer[time.Time]

	// mu guards the rest. It is never held while waiting.
	mu       sync.Mutex
	config   Config
	backlog  backlog
	wokenFor int64 // how much of the backlog the guests have been woken for
	timer    *time.Timer
	guests   []*guest
	numbers  int
	tries    throttle
	closed   bool
	writers  sync.WaitGroup
}

// Open listens for guests, and tells the owner where.
func Open(config Config, printer *report.Printer, send func(context.Context, []byte)) (*Hub, error) {
	network := "tcp"
	if config.Address.Addr().Is4() {
		network = "tcp4" // or 0.0.0.0 would stand for IPv6 too
	}
	socket, err := net.Listen(network, config.Address.String())
	if err != nil {
		return nil, fmt.Errorf("cannot share on %v: %s", config.Address, report.Cause(err))
	}
	h := &Hub{print: printer, send: send, listening: socket.Addr(), randomCode: randomCode(), config: config}
	h.Touch()
	h.timer = time.AfterFunc(fanOutDelay, h.fanOut)
	if !config.Address.Addr().IsLoopback() {
		printer.Warn("guests from other machines, and their code, travel in clear text")
	}
	h.announce(config.Code)
	h.listener = listener.Start(socket, listener.Config{AuthTimeout: authTimeout, MaxConns: maxGuests, Serve: h.serve, OnPanic: h.reportPanic})
	return h, nil
}

// announce tells the owner where guests can join. A code that the owner chose is not printed.
func (h *Hub) announce(chosen string) {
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
	if done = config.Address == old.Address; done {
		h.config = config
		for _, g := range h.guests {
			if config.Write != old.Write {
				g.allow(config.Write)
			}
		}
	}
	h.mu.Unlock()
	if done && config.Code != old.Code {
		h.announce(config.Code)
	}
	return done
}

// Touch notes that the owner has typed.
func (h *Hub) Touch() { h.ownerTyped.Store(new(time.Now())) }

// Write takes the server's data. It never waits for a guest.
func (h *Hub) Write(p []byte) {
	h.mu.Lock()
	defer h.mu.Unlock()
	idle := h.backlog.end == h.wokenFor
	h.backlog.add(p)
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
		if !h.backlog.holds(g.sent) {
			g.disconnect(fmt.Sprintf("was dropped, %d MiB behind", backlogSize>>20))
		}
		select {
		case g.wake <- struct{}{}:
		default:
		}
	}
}

// Grant lets a guest type.
func (h *Hub) Grant(number int) error { return h.with(number, func(g *guest) { g.allow(true) }) }

// Revoke undoes Grant, and drops the keys that wait for their turn.
func (h *Hub) Revoke(number int) error { return h.with(number, func(g *guest) { g.allow(false) }) }

// Kick drops a guest.
func (h *Hub) Kick(number int) error {
	return h.with(number, func(g *guest) { g.disconnect("was kicked out") })
}

func (h *Hub) with(number int, change func(*guest)) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	i := slices.IndexFunc(h.guests, func(g *guest) bool { return g.number == number && g.leaveReason == "" })
	if i < 0 {
		return fmt.Errorf("there is no guest %d; 'who' lists them", number)
	}
	change(h.guests[i])
	return nil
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
		g.allow(false)
		_ = g.conn.SetWriteDeadline(time.Now().Add(drainTimeout))
	}
	h.wakeGuests()
	h.mu.Unlock()
	h.writers.Wait()
	h.listener.Close()
}

func (h *Hub) reportPanic(err error) { h.print.Fail("%v", err) }
