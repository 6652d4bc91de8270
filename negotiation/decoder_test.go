package negotiation

import (
	"bytes"
	"flag"
	"fmt"
	"testing"

	"pgregory.net/rapid"
)

// check runs a property from a fixed seed.
func check(t *testing.T, property func(*rapid.T)) {
	for name, value := range map[string]string{
		"rapid.seed":       "854",
		"rapid.checks":     "2000",
		"rapid.nofailfile": "true",
	} {
		if err := flag.Set(name, value); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

// decodeAll returns the events of the pieces in turn, with adjacent data joined.
func decodeAll(pieces ...[]byte) (events []Event) {
	var d Decoder
	for _, p := range pieces {
		for p = bytes.Clone(p); len(p) > 0; {
			var ev Event
			ev, p = d.Next(p)
			switch last := len(events) - 1; {
			case ev.Kind == EventData && last >= 0 && events[last].Kind == EventData:
				events[last].Data = append(events[last].Data, ev.Data...)
			case ev.Kind != EventNone:
				ev.Data = bytes.Clone(ev.Data)
				events = append(events, ev)
			}
		}
	}
	return events
}

var telnetish = rapid.SliceOf(rapid.OneOf(rapid.SampledFrom([]byte{255, 255, 255, 250, 240, 251, 253, 241, 24}),
	rapid.Byte()))

func TestAnySplitGivesTheSameEvents(t *testing.T) {
	check(t, func(t *rapid.T) {
		stream := telnetish.Draw(t, "stream")
		var pieces [][]byte
		for rest := stream; len(rest) > 0; {
			n := rapid.IntRange(1, len(rest)).Draw(t, "piece")
			pieces, rest = append(pieces, rest[:n]), rest[n:]
		}
		if whole, split := fmt.Sprint(decodeAll(stream)), fmt.Sprint(decodeAll(pieces...)); whole != split {
			t.Fatalf("whole: %s\nsplit: %s", whole, split)
		}
	})
}

func TestEncodeThenDecodeIsTheIdentity(t *testing.T) {
	check(t, func(t *rapid.T) {
		data, payload := append(telnetish.Draw(t, "data"), 255), telnetish.Draw(t, "payload")
		option := Option(rapid.Byte().Draw(t, "option"))
		got := decodeAll(AppendOption(appendSub(AppendData(nil, data), option, payload), DO, option))
		want := []Event{
			{Kind: EventData, Data: data},
			{Kind: EventSub, Option: option, Data: payload},
			{Kind: EventOption, Command: DO, Option: option},
		}
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestTheCapOnSubnegotiationsIsExact(t *testing.T) {
	for size, want := range map[int]EventKind{maxSubnegotiation: EventSub, maxSubnegotiation + 1: EventOverflow} {
		events := decodeAll(appendSub(nil, 24, bytes.Repeat([]byte{255}, size)), []byte("ok"))
		if len(events) != 2 || events[0].Kind != want || string(events[1].Data) != "ok" {
			t.Errorf("%d bytes give %d events, the first of kind %d", size, len(events), events[0].Kind)
		}
	}
}
