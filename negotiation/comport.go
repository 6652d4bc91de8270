package negotiation

import (
	"encoding/binary"
	"fmt"
	"slices"
)

// SerialProperty is something about a serial port that RFC 2217 can set.
type SerialProperty uint8

// The properties, with the values that each takes.
const (
	SerialSpeed    SerialProperty = iota // bits per second
	SerialDataBits                       // 5 to 8
	SerialParity                         // 1 none, 2 odd, 3 even, 4 mark, 5 space
	SerialStopBits                       // 1, 2, or 3 for one and a half
	SerialFlow                           // 1 none, 2 XON/XOFF, 3 RTS/CTS
	SerialBreak                          // 1 on, 2 off
	SerialDTR                            // 1 on, 2 off
	SerialRTS                            // 1 on, 2 off
	serialCount
)

// SerialSetting is a value for one property.
type SerialSetting struct {
	Property SerialProperty
	Value    uint32
}

// serialWire gives each property's command; several share SET-CONTROL (5),
// each with a range of values that begins after base.
var serialWire = [serialCount]struct {
	name    string
	command byte
	base    uint32
	values  []string
}{
	SerialSpeed:    {"speed", 1, 0, nil},
	SerialDataBits: {"data bits", 2, 0, nil},
	SerialParity:   {"parity", 3, 0, []string{"none", "odd", "even", "mark", "space"}},
	SerialStopBits: {"stop bits", 4, 0, []string{"1", "2", "1.5"}},
	SerialFlow:     {"flow control", 5, 0, []string{"none", "xonxoff", "rtscts"}},
	SerialBreak:    {"break", 5, 4, []string{"on", "off"}},
	SerialDTR:      {"DTR", 5, 7, []string{"on", "off"}},
	SerialRTS:      {"RTS", 5, 10, []string{"on", "off"}},
}

// serialReplyOffset is added to a command's code in the server's answer.
const serialReplyOffset = 100

// String returns text such as "parity even".
func (s SerialSetting) String() string {
	wire := serialWire[s.Property]
	if s.Value >= 1 && s.Value <= uint32(len(wire.values)) {
		return wire.name + " " + wire.values[s.Value-1]
	}
	return fmt.Sprint(wire.name, " ", s.Value)
}

func (s SerialSetting) payload() []byte {
	wire := serialWire[s.Property]
	if s.Property == SerialSpeed {
		return binary.BigEndian.AppendUint32([]byte{wire.command}, s.Value)
	}
	return []byte{wire.command, byte(wire.base + s.Value)}
}

func parseSerial(command byte, value []byte) (SerialSetting, bool) {
	if command == serialWire[SerialSpeed].command && len(value) == 4 {
		return SerialSetting{SerialSpeed, binary.BigEndian.Uint32(value)}, true
	}
	for p := SerialDataBits; p < serialCount && len(value) == 1; p++ {
		wire := serialWire[p]
		v := uint32(value[0]) - wire.base
		if wire.command == command && v >= 1 && (wire.values == nil || v <= uint32(len(wire.values))) {
			return SerialSetting{p, v}, true
		}
	}
	return SerialSetting{}, false
}

var breakOn = SerialSetting{SerialBreak, 1}

type comPort struct {
	wanted    bool
	invited   bool                  // The server has asked for the option before it was wanted.
	queued    []SerialSetting       // until the option is agreed
	asked     [serialCount][]uint32 // sent and not yet answered, oldest first
	confirmed [serialCount]uint32
}

// SetSerial changes the server's serial port, offering the option if need be.
// Until it is first called, the option is refused and the port left alone.
func (e *Engine) SetSerial(settings ...SerialSetting) {
	c := handlerOf[comPort](e, ComPort)
	c.wanted = true
	c.queued = append(c.queued, settings...)
	if e.agreed(Local, ComPort) {
		c.sendQueued(e)
		return
	}
	e.Want(Local, ComPort, true)
	if c.invited {
		// ser2net takes our offer for the late answer to its own request, and does not reply.
		e.move(slot{Local, ComPort}, transition{next: yes})
	}
}

// Serial returns what the server has confirmed, and what it has yet to answer.
func (e *Engine) Serial() (confirmed, unanswered []SerialSetting) {
	c := handlerOf[comPort](e, ComPort)
	for p := range serialCount {
		if v := c.confirmed[p]; v != 0 {
			confirmed = append(confirmed, SerialSetting{p, v})
		}
		if asked := c.asked[p]; len(asked) > 0 {
			unanswered = append(unanswered, SerialSetting{p, asked[len(asked)-1]})
		}
	}
	return confirmed, slices.Concat(unanswered, c.queued)
}

func (c *comPort) accepts(_ *Engine, side Side) bool { return side == Local && c.wanted }

func (c *comPort) declined(side Side) { c.invited = c.invited || side == Local }

func (c *comPort) changed(e *Engine, side Side, on bool) {
	if side == Local && on {
		c.sendQueued(e)
	} else if _, unanswered := e.Serial(); side == Local && (c.queued != nil || c.invited && unanswered != nil) {
		c.queued, c.invited = nil, false
		e.fail("the server refused serial port control (RFC 2217); the port is unchanged")
	}
}

func (c *comPort) sendQueued(e *Engine) {
	for _, s := range c.queued {
		c.asked[s.Property] = append(c.asked[s.Property], s.Value)
		e.sendSub(ComPort, s.payload())
		if s == breakOn {
			e.noteBreak()
		}
	}
	c.queued = nil
}

func (c *comPort) receiveLocal(e *Engine, p []byte) {
	if len(p) == 0 {
		return
	}
	got, ok := parseSerial(p[0]-serialReplyOffset, p[1:])
	if !ok {
		return
	}
	c.confirmed[got.Property] = got.Value
	if asked := c.asked[got.Property]; len(asked) > 0 {
		c.asked[got.Property] = asked[1:]
		if asked[0] != got.Value && got != breakOn { // ser2net 4.3 answers "on" to any request for a break.
			e.fail(fmt.Sprintf("asked the serial port for %v, but the server set %v",
				SerialSetting{got.Property, asked[0]}, got))
		}
	}
}
