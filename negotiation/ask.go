package negotiation

import (
	"context"
	"net"
	"time"
)

// maxEarlyData is how much a caller may type before AskCaller stops waiting for its answers.
const maxEarlyData = 64 << 10

// AskCaller is for a server that has accepted conn. It asks the caller for its TTYLOC number, its location,
// its X display and its login name, and waits until each has been given or refused.
//
// A caller that speaks no Telnet never answers, so give ctx a limit. If ctx ends first, the error is ctx's,
// and the answers so far and the connection are still good.
//
// Use the connection that is returned in place of conn. It carries plain data: Read begins with whatever
// the caller has typed meanwhile, and leaves out Telnet commands and the NUL that follows a bare CR. It has
// no deadline.
func AskCaller(ctx context.Context, conn net.Conn) (Caller, net.Conn, error) {
	c := &callerConn{Conn: conn, engine: NewServerWith(ServerOptions{Remote: callerOptions})}
	if tcp, ok := conn.(*net.TCPConn); ok {
		if socket, err := tcp.SyscallConn(); err == nil {
			_ = KeepUrgentInline(socket) // It fails only if the caller has gone.
		}
	}
	interrupted := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		_ = conn.SetDeadline(time.Now()) // It fails only if conn is closed, which ends the wait too.
		close(interrupted)
	})
	c.engine.AskCaller()
	_, err := conn.Write(c.engine.Output())
	for err == nil && c.engine.AwaitsCaller() && len(c.data) < maxEarlyData {
		err = c.receive()
	}
	if !stop() {
		<-interrupted
		if err != nil {
			err = ctx.Err()
		}
	}
	_ = conn.SetDeadline(time.Time{}) // The next call meets any failure.
	return c.engine.Caller(), c, err
}

// callerConn is the server's end of a Telnet connection.
type callerConn struct {
	net.Conn
	engine  *Engine
	decoder Decoder
	buffer  [4 << 10]byte
	// data has not been read yet.
	data    []byte
	afterCR bool
}

// receive takes one read, and answers the commands in it.
func (c *callerConn) receive() error {
	n, err := c.Conn.Read(c.buffer[:])
	for p := c.buffer[:n]; len(p) > 0; {
		var event Event
		event, p = c.decoder.Next(p)
		c.engine.Handle(event)
		if event.Kind == EventData {
			c.addData(event.Data)
		}
	}
	if answers := c.engine.Output(); len(answers) > 0 && err == nil {
		_, err = c.Conn.Write(answers)
	}
	return err
}

func (c *callerConn) addData(p []byte) {
	for _, b := range p {
		if b != 0 || !c.afterCR {
			c.data = append(c.data, b)
		}
		c.afterCR = b == '\r'
	}
}

func (c *callerConn) Read(p []byte) (n int, err error) {
	for len(c.data) == 0 && len(p) > 0 && err == nil {
		err = c.receive()
	}
	n = copy(p, c.data)
	if c.data = c.data[n:]; n > 0 {
		err = nil // The next call meets it again.
	}
	return n, err
}

func (c *callerConn) Write(p []byte) (int, error) {
	if _, err := c.Conn.Write(AppendData(nil, p)); err != nil {
		return 0, err
	}
	return len(p), nil
}
