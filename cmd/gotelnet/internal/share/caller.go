package share

import (
	"cmp"
	"io"
	"net"
	"slices"
	"strings"
	"time"

	"gotelnet/negotiation"
)

// locationTimeout is how long a guest's entry waits for it to say where it is.
const locationTimeout = 300 * time.Millisecond

var asked = []negotiation.Option{negotiation.TTYLoc, negotiation.SendLocation, negotiation.XDisplayLoc, negotiation.NewEnviron}

var serverOptions = negotiation.ServerOptions{Local: []negotiation.Option{negotiation.Logout}, Remote: asked}

// caller is the Telnet side of one connection. It belongs to the goroutine that reads it.
type caller struct {
	conn    net.Conn
	engine  *negotiation.Engine
	decoder negotiation.Decoder
	buf     [1024]byte
	keys    []byte // read and not yet used; any line end is one CR
	afterCR bool
}

func newCaller(conn net.Conn) *caller {
	c := &caller{conn: conn, engine: negotiation.NewServerWith(serverOptions)}
	c.engine.Request(negotiation.Local, negotiation.Echo, true)
	c.engine.Request(negotiation.Local, negotiation.SuppressGoAhead, true)
	for _, o := range asked {
		c.engine.Request(negotiation.Remote, o, true)
	}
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

// read takes one read. Commands such as BREAK are not keys, and go no further.
func (c *caller) read() error {
	n, err := c.conn.Read(c.buf[:])
	for p := c.buf[:n]; len(p) > 0; {
		var ev negotiation.Event
		ev, p = c.decoder.Next(p)
		c.engine.Handle(ev)
		if ev.Kind == negotiation.EventData {
			c.addKeys(ev.Data)
		}
	}
	if c.engine.State(negotiation.Local, negotiation.Logout) == negotiation.Agreed {
		err = io.EOF
	}
	return cmp.Or(err, c.say(""))
}

func (c *caller) addKeys(data []byte) {
	c.engine.NoteProgress()
	for _, b := range data {
		switch {
		case c.afterCR && (b == '\n' || b == 0):
		case b == '\n':
			c.keys = append(c.keys, '\r')
		default:
			c.keys = append(c.keys, b)
		}
		c.afterCR = b == '\r'
	}
}

// nextKey waits for one key.
func (c *caller) nextKey() (byte, error) {
	for len(c.keys) == 0 {
		if err := c.read(); err != nil {
			return 0, err
		}
	}
	key := c.keys[0]
	c.keys = c.keys[1:]
	return key, nil
}

// awaitAnswers gives the client a moment to say where it is. A failed read is reported by the
// next one.
func (c *caller) awaitAnswers() {
	_ = c.conn.SetReadDeadline(time.Now().Add(locationTimeout))
	for slices.ContainsFunc(asked, c.engine.Awaits) && len(c.keys) < len(c.buf) {
		if c.read() != nil {
			break
		}
	}
	_ = c.conn.SetReadDeadline(time.Time{})
}
