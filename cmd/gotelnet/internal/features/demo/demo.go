// Package demo is a small Telnet server that asks for the three location
// options and shows what it decodes from the wire.
package demo

import (
	"cmp"
	"fmt"
	"net"
	"strings"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/negotiation"
)

const advice = `
To change this, press Ctrl-] and type 'set location Lab 2' or 'toggle ttyloc'.
After 'set display', press Enter and I ask again. To leave, type 'quit'.
`

var asked = []negotiation.Option{negotiation.TTYLoc, negotiation.SendLocation, negotiation.XDisplayLoc}

// Start serves the demo on a free port of a loopback address until the listener is closed.
func Start(loopback string) (net.Listener, error) {
	listener, err := net.Listen("tcp", net.JoinHostPort(loopback, "0"))
	if err != nil {
		return nil, fmt.Errorf("cannot start the demo server: %w", err)
	}
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go serve(conn)
		}
	}()
	return listener, nil
}

// visit is one client's state.
type visit struct {
	engine  *negotiation.Engine
	listing string // as last shown
	line    []byte
	out     []byte
	leaving bool
}

func serve(conn net.Conn) {
	defer func() { _ = conn.Close() }()
	options := negotiation.ServerOptions{Local: []negotiation.Option{negotiation.Logout}, Remote: asked}
	v := visit{engine: negotiation.NewServerWith(options)}
	v.engine.AskCaller()
	v.say("gotelnet demo server: asking where you are...\n")
	var decoder negotiation.Decoder
	for buf := make([]byte, 4096); ; {
		if _, err := conn.Write(append(v.engine.Output(), v.out...)); err != nil || v.leaving {
			return
		}
		v.out = v.out[:0]
		n, err := conn.Read(buf)
		if err != nil {
			return
		}
		for p := buf[:n]; len(p) > 0; {
			var ev negotiation.Event
			ev, p = decoder.Next(p)
			v.handle(ev)
		}
		v.showChanges(conn.RemoteAddr())
	}
}

func (v *visit) say(text string) {
	v.out = negotiation.AppendData(v.out, []byte(strings.ReplaceAll(report.Printable(text), "\n", "\r\n")))
}

func (v *visit) handle(ev negotiation.Event) {
	v.engine.Handle(ev)
	switch ev.Kind {
	case negotiation.EventOption:
		v.leaving = v.leaving || v.engine.State(negotiation.Local, negotiation.Logout) == negotiation.Agreed
	case negotiation.EventCommand:
		v.leaving = v.leaving || ev.Command == negotiation.IP
		if ev.Command == negotiation.AYT {
			v.say("[yes]\n")
		}
	case negotiation.EventData:
		for _, b := range ev.Data {
			v.typed(b)
		}
	}
}

func (v *visit) typed(b byte) {
	const eof, maxLine = 4, 80
	switch {
	case b == '\r', b == '\n':
		word := strings.ToLower(strings.Trim(string(v.line), " \x00"))
		v.leaving, v.line = v.leaving || word == "quit" || word == "exit", nil
		if !v.leaving {
			v.engine.Query(negotiation.XDisplayLoc)
		}
	case b == eof:
		v.leaving = true
	case len(v.line) < maxLine:
		v.line = append(v.line, b)
	}
}

func (v *visit) showChanges(from net.Addr) {
	if v.engine.AwaitsCaller() {
		return
	}
	const notGiven = "(not given)"
	caller, terminal := v.engine.Caller(), notGiven
	if caller.TTYLoc != nil {
		terminal = caller.TTYLoc.String()
	}
	listing := fmt.Sprintf("\nOn from:  %-32v (TCP)\nTerminal: %-32s (TTYLOC)\nLocation: %-32s (SEND-LOCATION)\nDisplay:  %-32s (XDISPLOC)\n",
		from, terminal, cmp.Or(caller.Location, notGiven), cmp.Or(caller.Display, notGiven))
	switch v.listing {
	case listing:
	case "":
		v.say(listing + advice)
	default:
		v.say(listing)
	}
	v.listing = listing
}
