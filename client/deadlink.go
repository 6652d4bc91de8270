package client

import (
	"cmp"
	"errors"
	"net"
	"time"
)

// errDeadLink ends a Session whose peer has acknowledged nothing for Config.LinkTimeout.
var errDeadLink = errors.New("the link is dead: the other end has stopped answering")

// watchLink ends the Session when the link dies. It is called with the lock held.
//
// TCP's keepalive covers an idle link, but stops while data is in flight. TCP_USER_TIMEOUT would
// cover that, but it also drops a peer that is alive with a full window. So this polls.
func (s *Session) watchLink() {
	tcp, ok := s.conn.transport.(*net.TCPConn)
	if !ok {
		return
	}
	const probes, polls = 9, 30
	limit := cmp.Or(s.cfg.LinkTimeout, defaultLinkTimeout)
	if s.cfg.LinkTimeout != 0 {
		step := max(limit/(probes+1), time.Second)
		keepAlive := net.KeepAliveConfig{Enable: true, Idle: step, Interval: step, Count: int(max(limit/step-1, 1))}
		_ = tcp.SetKeepAliveConfig(keepAlive) // The defaults still work.
	}
	s.conn.socket.LimitRetransmission(limit)
	var poll func(wasDue bool)
	poll = func(wasDue bool) {
		s.after(&s.linkTimer, limit/polls, func() {
			silence := s.conn.socket.Unanswered()
			if wasDue && silence >= limit {
				s.spawn(func() { s.end(errDeadLink) })
				return
			}
			poll(silence > 0)
		})
	}
	poll(false)
}
