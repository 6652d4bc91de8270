// Package demo is a small Telnet server that asks for the three location
// options and shows what it decodes from the wire.
package demo

import (
	"bytes"
	"fmt"
	"net"
	"strings"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/negotiation"
)

const advice = `
Press Ctrl-] and type 'set location Lab 2' or 'toggle ttyloc' to see this change.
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
	values  map[negotiation.Option]string // has an entry once the client has answered
	wanted  map[negotiation.Option]bool   // our last word was DO
	listing string                        // as last shown
	line    []byte
	out     []byte
	leaving bool
}

func serve(conn net.Conn) {
	defer func() { _ = conn.Close() }()
	v := visit{values: map[negotiation.Option]string{}, wanted: map[negotiation.Option]bool{}}
	for _, o := range asked {
		v.want(o, true)
	}
	v.say("gotelnet demo server: asking where you are...\n")
	var decoder negotiation.Decoder
	for buf := make([]byte, 4096); ; {
		if _, err := conn.Write(v.out); err != nil || v.leaving {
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

// want sends DO or DONT, unless that was our last word already.
func (v *visit) want(o negotiation.Option, on bool) {
	if v.wanted[o] != on {
		v.out = negotiation.AppendOption(v.out, map[bool]negotiation.Command{true: negotiation.DO, false: negotiation.DONT}[on], o)
	}
	v.wanted[o] = on
}

func (v *visit) askDisplay() {
	const send = 1
	if v.wanted[negotiation.XDisplayLoc] {
		v.out = negotiation.AppendSub(v.out, negotiation.XDisplayLoc, []byte{send})
	}
}

func (v *visit) handle(ev negotiation.Event) {
	switch ev.Kind {
	case negotiation.EventOption:
		v.negotiate(ev.Command, ev.Option)
	case negotiation.EventSub:
		v.decode(ev.Option, ev.Data)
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

func (v *visit) negotiate(verb negotiation.Command, o negotiation.Option) {
	_, ours := v.wanted[o]
	switch {
	case ours && verb == negotiation.WILL:
		if v.want(o, true); o == negotiation.XDisplayLoc {
			v.askDisplay()
		}
	case ours && verb == negotiation.WONT:
		if _, answered := v.values[o]; answered {
			v.want(o, false)
		}
		v.wanted[o], v.values[o] = false, "(not given)"
	case verb == negotiation.WILL:
		v.out = negotiation.AppendOption(v.out, negotiation.DONT, o)
	case verb == negotiation.DO && o == negotiation.Logout:
		v.out, v.leaving = negotiation.AppendOption(v.out, negotiation.WILL, o), true
	case verb == negotiation.DO:
		v.out = negotiation.AppendOption(v.out, negotiation.WONT, o)
	}
}

func (v *visit) decode(o negotiation.Option, payload []byte) {
	const is = 0
	switch o {
	case negotiation.TTYLoc:
		if n, ok := negotiation.ParseTTYLoc(payload); ok {
			v.values[o] = n.String()
		}
	case negotiation.SendLocation:
		v.values[o] = string(payload)
	case negotiation.XDisplayLoc:
		if display, ok := bytes.CutPrefix(payload, []byte{is}); ok {
			v.values[o] = string(display)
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
			v.askDisplay()
		}
	case b == eof:
		v.leaving = true
	case len(v.line) < maxLine:
		v.line = append(v.line, b)
	}
}

func (v *visit) showChanges(from net.Addr) {
	if len(v.values) < len(asked) {
		return
	}
	listing := fmt.Sprintf("\nOn from:  %-32v (TCP)\nTerminal: %-32s (TTYLOC)\nLocation: %-32s (SEND-LOCATION)\nDisplay:  %-32s (XDISPLOC)\n",
		from, v.values[negotiation.TTYLoc], v.values[negotiation.SendLocation], v.values[negotiation.XDisplayLoc])
	switch v.listing {
	case listing:
	case "":
		v.say(listing + advice)
	default:
		v.say(listing)
	}
	v.listing = listing
}
