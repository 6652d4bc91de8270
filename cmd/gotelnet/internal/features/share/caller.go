package share

import (
	"cmp"
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"io"
	"net"
	"net/netip"
	"strings"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/features/listener"
	"gotelnet/cmd/gotelnet/internal/lineinput"
	"gotelnet/negotiation"
)

var asked = []negotiation.Option{negotiation.TTYLoc, negotiation.SendLocation, negotiation.XDisplayLoc,
	negotiation.NewEnviron}

var serverOptions = negotiation.ServerOptions{
	Local:  []negotiation.Option{negotiation.Echo, negotiation.SuppressGoAhead, negotiation.Binary, negotiation.Logout},
	Remote: append([]negotiation.Option{negotiation.SuppressGoAhead, negotiation.Binary}, asked...),
}

// input is some keys, of which CR is Enter, or else a Telnet command or a job's narration.
type input struct {
	narration string
	keys      []byte
	command   negotiation.Command
}

// caller is the Telnet side of one connection. It belongs to the goroutine that reads it.
type caller struct {
	isJob   bool
	conn    net.Conn
	engine  *negotiation.Engine
	decoder negotiation.Decoder
	buf     [1024]byte
	unused  []input // in the order in which they came
	afterCR bool
}

func newCaller(conn net.Conn) *caller {
	if tcp, ok := conn.(*net.TCPConn); ok {
		_ = client.KeepUrgentInline(tcp) // It fails only if the caller has gone.
	}
	c := &caller{conn: conn, engine: negotiation.NewServerWith(serverOptions)}
	c.engine.Request(negotiation.Local, negotiation.Echo, true)
	c.engine.Request(negotiation.Local, negotiation.SuppressGoAhead, true)
	c.engine.AskCaller()
	return c
}

// say sends the engine's output, then text.
func (c *caller) say(text string) error {
	out := negotiation.AppendData(c.engine.Output(), []byte(strings.ReplaceAll(text, "\n", "\r\n")))
	if len(out) == 0 {
		return nil
	}
	_, err := c.conn.Write(out)
	return err
}

// read takes one read.
func (c *caller) read() error {
	n, err := c.conn.Read(c.buf[:])
	for p := c.buf[:n]; len(p) > 0; {
		var ev negotiation.Event
		ev, p = c.decoder.Next(p)
		if value := narrationIn(ev); value != "" && c.isJob {
			c.unused = append(c.unused, input{narration: value})
			continue
		}
		c.engine.Handle(ev)
		switch ev.Kind {
		case negotiation.EventData:
			c.addKeys(ev.Data)
		case negotiation.EventCommand:
			c.unused = append(c.unused, input{command: ev.Command})
		}
	}
	if c.engine.State(negotiation.Local, negotiation.Logout) == negotiation.Agreed {
		err = io.EOF
	}
	return cmp.Or(err, c.say(""))
}

// addKeys turns any line end into one CR, unless the client is in binary mode.
func (c *caller) addKeys(data []byte) {
	c.engine.NoteProgress()
	binary := c.engine.State(negotiation.Remote, negotiation.Binary) == negotiation.Agreed
	var keys []byte
	for _, b := range data {
		switch {
		case c.afterCR && (b == '\n' || b == 0 && !binary):
		case b == '\n' && !binary:
			keys = append(keys, '\r')
		default:
			keys = append(keys, b)
		}
		c.afterCR = b == '\r'
	}
	c.unused = append(c.unused, input{keys: keys})
}

// nextKey waits for one key, and skips commands.
func (c *caller) nextKey() (byte, error) {
	for {
		for ; len(c.unused) > 0; c.unused = c.unused[1:] {
			if next := &c.unused[0]; len(next.keys) > 0 {
				key := next.keys[0]
				next.keys = next.keys[1:]
				return key, nil
			}
		}
		if err := c.read(); err != nil {
			return 0, err
		}
	}
}

// awaitAnswers gives the client a moment to say where it is. A failed read is reported by the next one.
func (c *caller) awaitAnswers() {
	_ = c.conn.SetReadDeadline(time.Now().Add(locationTimeout))
	for c.engine.AwaitsCaller() && len(c.unused) < 64 {
		if c.read() != nil {
			break
		}
	}
	_ = c.conn.SetReadDeadline(time.Time{})
}

// randomCode has 50 bits.
func randomCode() string { return strings.ToLower(rand.Text()[:10]) }

// throttle limits wrong codes across all callers.
type throttle struct {
	clearAt time.Time // when the last wrong code will no longer count
	warned  bool
}

func (t *throttle) open(now time.Time) bool {
	return t.clearAt.Sub(now) <= (spareTries-1)*tryInterval
}

func (t *throttle) count(now time.Time) {
	if t.clearAt.Before(now) {
		*t = throttle{clearAt: now}
	}
	t.clearAt = t.clearAt.Add(tryInterval)
}

var (
	errWrongCode = errors.New("wrong code")
	errThrottled = errors.New("too many wrong codes; try again later")
)

// check compares a code. After too many wrong ones it refuses without comparing.
func (h *Hub) check(code []byte, from netip.Addr) error {
	h.mu.Lock()
	var err error
	now, warn := time.Now(), false
	switch {
	case !h.tries.open(now):
		err = errThrottled
		warn = !h.tries.warned
		h.tries.warned = true
	case subtle.ConstantTimeCompare(code, []byte(cmp.Or(h.config.Code, h.randomCode))) != 1:
		h.tries.count(now)
		err = errWrongCode
	}
	h.mu.Unlock()
	if warn {
		h.print.Warn("too many wrong codes, so a guest from %v was turned away", from)
	}
	return err
}

// askCode reports whether the caller has given the code, and notes whether it is a job.
func (h *Hub) askCode(c *caller) bool {
	for range triesPerCall {
		_ = c.say(CodeQuestion) // The next read meets any failure.
		code, err := lineinput.Read(c.nextKey, func(string) {})
		if err != nil {
			return false
		}
		h.mu.Lock()
		if code != h.config.Code { // A person's code may begin with the prefix.
			code, c.isJob = strings.CutPrefix(code, JobPrefix)
		}
		h.mu.Unlock()
		err = errWrongCode
		if len(code) > 0 {
			err = h.check([]byte(code), listener.From(c.conn))
		}
		if err == nil {
			return c.say("\n") == nil
		}
		_ = c.say("\n" + err.Error() + "\n")
		if errors.Is(err, errThrottled) {
			break
		}
	}
	return false
}
