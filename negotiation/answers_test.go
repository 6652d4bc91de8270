package negotiation

import (
	"fmt"
	"strings"
	"testing"
)

func do(o Option) string   { return string(AppendOption(nil, DO, o)) }
func dont(o Option) string { return string(AppendOption(nil, DONT, o)) }
func will(o Option) string { return string(AppendOption(nil, WILL, o)) }
func wont(o Option) string { return string(AppendOption(nil, WONT, o)) }

// sub and codes spell a subnegotiation.
func sub(o Option, payload string) string    { return codes(o, []byte(payload)...) }
func codes(o Option, payload ...byte) string { return string(appendSub(nil, o, payload)) }

// hear gives an Engine the peer's bytes, and returns all that it has to send.
func hear(e *Engine, wire string) string {
	for _, ev := range decodeAll([]byte(wire)) {
		e.Handle(ev)
	}
	return string(e.Output())
}

func same[T comparable](t *testing.T, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %#v, want %#v", got, want)
	}
}

func fullProfile() Profile {
	p := Profile{
		Terminal: "xtérm", OtherTerminals: []string{"vt100"}, Width: 80, Height: 24, Linemode: true,
		TTYLoc: &TTYLocNumber{Line: 3}, Location: "Lab", Display: "far:0", Environment: []Variable{{"USER", "ann"}},
		PickCharset: func([]string) string { return "" },
	}
	p.Keys[KeyErase] = '\b'
	return p
}

func TestWhatAClientAnswers(t *testing.T) {
	const edit, erase, variable = byte(LineEdit), byte(KeyErase), byte(slcValue)
	forward := func(verb Command) string { return codes(Linemode, byte(verb), lineForwardMask) }
	for name, c := range map[string]struct{ before, server, want string }{
		"a table with no version": {do(Charset), sub(Charset, "\x01[TTABLE]"), codes(Charset, 3)},
		"an empty subnegotiation": {"", string([]byte{byte(IAC), byte(SB), byte(IAC), byte(SE)}), ""},
		"SEND with no DO":         {"", codes(XDisplayLoc, codeSend), ""},
		"IS for the display":      {do(XDisplayLoc), codes(XDisplayLoc, codeIs), ""},
		"IS for the environment":  {do(NewEnviron), codes(NewEnviron, codeIs), ""},
		"a request that ends in ESC": {
			do(NewEnviron), sub(NewEnviron, "\x01\x00X\x02"), sub(NewEnviron, "\x00\x00X\x02\x02"),
		},
		"IS uses up no terminal type": {
			do(TerminalType) + codes(TerminalType, codeIs),
			codes(TerminalType, codeSend), sub(TerminalType, "\x00XTRM"),
		},
		"a flow control with no code": {do(FlowControl), codes(FlowControl), ""},
		"an empty serial message":     {do(ComPort), codes(ComPort), ""},
		"a new line mode": {
			do(Linemode), codes(Linemode, lineMode, edit), codes(Linemode, lineMode, edit|byte(lineAck)),
		},
		"the same line mode": {
			do(Linemode) + codes(Linemode, lineMode, edit), codes(Linemode, lineMode, edit), "",
		},
		"an acknowledged line mode":  {do(Linemode), codes(Linemode, lineMode, edit|byte(lineAck)), ""},
		"no forward mask, as before": {do(Linemode), forward(DONT), ""},
		"an offer of a forward mask": {do(Linemode) + forward(DO), forward(WILL), ""},
		"key function 0":             {do(Linemode), codes(Linemode, lineSLC, 0, variable, 'x'), ""},
		"an acknowledged key":        {do(Linemode), codes(Linemode, lineSLC, erase, variable|slcAck, 'x'), ""},
		"our key at another level": {
			do(Linemode), codes(Linemode, lineSLC, erase, 1, '\b'), codes(Linemode, lineSLC, erase, 1|slcAck, '\b'),
		},
		"a request for our own key": {
			do(Linemode), codes(Linemode, lineSLC, erase, slcDefault, 0),
			codes(Linemode, lineSLC, erase, variable, '\b'),
		},
	} {
		t.Run(name, func(t *testing.T) {
			e := NewEngine(fullProfile())
			hear(e, c.before)
			same(t, hear(e, c.server), c.want)
		})
	}
}

func TestWhatAChangeOfProfileSends(t *testing.T) {
	all := do(TTYLoc) + do(SendLocation) + do(WindowSize) + do(Linemode)
	for want, change := range map[string]func(*Profile){
		"":                              func(*Profile) {},
		codes(WindowSize, 0, 80, 0, 50): func(p *Profile) { p.Height = 50 },
		sub(SendLocation, "Den"):        func(p *Profile) { p.Location = "Den" },
	} {
		e, profile := NewEngine(fullProfile()), fullProfile()
		hear(e, all)
		change(&profile)
		e.SetProfile(profile)
		same(t, hear(e, ""), want)
	}
}

func TestNothingGoesForWhatIsNotAgreedOrIsWithheld(t *testing.T) {
	e, profile := NewEngine(fullProfile()), fullProfile()
	hear(e, do(XDisplayLoc))
	profile.Keys[KeyErase] = 0x7F
	profile.Display = ""
	e.SetProfile(profile)
	same(t, hear(e, codes(XDisplayLoc, codeSend)), wont(XDisplayLoc))
}

func TestTheServersOwnSideOfAnOptionSendsNothing(t *testing.T) {
	for _, o := range []Option{TTYLoc, SendLocation, Linemode, ComPort} {
		e := NewEngine(fullProfile())
		hear(e, do(o))
		e.Request(Remote, o, true)
		same(t, hear(e, will(o)), do(o))
	}
}

func TestAnOptionsState(t *testing.T) {
	e := NewEngine(fullProfile())
	var refused []Option
	e.Hooks.Refused = func(o Option) { refused = append(refused, o) }
	hear(e, do(TTYLoc)+do(SendLocation)+dont(Echo))
	hear(e, dont(TTYLoc))
	same(t, e.State(Local, TTYLoc), Refused)
	same(t, len(refused), 0)
	e.Request(Local, SendLocation, false)
	e.Request(Local, SendLocation, true)
	same(t, e.State(Local, SendLocation), Pending)
}

func TestOnlyARequestedTimingMarkIsAwaited(t *testing.T) {
	e := NewEngine(Profile{})
	e.Request(Local, TimingMark, true)
	e.Request(Remote, TimingMark, false)
	same(t, e.AwaitingMark(), false)
}

func TestAStatusIsReportedOnceAndOnlyIfAskedFor(t *testing.T) {
	e, reports := NewEngine(Profile{}), 0
	is := codes(Status, codeIs)
	hear(e, will(Status))
	e.RequestStatus()
	hear(e, is) // There is no hook yet.
	e.Hooks.Report = func(string) { reports++ }
	hear(e, is)
	e.RequestStatus()
	same(t, hear(e, codes(Status, codeSend)), codes(Status, codeSend)) // That is our own request.
	same(t, reports, 0)
	hear(e, is+is)
	same(t, reports, 1)
	e.Hooks.Trace = func(string) {}
	e.RequestStatus()
	hear(e, is)
	same(t, reports, 1)
}

func TestOnlyValidSerialAnswersAreConfirmed(t *testing.T) {
	e := NewEngine(Profile{})
	breaks := 0
	e.Hooks.Break = func() { breaks++ }
	e.SetSerial(SerialSetting{SerialParity, 3}, breakOn)
	const parity = serialReplyOffset + 3
	hear(e, do(ComPort)+codes(ComPort, parity, 0)+codes(ComPort, parity, 99))
	confirmed, _ := e.Serial()
	same(t, len(confirmed), 0)
	same(t, breaks, 1)
	same(t, SerialSetting{SerialParity, 0}.String(), "parity 0")
}

func TestARefusalOfSerialControlIsAWarningOnlyIfASettingIsLeftUndone(t *testing.T) {
	speed := SerialSetting{SerialSpeed, 9600}
	confirmation := codes(ComPort, serialReplyOffset+1, 0, 0, 0x25, 0x80)
	for _, c := range []struct {
		before, after string
		warnings      int
	}{
		{will(Echo), dont(ComPort), 1},
		{do(ComPort), dont(ComPort), 1},
		{do(ComPort), confirmation + dont(ComPort), 0},
	} {
		e, warnings := NewEngine(Profile{}), 0
		e.Hooks.Warn = func(string) { warnings++ }
		hear(e, c.before)
		e.SetSerial(speed)
		hear(e, c.after)
		same(t, warnings, c.warnings)
	}
}

func TestAServerTakesOnlyWellFormedValuesThatItHasAskedFor(t *testing.T) {
	e := NewServerWith(ServerOptions{Remote: []Option{TTYLoc, NewEnviron}})
	same(t, hear(e, will(SendLocation)), dont(SendLocation))
	hear(e, will(TTYLoc)+will(NewEnviron)+sub(TTYLoc, "\x01abcdefgh"))
	hear(e, sub(NewEnviron, "\x00\x00USER\x01ann\x00X\x01y\x00USER\x00Z"))
	hear(e, codes(NewEnviron)+sub(NewEnviron, "\x01\x00USER\x01bob"))
	same(t, e.Caller(), Caller{User: "ann"})
}

func TestTheTraceNamesWhatItCan(t *testing.T) {
	for wire, want := range map[string]string{
		codes(Linemode, lineMode, 0):                          "LINEMODE MODE 0",
		codes(Linemode, lineMode, byte(LineEdit|lineAck)):     "LINEMODE MODE EDIT|ACK",
		codes(Linemode, byte(DO), lineForwardMask):            "LINEMODE DO FORWARDMASK",
		codes(Linemode, lineSLC, byte(KeyErase), slcValue, 8): "LINEMODE SLC EC VARIABLE 8;",
		codes(NewEnviron, codeSend, envVar):                   "NEW-ENVIRON SEND VAR",
		sub(NewEnviron, "\x01\x00USER"):                       `NEW-ENVIRON SEND VAR "USER"`,
		sub(Charset, "\x00x"):                                 `CHARSET 0 "x"`,
		codes(TTYLoc, 0, 192, 0, 2, 7, 0, 0, 0, 3):            "TTYLOC 192.0.2.7 line 3",
		codes(ComPort, 3, 3):                                  "COM-PORT parity even",
	} {
		e := NewEngine(Profile{})
		var trace strings.Builder
		e.Hooks.Trace = func(text string) { fmt.Fprint(&trace, text) }
		hear(e, wire)
		same(t, trace.String(), "RCVD IAC SB "+want)
	}
}

func TestOnlyTheClientsSideOfSerialControlCounts(t *testing.T) {
	e, warnings := NewEngine(Profile{}), 0
	e.Hooks.Warn = func(string) { warnings++ }
	e.SetSerial(SerialSetting{SerialParity, 3})
	e.Request(Remote, ComPort, true)
	hear(e, will(Echo))
	same(t, hear(e, will(ComPort)+wont(ComPort)), dont(ComPort))
	hear(e, do(ComPort)+codes(ComPort)+codes(ComPort, serialReplyOffset+3, 0))
	hear(e, dont(ComPort))
	same(t, warnings, 0)
}

func TestOnlyARefusedOfferIsReportedAndItSendsNoNumber(t *testing.T) {
	e, refusals := NewEngine(Profile{TTYLoc: new(TTYLocNumber)}), 0
	e.Hooks.Refused = func(Option) { refusals++ }
	e.Request(Remote, Echo, true)
	hear(e, wont(Echo)+do(TTYLoc))
	same(t, hear(e, dont(TTYLoc)), wont(TTYLoc))
	same(t, refusals, 0)
}

func TestOption240IsDoubledInAStatus(t *testing.T) {
	e := NewEngine(Profile{})
	e.Request(Remote, Option(SE), true)
	hear(e, will(Option(SE))+do(Status))
	want := codes(Status, codeIs, byte(WILL), byte(Status), byte(DO), byte(SE), byte(SE))
	same(t, hear(e, codes(Status, codeSend)), want)
}

func TestAnOversizedSubnegotiationIsReportedOnce(t *testing.T) {
	var d Decoder
	overflows := 0
	for _, piece := range []string{codes(TTYLoc)[:3], strings.Repeat("x", 2*maxSubnegotiation), "more"} {
		for rest := []byte(piece); len(rest) > 0; {
			var ev Event
			if ev, rest = d.Next(rest); ev.Kind == EventOverflow {
				overflows++
			}
		}
	}
	same(t, overflows, 1)
}
