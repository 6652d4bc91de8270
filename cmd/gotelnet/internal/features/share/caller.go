package share

import (
	"cmp"
	"io"
	"net"
	"strings"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/job"

	"gotelnet/client"
	"gotelnet/negotiation"
)

var asked = []negotiation.Option{
	negotiation.TTYLoc, negotiation.SendLocation, negotiation.XDisplayLoc,
	negotiation.NewEnviron,
}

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
		if value := job.NarrationIn(ev); value != "" && c.isJob {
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

// awaitAnswers gives the client a moment to say where it is. A failed read is reported by the
// next one.
func (c *caller) awaitAnswers() {
	_ = c.conn.SetReadDeadline(time.Now().Add(locationTimeout))
	for c.engine.AwaitsCaller() && len(c.unused) < 64 {
		if c.read() != nil {
			break
		}
	}
	_ = c.conn.SetReadDeadline(time.Time{})
}
