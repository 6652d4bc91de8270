package client

import (
	"bytes"
	"io"
	"net"
	"sync"
	"testing"
	"testing/synctest"

	"gotelnet/negotiation"
)

// collector keeps what is written to it.
type collector struct {
	mu   sync.Mutex
	data bytes.Buffer
}

func (c *collector) Write(p []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.data.Write(p)
}

// take lets everything come to rest, and returns what has been written since the last call.
func (c *collector) take() string {
	synctest.Wait()
	c.mu.Lock()
	defer c.mu.Unlock()
	return string(c.data.Next(c.data.Len()))
}

// pair is a Session and its server, joined by a pipe under synctest. Waits take no real time.
type pair struct {
	*Session
	t           *testing.T
	server      net.Conn
	sent, shown collector
}

// withDeafServer runs a test whose server reads nothing until listen is called.
func withDeafServer(t *testing.T, cfg Config, test func(t *testing.T, p *pair)) {
	synctest.Test(t, func(t *testing.T) {
		ours, theirs := net.Pipe()
		p := &pair{t: t, server: theirs}
		p.Session = NewSession(ours, &p.shown, cfg)
		p.Start()
		defer func() { _, _, _ = p.Close(), theirs.Close(), p.Wait() }()
		test(t, p)
	})
}

func withServer(t *testing.T, cfg Config, test func(t *testing.T, p *pair)) {
	withDeafServer(t, cfg, func(t *testing.T, p *pair) {
		p.listen()
		test(t, p)
	})
}

func (p *pair) listen() { go func() { _, _ = io.Copy(&p.sent, p.server) }() }

// serverSays sends bytes to the Session, and waits until it has dealt with them.
func (p *pair) serverSays(wire string) {
	p.t.Helper()
	_, err := io.WriteString(p.server, wire)
	must(p.t, err)
	synctest.Wait()
}

func (p *pair) types(keys string) {
	p.t.Helper()
	must(p.t, p.Type([]byte(keys)))
}

func command(c negotiation.Command) string { return string([]byte{byte(negotiation.IAC), byte(c)}) }

func option(verb negotiation.Command, o negotiation.Option) string {
	return command(verb) + string([]byte{byte(o)})
}

func do(o negotiation.Option) string   { return option(negotiation.DO, o) }
func will(o negotiation.Option) string { return option(negotiation.WILL, o) }

func sub(o negotiation.Option, payload string) string {
	return option(negotiation.SB, o) + string(negotiation.AppendData(nil, []byte(payload))) + command(negotiation.SE)
}
