package negotiation

import "bytes"

// EventKind tells which fields of an Event are set.
type EventKind uint8

// The kinds of Event.
const (
	EventNone     EventKind = iota // the input ended inside a command
	EventData                      // Data
	EventCommand                   // Command
	EventOption                    // Command (WILL, WONT, DO or DONT) and Option
	EventSub                       // Option, with the payload in Data
	EventOverflow                  // Option, whose subnegotiation is being dropped
)

// Event is one unit of a Telnet stream. Data has doubled IACs made single and
// is valid until the next call to the Decoder.
type Event struct {
	Kind    EventKind
	Command Command
	Option  Option
	Data    []byte
}

type decoderState uint8

const (
	inData decoderState = iota
	afterIAC
	afterVerb
	inSub
	afterSubIAC
)

// Decoder cuts a stream into events, however it is split. It drops a
// subnegotiation of more than 64 KiB. The zero value is ready.
type Decoder struct {
	state    decoderState
	verb     Command
	sub      []byte // the option code, then the payload
	overflow bool
}

// Next returns the first event in p and the bytes after it. Data is returned
// in place, so the consumed part of p may be overwritten.
func (d *Decoder) Next(p []byte) (ev Event, rest []byte) {
	for len(p) > 0 && ev.Kind == EventNone {
		switch d.state {
		case inData:
			ev, p = d.data(p)
		case afterIAC:
			ev, p = d.command(p[:1]), p[1:]
		case afterVerb:
			d.state = inData
			ev, p = Event{Kind: EventOption, Command: d.verb, Option: Option(p[0])}, p[1:]
		case inSub:
			run, after, found := bytes.Cut(p, []byte{iac})
			if found {
				d.state = afterSubIAC
			}
			ev, p = d.collect(run), after
		case afterSubIAC:
			ev, p = d.subCommand(p[:1]), p[1:]
		}
	}
	return ev, p
}

// data closes the gaps that doubled IACs leave, so binary data stays one run.
func (d *Decoder) data(p []byte) (Event, []byte) {
	kept, read := 0, 0
	for read < len(p) && d.state == inData {
		run, skip := bytes.IndexByte(p[read:], iac), 1
		switch {
		case run < 0:
			run, skip = len(p)-read, 0
		case read+run+1 < len(p) && p[read+run+1] == iac:
			run++
		default:
			d.state = afterIAC
		}
		if kept != read {
			copy(p[kept:], p[read:read+run])
		}
		kept += run
		read += run + skip
	}
	if kept == 0 {
		return Event{}, p[read:]
	}
	return Event{Kind: EventData, Data: p[:kept]}, p[read:]
}

func (d *Decoder) command(b []byte) Event {
	d.state = inData
	switch c := Command(b[0]); c {
	case IAC:
		return Event{Kind: EventData, Data: b}
	case WILL, WONT, DO, DONT:
		d.state, d.verb = afterVerb, c
	case SB:
		d.state, d.sub, d.overflow = inSub, d.sub[:0], false
	default:
		return Event{Kind: EventCommand, Command: c}
	}
	return Event{}
}

func (d *Decoder) collect(run []byte) Event {
	if d.overflow {
		return Event{}
	}
	room := 1 + maxSubnegotiation - len(d.sub)
	d.sub = append(d.sub, run[:min(len(run), room)]...)
	if len(run) <= room {
		return Event{}
	}
	d.overflow = true
	return Event{Kind: EventOverflow, Option: Option(d.sub[0])}
}

func (d *Decoder) subCommand(b []byte) Event {
	switch Command(b[0]) {
	case IAC:
		d.state = inSub
		return d.collect(b)
	case SE:
		d.state = inData
		if d.overflow || len(d.sub) == 0 {
			return Event{}
		}
		return Event{Kind: EventSub, Option: Option(d.sub[0]), Data: d.sub[1:]}
	}
	// The server forgot IAC SE: drop the fragment and obey the new command.
	return d.command(b)
}
