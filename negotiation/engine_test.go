package negotiation

import (
	"slices"
	"strings"
	"testing"
)

func TestARowOfRefusalsEndsWhenTheUserTypes(t *testing.T) {
	e := NewEngine(Profile{})
	for range 2 {
		for range maxRefusals + 5 {
			e.Handle(Event{Kind: EventOption, Command: DO, Option: 200})
		}
		if got := len(e.Output()) / 3; got != maxRefusals {
			t.Fatalf("%d refusals", got)
		}
		e.NoteInput()
	}
}

func TestAnOfferedOptionAnswersSendWithoutDo(t *testing.T) {
	e := NewEngine(Profile{Display: "far:0"})
	e.Open()
	e.Output()
	e.Handle(Event{Kind: EventSub, Option: XDisplayLoc, Data: []byte{1}})
	if got := string(e.Output()); got != "\xff\xfa\x23\x00far:0\xff\xf0" {
		t.Errorf("got %q", got)
	}
}

func TestEnvironmentIsEscapedAndNeverMultiplied(t *testing.T) {
	e := NewEngine(Profile{Environment: []Variable{{"USER", "a\x01\xff"}, {"X", "y"}}})
	e.Handle(Event{Kind: EventOption, Command: DO, Option: NewEnviron})
	e.Output()
	e.Handle(Event{Kind: EventSub, Option: NewEnviron, Data: []byte("\x01" + strings.Repeat("\x00\x00USER\x03", 1000))})
	if got := string(e.Output()); got != "\xff\xfa\x27\x00\x00USER\x01a\x02\x01\xff\xff\x03X\x01y\xff\xf0" {
		t.Errorf("got %q", got)
	}
}

// FuzzServerStream runs any bytes through the decoder and every handler.
func FuzzServerStream(f *testing.F) {
	var agree []byte
	for code := range 256 {
		if clientHandler(Option(code)) != nil {
			agree = AppendOption(AppendOption(agree, DO, Option(code)), WILL, Option(code))
			for _, payload := range []string{
				"\x01", "\x03\x0a\x02\x08", "\x01;UTF-8", "\x00\xfa\x18\x01\xf0",
				"\x65\x00\x00\x25\x80", "\xfd\x02\x80",
			} {
				f.Add(appendSub(nil, Option(code), []byte(payload)))
			}
		}
	}
	f.Fuzz(func(t *testing.T, stream []byte) {
		e := NewEngine(Profile{
			TTYLoc:      &TTYLocNumber{},
			Location:    "x",
			Display:     "x:0",
			Linemode:    true,
			Compress:    true,
			Environment: []Variable{{"USER", "x"}},
			PickCharset: func(all []string) string { return append(all, "")[0] },
		})
		e.SetSerial(SerialSetting{SerialSpeed, 9600})
		e.Hooks.Trace = func(text string) {
			if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' && r != '\n' || r > '~' }) {
				t.Fatalf("the trace %q is not plain text", text)
			}
		}
		e.Hooks.Warn = e.Hooks.Trace
		for _, ev := range decodeAll(agree, stream) {
			e.Handle(ev)
			reply := e.Output()
			if len(reply) > 2*len(ev.Data)+2048 {
				t.Fatalf("%v gives a reply of %d bytes", ev, len(reply))
			}
			events := decodeAll(reply, []byte("."))
			if slices.IndexFunc(events, func(ev Event) bool { return ev.Kind == EventData }) != len(events)-1 ||
				len(events[len(events)-1].Data) != 1 {
				t.Fatalf("%v gives the malformed reply % X", ev, reply)
			}
		}
	})
}

func TestAProfileThatVolunteersNothingOffersNoText(t *testing.T) {
	e := NewEngine(Profile{Location: "Lab"})
	e.Handle(Event{Kind: EventOption, Command: WILL, Option: Echo})
	if got, want := string(e.Output()), string(AppendOption(nil, DO, Echo)); got != want {
		t.Errorf("it sent %q", got)
	}
}
