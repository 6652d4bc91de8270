package share

import (
	"bytes"
	"slices"
	"time"

	"gotelnet/negotiation"
	"gotelnet/term"
)

// piece is what a guest is to be sent next: output, or else notices, or nothing.
type piece struct {
	data                  []byte
	notices               []notice
	binary, addCR, closed bool
}

// show writes to the guest until it has gone, or the Hub has closed and it has had everything.
func (h *Hub) show(g *guest) {
	var newlines term.NewlineFilter
	var out encoder
	for buf := make([]byte, 16<<10); ; {
		p := h.next(g, buf)
		switch {
		case p.notices != nil:
			p.data = h.render(g, p.notices)
		case len(p.data) > 0 && p.addCR:
			p.data = newlines.Apply(term.AddCR, p.data)
		case len(p.data) > 0:
		case p.closed:
			return
		default:
			var bare <-chan time.Time
			if out.afterCR {
				bare = time.After(nulWait)
			}
			select {
			case _, stillHere := <-g.wake:
				if !stillHere {
					return
				}
				continue
			case <-bare:
			}
		}
		if _, err := g.conn.Write(out.encode(p.data, p.binary)); err != nil {
			return
		}
	}
}

func (h *Hub) next(g *guest, buf []byte) piece {
	h.mu.Lock()
	defer h.mu.Unlock()
	p := piece{binary: g.binary, addCR: h.config.AddCR, closed: h.closed}
	room := int64(len(buf))
	g.notices = slices.DeleteFunc(g.notices, func(n notice) bool {
		if n.at == g.sent {
			p.notices = append(p.notices, n)
		}
		room = min(room, n.at-g.sent)
		return n.at == g.sent
	})
	// A guest whom the backlog has left behind is about to be dropped. A job gets nothing until its turn.
	if b := h.backlogOf(g); b.holds(g.sent) && (!g.isJob || g == h.keyholders.job) {
		p.data = b.read(buf[:room], g.sent)
		g.sent += int64(len(p.data))
	}
	return p
}

func (g *guest) wakeWriter() {
	select {
	case g.wake <- struct{}{}:
	default:
	}
}

// encoder turns output into Telnet data. Outside binary mode a bare CR goes as CR NUL (RFC 854).
type encoder struct {
	afterCR bool
	wire    []byte
}

// encode returns bytes that are valid until the next call. An empty p ends a last CR.
func (e *encoder) encode(p []byte, binary bool) []byte {
	e.wire = e.wire[:0]
	if e.afterCR && (len(p) == 0 || p[0] != '\n') {
		e.wire = append(e.wire, 0)
	}
	e.afterCR = !binary && bytes.HasSuffix(p, []byte{'\r'})
	for at := 0; !binary; {
		i := bytes.IndexByte(p[at:], '\r')
		at += i + 1
		if i < 0 || at == len(p) {
			break
		}
		if p[at] != '\n' {
			e.wire, p, at = append(negotiation.AppendData(e.wire, p[:at]), 0), p[at:], 0
		}
	}
	e.wire = negotiation.AppendData(e.wire, p)
	return e.wire
}
